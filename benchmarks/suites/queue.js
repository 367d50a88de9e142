import { createQueue } from 'evertreap/queue';
import { queues } from '../libraries/queues.js';
import { createWorkload, scenarios } from '../workloads.js';
import { measureQueue } from './priorities.js';

function jobQueue() {
  const queue = createQueue();
  return {
    empty: null,
    insert: (jobs, id, value, weight) => queue.push(jobs, value, weight, id),
    pop: (jobs) => queue.pop(jobs)[1],
    setWeight: queue.setWeight,
    remove: queue.delete,
    describe: (jobs) => [queue.size(jobs), queue.peek(jobs).id],
  };
}

export default {
  title: 'evertreap/queue, with an id on every job',
  // The peers break ties by key, and these weights seldom tie.
  scenarios: scenarios(2, [100_000]).slice(1),
  processes: 3,
  libraries: Object.keys(queues),
  run(library, scenario) {
    const workload = createWorkload(scenario);
    return measureQueue(library === 'evertreap' ? jobQueue() : queues[library](workload), workload);
  },
};
