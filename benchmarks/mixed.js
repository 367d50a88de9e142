/** Runs a suite after the same library has served other types, as in an app, so that the engine cannot specialise. */
import { chain } from './measure.js';
import { compareInts, compareText, scenarios } from './workloads.js';

const OTHER_USES = [
  { compare: compareInts, key: (i) => i, weight: (i) => i % 7 },
  { compare: compareText, key: (i) => `key ${i}`, weight: (i) => 1.7e12 + i },
  { compare: (a, b) => b - a, custom: true, key: (i) => i + 0.5, weight: (i) => i / 3 },
  { compare: (a, b) => a.id - b.id, custom: true, key: (id) => ({ id }), weight: (i) => i },
  { compare: (a, b) => a.getTime() - b.getTime(), custom: true, key: (i) => new Date(i), weight: (i) => -i },
];

const SIZE = 2003;

/** `exercise(library, state, key, weight)` makes every call but `insert` on a key that is present. */
export function mixed(suite, libraries, exercise) {
  return {
    ...suite,
    title: `${suite.title}, after other types`,
    scenarios: scenarios(5, [1_000, 100_000]).filter(
      (scenario, index) => index % 5 === 0 || scenario.comparator === 'custom',
    ),
    run(name, scenario) {
      for (const { key, weight, ...workload } of OTHER_USES) {
        const library = libraries[name](workload);
        const keyAt = (i) => key((i * 7919) % SIZE);
        const full = chain(library.empty, SIZE, (state, i) =>
          library.insert(state, keyAt(i), i % 2 ? { i } : i, weight(i)),
        );
        for (let i = 0; i < 3000; i++) exercise(library, full, keyAt(i), weight(i + 3));
      }
      const rows = Object.entries(suite.run(name, scenario));
      return Object.fromEntries(rows.filter(([work]) => !work.startsWith('per ')));
    },
  };
}
