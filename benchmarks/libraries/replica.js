/** A worker that takes each version in one of three ways, and answers with a value from it. */
import { parentPort, workerData } from 'node:worker_threads';
import { createHandle } from 'evertreap';
import { openReader } from 'evertreap/threads';
import { heapBytes } from '../measure.js';

const handle = createHandle();
const reader = workerData && openReader(handle, workerData);
let root = null;
const idle = heapBytes();

function answer({ key, tree, changes }) {
  if (key === undefined) return heapBytes() - idle;
  if (reader === undefined) {
    root = tree ?? handle.applyChanges(root, changes);
    return handle.get(root, key);
  }
  const snapshot = reader.latest();
  const value = snapshot.get(key);
  snapshot.release();
  return value;
}

parentPort.on('message', (message) => parentPort.postMessage(answer(message)));
