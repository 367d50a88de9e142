import { maps } from '../libraries/maps.js';
import { chain, time } from '../measure.js';
import { createWorkload, scenarios } from '../workloads.js';

export default {
  title: 'Beside unordered maps',
  scenarios: scenarios(2),
  libraries: ['evertreap', 'Immutable.js Map', 'immer on a Map'],
  run(library, scenario) {
    const workload = createWorkload(scenario);
    const { size, count, keys, targets } = workload;
    const map = maps[library](workload);
    const full = map.build?.(keys.slice(0, size)) ?? chain(map.empty, size, (tree, i) => map.insert(tree, keys[i], i));
    // immer copies the whole Map for each edit, so it is given few.
    const edits = map.build ? 2 : count;
    const edit = (step, key) =>
      time(
        edits,
        () => chain(full, edits, step),
        (result) => map.get(result, key),
      );
    return {
      insert: edit((tree, i) => map.insert(tree, keys[size + i], i), keys[size + 1]),
      update: edit((tree, i) => map.update(tree, targets[i], -1 - i), targets[1]),
      get: time(count, () => chain(0, count, (total, i) => total + map.get(full, targets[i]))),
      iterator: time(size, () => map.iterate(full)),
    };
  },
};
