import extended from 'sorted-btree/extended/index.js';
import { handleFor } from '../libraries/handle.js';
import { maps } from '../libraries/maps.js';
import { chain, time } from '../measure.js';
import { createWorkload, scenarios } from '../workloads.js';

/** `input` shapes sorted keys as the library likes them best, outside the timing. */
const libraries = {
  evertreap(workload) {
    const handle = handleFor(workload);
    return {
      input: (keys) => keys.map((key, value) => ({ key, value })),
      build: handle.from,
      fromEntries: handle.from,
      update: handle.upsert,
      union: handle.union,
      countChanges(before, after) {
        let count = 0;
        for (const _ of handle.diff(before, after)) count++;
        return count;
      },
      sum: (root) => handle.reduce(root, (total, value) => total + value, 0),
    };
  },
  'sorted-btree'(workload) {
    const map = maps['sorted-btree'](workload);
    const build = ({ keys, values }) => extended.BTreeEx.bulkLoad(keys, values, 32, workload.compare);
    return {
      input: (keys) => ({ keys, values: keys.map((_, value) => value) }),
      build,
      fromEntries: (entries) =>
        build({ keys: entries.map(({ key }) => key), values: entries.map(({ value }) => value) }),
      update: map.update,
      union: (a, b) => a.union(b, (_key, _a, fromB) => fromB),
      countChanges(before, after) {
        let count = 0;
        const add = () => void count++;
        before.diffAgainst(after, add, add, add);
        return count;
      },
      sum: map.forEach,
    };
  },
};

export default {
  title: 'Whole trees',
  scenarios: scenarios(2),
  libraries: Object.keys(libraries),
  run(name, scenario) {
    const workload = createWorkload(scenario);
    const { size, sorted, targets } = workload;
    const { input, build, fromEntries, update, union, countChanges, sum } = libraries[name](workload);
    const part = (keep) => build(input(sorted.filter((_, i) => keep(i))));
    const all = input(sorted);
    const entries = sorted.map((key, value) => ({ key, value }));
    const full = build(all);
    const [even, odd, few] = [part((i) => i % 2 === 0), part((i) => i % 2 === 1), part((i) => i % (size / 100) === 1)];
    const edited = (count) => chain(full, count, (tree, i) => update(tree, targets[i], -1));
    const [oneEdit, manyEdits, unrelated] = [edited(1), edited(100), build(all)];
    return {
      'build, best input': time(1, () => build(all), sum),
      'build from entries': time(1, () => fromEntries(entries), sum),
      'union, interleaved': time(1, () => union(even, odd), sum),
      'union with 100': time(1, () => union(even, few), sum),
      'diff, 1 edit': time(100, () => chain(0, 100, (total) => total + countChanges(full, oneEdit))),
      'diff, 100 edits': time(1, () => countChanges(full, manyEdits)),
      'diff, unrelated': time(1, () => countChanges(manyEdits, unrelated)),
    };
  },
};
