import { strictEqual } from 'node:assert';
import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { createPublisher } from 'evertreap/threads';
import { range } from '../../tests/support/helpers.js';
import { handleFor } from '../libraries/handle.js';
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

    const count = library === 'posting the tree' ? 1 : 500;
    const started = start(1);
    let root = full;
    let serial = 0;
    const nextEdits = () => range(count, () => [targets[++serial % targets.length], -serial]);

    async function byMessage() {
      const { messageFor, readers } = await started;
      for (const [key, value] of nextEdits()) {
        const before = root;
        root = handle.upsert(before, key, value);
        strictEqual(await readers[0]({ key, ...messageFor(before, root) }), value);
      }
    }

    async function byPolling() {
      const { publisher, readers } = await started;
      const [edits, seen] = [nextEdits(), new Int32Array(new SharedArrayBuffer(4))];
      const finished = readers[0]({ edits, seen });
      for (const [key, value] of edits) {
        root = handle.upsert(root, key, value);
        publisher.publish(root);
        while (Atomics.load(seen, 0) !== value);
      }
      await finished;
    }

    return {
      'one edit, fastest way': timeAsync(count, library === 'evertreap' ? byPolling : byMessage),
      'one edit, by message': timeAsync(count, byMessage),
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
