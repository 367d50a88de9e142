import { queues } from '../libraries/queues.js';
import { chain, time, versions, weigh } from '../measure.js';
import { createWorkload, scenarios } from '../workloads.js';

export function measureQueue(queue, workload) {
  const { size, count, keys, weights, targets, newWeights } = workload;
  const build = () => chain(queue.empty, size, (state, i) => queue.insert(state, keys[i], i, weights[i]));
  const steps = {
    insert: (state, i) => queue.insert(state, keys[size + i], i, weights[size + i]),
    pop: (state) => queue.pop(state),
    setWeight: (state, i) => queue.setWeight(state, targets[i], newWeights[i]),
    delete: (state, i) => queue.remove(state, targets[i]),
  };
  const full = build();
  const rows = {};
  for (const [name, step] of Object.entries(steps))
    rows[name] = time(count, () => chain(full, count, step), queue.describe);
  if (size < 100_000) return rows;
  const last = (kept) => queue.describe(kept.at(-1));
  return {
    ...rows,
    'per entry': weigh(size, build, queue.describe),
    'per inserted version': weigh(count, () => versions(full, count, steps.insert), last),
    'per reweighted version': weigh(count, () => versions(full, count, steps.setWeight), last),
  };
}

export default {
  title: 'As a map with priorities',
  scenarios: scenarios(),
  processes: 3,
  libraries: Object.keys(queues),
  run(library, scenario) {
    const workload = createWorkload(scenario);
    return measureQueue(queues[library](workload), workload);
  },
};
