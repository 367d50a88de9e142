/** Rewrites the figures in docs/performance.md, and its chart, from results.json. */
import { readFileSync, writeFileSync } from 'node:fs';
import { drawChart } from './chart.js';
import { formatRatio, formatValue, ratioOf, scenarioName } from './format.js';
import { TARGETS } from './targets.js';

const at = (path) => new URL(path, import.meta.url);
const { machine, titles, rows } = JSON.parse(readFileSync(at('results.json'), 'utf8'));
const rowsOf = (suite) => rows.filter((row) => row.suite === suite);
const distinct = (items) => [...new Set(items)];

const table = (heads, lines) =>
  [heads, heads.map(() => '---'), ...lines].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
const lead = (row) => (ratioOf(row) < 1 ? `**${formatRatio(ratioOf(row))}**` : formatRatio(ratioOf(row)));

/** A line for each scenario and a column for each work, for the suites with many of both. */
function grid(suiteRows) {
  const works = distinct(suiteRows.map((row) => row.work));
  const lines = distinct(suiteRows.map((row) => scenarioName(row.scenario))).map((name) => {
    const cells = works.map((work) =>
      suiteRows.find((row) => row.work === work && scenarioName(row.scenario) === name),
    );
    return [name, ...cells.map((row) => `${lead(row)} ${formatValue(row.values.evertreap, row.unit)}`)];
  });
  return table(['scenario', ...works], lines);
}

function list(suiteRows) {
  const libraries = Object.keys(suiteRows[0].values);
  const valuesOf = (row) => libraries.map((library) => formatValue(row.values[library], row.unit));
  const lines = suiteRows.map((row) => [scenarioName(row.scenario), row.work, ...valuesOf(row), lead(row)]);
  return table(['scenario', 'work', ...libraries, 'lead'], lines);
}

const GRIDS = ['priorities', 'map', 'bulk', 'batch', 'frozen', 'limit'];

function section(suite) {
  const all = rowsOf(suite);
  if (!GRIDS.includes(suite)) return `### ${titles[suite]}\n\n${list(all)}`;
  const rivals = Object.keys(all[0].values).slice(1).join(', ');
  const grids = distinct(all.map((row) => row.unit)).map((unit) => grid(all.filter((row) => row.unit === unit)));
  return [`### ${titles[suite]}`, `Each cell is the lead, then our own figure. Beside: ${rivals}.`, ...grids].join(
    '\n\n',
  );
}

const verdicts = TARGETS.map(([name, isAbout, sumUp, goal]) => {
  const measured = sumUp(rows.filter(isAbout));
  return [name, formatRatio(goal), formatRatio(measured), measured >= goal ? 'met' : '**missed**'];
});
const generated = {
  targets: `Measured on ${machine}.\n\n${table(['work', 'goal', 'lead', ''], verdicts)}`,
  results: distinct([...GRIDS, ...Object.keys(titles)])
    .map(section)
    .join('\n\n'),
};
const page = readFileSync(at('../docs/performance.md'), 'utf8');
const refill = (_, name) => `<!-- ${name} -->\n${generated[name]}\n<!-- end -->`;
writeFileSync(at('../docs/performance.md'), page.replace(/<!-- (targets|results) -->[\s\S]*?<!-- end -->/g, refill));

const charted = (suite) => rowsOf(suite).filter((row) => row.unit === 'ns' && row.scenario.size >= 100_000);
writeFileSync(
  at('../docs/images/speed.svg'),
  drawChart(GRIDS.slice(0, 3).map((suite) => [titles[suite], charted(suite)])),
);
