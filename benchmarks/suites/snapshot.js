import { createPublisher, openReader } from 'evertreap/threads';
import { handleFor } from '../libraries/handle.js';
import { chain, time } from '../measure.js';
import { createWorkload, scenarios } from '../workloads.js';

export default {
  title: 'Reading a snapshot in shared memory',
  scenarios: scenarios(2, [100_000]),
  libraries: ['evertreap', 'the Handle'],
  run(library, scenario) {
    const workload = createWorkload(scenario);
    const { size, count, keys, weights, targets } = workload;
    const handle = handleFor(workload);
    const full = chain(null, size, (root, i) => handle.insert(root, keys[i], i, weights[i]));
    const publisher = createPublisher(handle);
    publisher.publish(full);
    const { get, entries } =
      library === 'evertreap'
        ? openReader(handle, publisher.connect().link).latest()
        : { get: (key) => handle.get(full, key), entries: () => handle.entries(full) };
    return {
      get: time(count, () => chain(0, count, (total, i) => total + get(targets[i]))),
      entries: time(size, () => {
        let total = 0;
        for (const { value } of entries()) total += value;
        return total;
      }),
    };
  },
};
