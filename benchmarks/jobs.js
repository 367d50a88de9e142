import { readdirSync } from 'node:fs';
import { scenarioName } from './format.js';

/** Every suite, by the name of its file. */
export const suites = {};
for (const file of readdirSync(new URL('suites', import.meta.url))) {
  suites[file.replace('.js', '')] = (await import(`./suites/${file}`)).default;
}

export const headingOf = ({ suite, scenario }) => `${suite}: ${scenarioName(scenario)}`;

/** Every scenario of every suite, under a heading that a filter can match. */
export const allJobs = Object.entries(suites).flatMap(([suite, { scenarios, libraries, processes }]) =>
  scenarios.map((scenario) => ({
    suite,
    libraries,
    scenario,
    processes: scenario.size > 100_000 ? 1 : processes,
    heading: headingOf({ suite, scenario }),
  })),
);
