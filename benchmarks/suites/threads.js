import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { createPublisher } from 'evertreap/threads';
import { handleFor } from '../libraries/busy-handles.js';
import { chain, heapBytes, timeAsync } from '../measure.js';
import { createWorkload, scenarios } from '../workloads.js';

/** Each way gives the message that brings a worker from `before`, which is `null` at first, to `after`. */
const ways = {
  evertreap: ({ publisher }, _, after) => publisher.publish(after) && {},
  'posting the tree': (_, __, tree) => ({ tree }),
  'posting a diff': ({ handle }, before, after) =>
    before ? { changes: [...handle.diff(before, after)] } : { tree: after },
};

export default {
  title: 'Making an edit visible to a worker, until it has answered',
  scenarios: scenarios(1, [100_000]),
  libraries: Object.keys(ways),
  run(library, scenario) {
    const workload = createWorkload(scenario);
    const { size, keys, weights, targets } = workload;
    const handle = handleFor(workload);
    const full = chain(null, size, (root, i) => handle.insert(root, keys[i], i, weights[i]));

    async function start(count) {
      const publisher = createPublisher(handle);
      const messageFor = (before, after) => ways[library]({ publisher, handle }, before, after);
      const readers = Array.from({ length: count }, () => {
        const { link, transfer } = library === 'evertreap' ? publisher.connect() : {};
        const options = { workerData: link, transferList: transfer };
        const worker = new Worker(new URL('../libraries/replica.js', import.meta.url), options);
        return async (message) => {
          worker.postMessage(message);
          return (await once(worker, 'message'))[0];
        };
      });
      for (const ask of readers) await ask({ key: keys[0], ...messageFor(null, full) });
      return { publisher, messageFor, readers };
    }

    const edits = library === 'posting the tree' ? 1 : 200;
    const started = start(1);
    let root = full;
    let value = 0;
    return {
      'one edit': timeAsync(edits, async () => {
        const { messageFor, readers } = await started;
        let fresh = true;
        for (let i = 0; i < edits; i++) {
          const [before, key] = [root, targets[-value % targets.length]];
          root = handle.upsert(before, key, --value);
          fresh &&= (await readers[0]({ key, ...messageFor(before, root) })) === value;
        }
        return fresh;
      }),
      // The writer's own bookkeeping counts too.
      async 'memory of four readers'() {
        const before = heapBytes();
        const { publisher, readers } = await start(4);
        let bytes = heapBytes() - before + publisher.usedBytes();
        for (const ask of readers) bytes += await ask({});
        return { value: bytes, unit: 'B' };
      },
    };
  },
};
