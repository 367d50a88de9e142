import { parentPort, workerData } from 'node:worker_threads';
import { audit } from './bank.js';

const { build, link, versions } = workerData;
const { createHandle } = await import('evertreap');
const { openReader } = await import(build);
const reader = openReader(createHandle(), link);

if (versions === undefined) {
  parentPort.postMessage(reader.latest().version);
  // It stalls for ever with the snapshot in hand.
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
}
parentPort.postMessage(audit(reader, versions));
