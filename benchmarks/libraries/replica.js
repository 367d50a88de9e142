/** A worker that takes each version in one of three ways, and answers with a value from it. */
import { parentPort, workerData } from 'node:worker_threads';
import { createHandle } from 'evertreap';
import { openReader } from 'evertreap/threads';
import { heapBytes } from '../measure.js';

const handle = createHandle();
const reader = workerData && openReader(handle, workerData);
let root = null;
const idle = heapBytes();

function readShared(key) {
  const snapshot = reader.latest();
  const value = snapshot.get(key);
  snapshot.release();
  return value;
}

/** Watches for each edit in turn, with no message to say that it has come, and answers in shared memory. */
function poll({ edits, seen }) {
  for (const [key, value] of edits) {
    while (readShared(key) !== value);
    Atomics.store(seen, 0, value);
  }
}

function answer(message) {
  if (message.edits) return poll(message);
  if (message.key === undefined) return heapBytes() - idle;
  if (reader) return readShared(message.key);
  root = message.tree ?? handle.applyChanges(root, message.changes);
  return handle.get(root, message.key);
}

parentPort.on('message', (message) => parentPort.postMessage(answer(message)));
