import { compareNumbers, reverse } from 'evertreap';
import { queues } from '../libraries/queues.js';
import { createWorkload, scenarios } from '../workloads.js';
import { measureQueue } from './priorities.js';

export default {
  title: 'A max-heap, `reverse(compareNumbers)`, beside our own min-heap',
  scenarios: scenarios(2, [100_000]),
  processes: 3,
  libraries: ['evertreap', 'the min-heap'],
  run(library, scenario) {
    const workload = createWorkload(scenario);
    const isMax = library === 'evertreap';
    // Mirrored weights make both heaps pop the same keys.
    const mirror = (weights) => (isMax ? weights.map((weight) => 0 - weight) : weights);
    const queue = queues.evertreap(workload, isMax ? { compareWeights: reverse(compareNumbers) } : {});
    const mirrored = { ...workload, weights: mirror(workload.weights), newWeights: mirror(workload.newWeights) };
    const { insert, pop, setWeight } = measureQueue(queue, mirrored);
    return { insert, pop, setWeight };
  },
};
