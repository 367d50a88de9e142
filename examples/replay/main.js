// Replays a recorded editing session, keeps every version, and checks them against a plain string.
import { resolve } from 'node:path';
import { canRedo, canUndo, commit, createHistory, redo, undo } from 'evertreap/history';
import { characters, splice, stringOf } from './text.js';
import { readTrace, TraceError } from './trace.js';

/**
 * @typedef {import('./text.js').Text} Text
 * @typedef {import('./trace.js').Trace} Trace
 */

const SAMPLES = 200;
const PAUSE_MS = 1000;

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

/** @type {(trace: Trace) => Text[]} */
function replay({ startContent, txns }) {
  const versions = [splice(null, [0, 0, startContent], 0)];
  for (const { time, patches } of txns) {
    versions.push(patches.reduce((text, patch) => splice(text, patch, time), versions[versions.length - 1]));
  }
  return versions;
}

/** @type {(trace: Trace, versions: Text[]) => void} */
function checkOldVersions({ startContent, txns }, versions) {
  const stride = Math.ceil(txns.length / SAMPLES);
  let plain = [...startContent];
  const matches = txns.flatMap(({ patches }, index) => {
    for (const [at, deleted, inserted] of patches)
      plain = plain.slice(0, at).concat([...inserted], plain.slice(at + deleted));
    return index % stride === 0 ? [stringOf(versions[index + 1]) === plain.join('')] : [];
  });
  check(matches.every(Boolean), `${matches.length} old versions match a plain string`);
}

/** @type {(text: Text) => void} */
function checkDrain(text) {
  const popped = [];
  for (let [entry, rest] = characters.pop(text); entry; [entry, rest] = characters.pop(rest)) popped.push(entry.key);
  const expected = [...characters.entries(text)].sort((a, b) => a.weight - b.weight).map(({ key }) => key);
  check(popped.join() === expected.join(), `${count(popped.length)} characters pop oldest first`);
}

/** @type {(trace: Trace, versions: Text[]) => void} */
function checkHistory({ startContent, endContent, txns }, versions) {
  let history = createHistory(versions[0], { groupWithin: PAUSE_MS });
  for (const [index, { time }] of txns.entries()) history = commit(history, versions[index + 1], { time });
  let steps = 0;
  for (; canUndo(history); steps++) history = undo(history);
  check(stringOf(history.present) === startContent, `${count(steps)} undos reach the starting text`);
  while (canRedo(history)) history = redo(history);
  check(stringOf(history.present) === endContent, 'redoing them reaches the final text');
}

/** @type {(trace: Trace) => void} */
function run(trace) {
  const heapBefore = heapBytes();
  const start = performance.now();
  const versions = replay(trace);
  const seconds = (performance.now() - start) / 1000;
  const bytes = heapBytes() - heapBefore;

  const last = versions[versions.length - 1];
  characters.verify(last);
  check(stringOf(last) === trace.endContent, 'the final text matches endContent');
  checkOldVersions(trace, versions);
  checkDrain(last);
  checkHistory(trace, versions);
  const edits = trace.txns.reduce((total, { patches }) => total + patches.length, 0);
  console.log(`${count(edits)} edits at ${count(edits / seconds)} edits per second, making the keys included`);
  console.log(
    `${count(versions.length)} versions at ${count(bytes / versions.length)} bytes per version, keys included`,
  );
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
