import { deepFreeze } from '../../tests/support/helpers.js';
import { queues } from '../libraries/queues.js';
import { chain, time } from '../measure.js';
import { createWorkload, scenarios } from '../workloads.js';

export default {
  title: 'Editing a deep-frozen root',
  scenarios: scenarios(2, [100_000]),
  libraries: ['evertreap', 'a plain root'],
  run(library, scenario) {
    const workload = createWorkload(scenario);
    const { size, count, keys, weights, targets, newWeights } = workload;
    const queue = queues.evertreap(workload);
    const full = chain(null, size, (root, i) => queue.insert(root, keys[i], i, weights[i]));
    if (library === 'evertreap') deepFreeze(full);
    // Every edit starts from `full`, so that all it copies is frozen.
    const each = (edit) => time(count, () => chain(null, count, (_, i) => edit(i)), queue.describe);
    return {
      insert: each((i) => queue.insert(full, keys[size + i], i, weights[size + i])),
      setWeight: each((i) => queue.setWeight(full, targets[i], newWeights[i])),
      delete: each((i) => queue.remove(full, targets[i])),
      pop: each(() => queue.pop(full)),
    };
  },
};
