// Replays a recorded editing session, keeps every version, and checks them against a plain string.
import { createHash } from 'node:crypto';
import { resolve } from 'node:path';
import { canRedo, canUndo, commit, createHistory, redo, undo } from 'evertreap/history';
import { diff, from, read, splice, verify } from 'evertreap/text';
import { PlainText } from './plain.js';
import { readTrace, TraceError } from './trace.js';

/**
 * @typedef {import('evertreap/text').Text} Text
 * @typedef {import('./trace.js').Trace} Trace
 */

const SAMPLES = 200;
const PAUSE_MS = 1000;
const PROGRESS_MS = 2000;

/** @type {(value: number) => string} */
const count = (value) => Math.round(value).toLocaleString('en-US');

/** @type {(holds: boolean, claim: string) => void} */
function check(holds, claim) {
  console.log(`${holds ? 'ok    ' : 'FAILED'}  ${claim}`);
  if (!holds) process.exitCode = 1;
}

/** @type {() => number} */
function heapBytes() {
  globalThis.gc?.();
  return process.memoryUsage().heapUsed;
}

/**
 * Visits each transaction, and says how far it has come whenever that takes long.
 * @type {(task: string, txns: Trace['txns'], visit: (txn: Trace['txns'][number], index: number) => void) => void}
 */
function forEachShown(task, txns, visit) {
  let shown = Date.now();
  for (let index = 0; index < txns.length; index++) {
    visit(txns[index], index);
    if (index % 256 > 0 || Date.now() - shown < PROGRESS_MS) continue;
    shown = Date.now();
    console.error(`${task}: ${count(index)} of ${count(txns.length)} transactions`);
  }
}

/** @type {(content: string) => string} */
const digestOf = (content) => createHash('sha1').update(content, 'utf16le').digest('hex');

/**
 * Runs the recording through the plain model. That gives its patches in code units, and digests of some versions.
 * @type {(trace: Trace) => { trace: Trace, digests: Map<number, string> }}
 */
function rehearse(trace) {
  const plain = new PlainText(trace.startContent);
  const stride = Math.ceil(trace.txns.length / SAMPLES);
  const digests = new Map();
  const txns = [...trace.txns];
  forEachShown('Reading', trace.txns, ({ time, patches }, index) => {
    txns[index] = { time, patches: patches.map((patch) => plain.splice(patch)) };
    if (index % stride === 0) digests.set(index + 1, digestOf(plain.toString()));
  });
  return { trace: { ...trace, txns }, digests };
}

/** @type {(trace: Trace) => Text[]} */
function replay({ startContent, txns }) {
  let text = from(startContent);
  const versions = [text];
  forEachShown('Replaying', txns, ({ patches }) => {
    for (const patch of patches) text = splice(text, patch[0], patch[1], patch[2]);
    versions.push(text);
  });
  return versions;
}

/** @type {(versions: Text[], digests: Map<number, string>) => void} */
function checkOldVersions(versions, digests) {
  const matches = [...digests].every(([index, digest]) => digestOf(read(versions[index])) === digest);
  check(matches, `${digests.size} old versions match a plain string`);

  let previous = versions[0];
  const follows = [...digests].every(([index, digest]) => {
    let text = previous;
    for (const { at, deleted, inserted } of diff(previous, versions[index])) text = splice(text, at, deleted, inserted);
    previous = versions[index];
    return digestOf(read(text)) === digest;
  });
  check(follows, 'diff leads from each of them to the next');
}

/** @type {(trace: Trace, versions: Text[]) => void} */
function checkHistory({ startContent, endContent, txns }, versions) {
  let history = createHistory(versions[0], { groupWithin: PAUSE_MS });
  forEachShown('Committing', txns, ({ time }, index) => {
    history = commit(history, versions[index + 1], { time });
  });
  let steps = 0;
  for (; canUndo(history); steps++) history = undo(history);
  check(read(history.present) === startContent, `${count(steps)} undos reach the starting text`);
  while (canRedo(history)) history = redo(history);
  check(read(history.present) === endContent, 'redoing them reaches the final text');
}

/** @type {(recording: Trace) => void} */
function run(recording) {
  const { trace, digests } = rehearse(recording);
  const heapBefore = heapBytes();
  const start = performance.now();
  const versions = replay(trace);
  const seconds = (performance.now() - start) / 1000;
  const bytes = heapBytes() - heapBefore;

  const last = versions[versions.length - 1];
  verify(last);
  // Reading `recording` here also keeps it from being collected while the versions are weighed.
  check(read(last) === recording.endContent, 'the final text matches endContent');
  checkOldVersions(versions, digests);
  checkHistory(trace, versions);
  const edits = trace.txns.reduce((total, { patches }) => total + patches.length, 0);
  console.log(`${count(edits)} edits at ${count(edits / seconds)} edits per second`);
  console.log(`${count(versions.length)} versions at ${count(bytes / versions.length)} bytes per version`);
}

const [path, ...extra] = process.argv.slice(2);
try {
  if (path === undefined || extra.length > 0) {
    console.error('Usage: npm run replay -- FILE\nFILE is JSON, gzipped or not: { startContent, endContent, txns }.');
    process.exitCode = 2;
  } else {
    // npm runs scripts in the package's folder, and keeps the user's own in INIT_CWD.
    run(readTrace(resolve(process.env.INIT_CWD ?? '.', path)));
  }
} catch (error) {
  if (!(error instanceof TraceError)) throw error;
  console.error(`Cannot replay ${path}: ${error.message}.`);
  process.exitCode = 1;
}
