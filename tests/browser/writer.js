import { createHandle } from '../../dist/index.js';
import { createPublisher } from '../../dist/threads.js';
import { openBank, transfer } from '../tools/threads/bank.js';

globalThis.stress = async () => {
  const h = createHandle({ runLength: 8 });
  const publisher = createPublisher(h, { maxBytes: 100_000 });
  const empty = publisher.usedBytes();
  let root = openBank(h);
  let round = publisher.publish(root);
  const verdicts = [];
  const stops = [1, 2].map(() => {
    const connection = publisher.connect();
    const worker = new Worker(new URL('reader.js', import.meta.url), { type: 'module' });
    worker.onmessage = ({ data }) => verdicts.push(data);
    worker.onerror = ({ message }) => verdicts.push(message);
    worker.postMessage(connection.link, connection.transfer);
    return () => {
      worker.terminate();
      connection.disconnect();
    };
  });
  while (verdicts.length < 2) {
    root = transfer(h, root, round);
    round = publisher.publish(root);
    if (round % 2000 === 0) await new Promise((resolve) => setTimeout(resolve));
  }
  for (const stop of stops) stop();
  publisher.publish(null);
  return { verdicts, leaked: publisher.usedBytes() - empty };
};
