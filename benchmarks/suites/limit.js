import { handleFor } from '../libraries/handle.js';
import { createMutableQueue } from '../libraries/mutable.js';
import { chain, time } from '../measure.js';
import { createWorkload, scenarios } from '../workloads.js';

/** The Handle behind a mutable face, so that both sides run the same loop. */
function createLatestVersion(workload) {
  const handle = handleFor(workload);
  let root = null;
  return {
    get: (key) => handle.get(root, key),
    insert(key, value, weight) {
      root = handle.insert(root, key, value, weight);
    },
    setWeight(key, weight) {
      root = handle.setWeight(root, key, weight);
    },
    pop() {
      const [entry, rest] = handle.pop(root);
      root = rest;
      return entry;
    },
  };
}

export default {
  title: 'Beside the limit: a mutable Map with a binary heap',
  scenarios: scenarios(2),
  libraries: ['evertreap', 'Map and heap'],
  run(library, scenario) {
    const workload = createWorkload(scenario);
    const { size, count, keys, weights, targets, newWeights } = workload;
    const queue = library === 'evertreap' ? createLatestVersion(workload) : createMutableQueue();
    for (let i = 0; i < size; i++) queue.insert(keys[i], i, weights[i]);
    const former = new Map(keys.map((key, i) => [key, weights[i]]));
    const oldWeights = targets.map((key) => former.get(key));
    // Each sample puts back what it changed, so that every sample does the same work.
    return {
      get: time(count, () => chain(0, count, (total, i) => total + queue.get(targets[i]))),
      setWeight: time(2 * count, () => {
        for (const next of [newWeights, oldWeights])
          for (let i = 0; i < count; i++) queue.setWeight(targets[i], next[i]);
      }),
      'pop and insert': time(count, () => {
        const popped = Array.from({ length: count }, queue.pop);
        for (const { key, value, weight } of popped) queue.insert(key, value, weight);
        return popped.at(-1).key;
      }),
    };
  },
};
