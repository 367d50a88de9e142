import { handleFor } from '../libraries/handle.js';
import { chain, time } from '../measure.js';
import { createWorkload, scenarios } from '../workloads.js';

export default {
  title: '10,000 edits in one batch',
  scenarios: scenarios(3, [100_000]),
  libraries: ['evertreap', 'one at a time'],
  run(library, scenario) {
    const workload = createWorkload(scenario);
    const { size, count, keys, weights, targets, newWeights } = workload;
    const h = handleFor(workload);
    const full = chain(null, size, (root, i) => h.insert(root, keys[i], i, weights[i]));
    const edits = {
      insert: [
        (draft, i) => draft.insert(keys[size + i], i, weights[size + i]),
        (root, i) => h.insert(root, keys[size + i], i, weights[size + i]),
      ],
      upsert: [(draft, i) => draft.upsert(targets[i], -i), (root, i) => h.upsert(root, targets[i], -i)],
      setWeight: [
        (draft, i) => draft.setWeight(targets[i], newWeights[i]),
        (root, i) => h.setWeight(root, targets[i], newWeights[i]),
      ],
      delete: [(draft, i) => draft.delete(targets[i]), (root, i) => h.delete(root, targets[i])],
      pop: [(draft) => draft.pop(), (root) => h.pop(root)[1]],
    };
    const digest = (root) => h.reduce(root, (total, value, _, weight) => total + value + (weight % 1000), 0);
    const rows = {};
    for (const [name, [onDraft, onRoot]] of Object.entries(edits)) {
      const batched = () =>
        h.batch(full, (draft) => {
          for (let i = 0; i < count; i++) onDraft(draft, i);
        });
      rows[name] = time(count, library === 'evertreap' ? batched : () => chain(full, count, onRoot), digest);
    }
    return rows;
  },
};
