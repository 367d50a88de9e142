import { avl, redBlack, splay } from 'evertreap/balance';
import { queues } from '../libraries/queues.js';
import { createWorkload, scenarios } from '../workloads.js';
import { measureQueue } from './priorities.js';

const schemes = { evertreap: undefined, avl, redBlack, splay };

export default {
  title: 'The default treap beside the other schemes',
  scenarios: scenarios(1, [100_000]),
  libraries: Object.keys(schemes),
  run(library, scenario) {
    const workload = createWorkload(scenario);
    return measureQueue(queues.evertreap(workload, { balance: schemes[library] }), workload);
  },
};
