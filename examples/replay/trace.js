import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';

/**
 * @typedef {[position: number, deleted: number, inserted: string]} Patch Positions count code points.
 * @typedef {{ time: number, patches: Patch[] }} Transaction
 * @typedef {{ startContent: string, endContent: string, txns: Transaction[] }} Trace
 */

/** A fault in the file, as opposed to one in the program. */
export class TraceError extends Error {}

/** @type {<T>(problem: string, step: () => T) => T} */
function attempt(problem, step) {
  try {
    return step();
  } catch (error) {
    throw new TraceError(`${problem} (${/** @type {Error} */ (error).message})`);
  }
}

/** @type {(holds: unknown, problem: string) => void} */
function demand(holds, problem) {
  if (!holds) throw new TraceError(problem);
}

/** @type {(bytes: Buffer) => string} */
function textOf(bytes) {
  const encoding = { fffe: 'utf-16le', feff: 'utf-16be' }[bytes.toString('hex', 0, 2)] ?? 'utf-8';
  return attempt(`it is not ${encoding} text`, () => new TextDecoder(encoding, { fatal: true }).decode(bytes));
}

/**
 * Reads a recording, gzipped or not, and checks that every patch fits the text it meets.
 * @type {(path: string) => Trace}
 */
export function readTrace(path) {
  const file = attempt('it cannot be read', () => readFileSync(path));
  const isGzip = file.toString('hex', 0, 2) === '1f8b';
  const text = textOf(isGzip ? attempt('its gzip data is damaged', () => gunzipSync(file)) : file);
  const { startContent, endContent, txns } = attempt('it is not JSON', () => JSON.parse(text)) ?? {};
  demand(
    typeof startContent === 'string' && typeof endContent === 'string' && Array.isArray(txns),
    'it must hold { startContent, endContent, txns }',
  );

  let length = [...startContent].length;
  /** @type {(txn: { time: string, patches: Patch[] }, index: number) => Transaction} */
  function checked(txn, index) {
    const time = /^\d{4}-\d\d-\d\d[T ]/.test(txn?.time) ? Date.parse(txn.time) : NaN;
    demand(!Number.isNaN(time), `txns[${index}].time must be an ISO timestamp, but is ${JSON.stringify(txn?.time)}`);
    demand(Array.isArray(txn.patches), `txns[${index}].patches must be an array`);
    for (const patch of txn.patches) {
      const [position, deleted, inserted] = Array.isArray(patch) ? patch : [-1, -1, ''];
      const isPatch = [position, deleted].every((n) => Number.isInteger(n) && n >= 0) && typeof inserted === 'string';
      demand(isPatch, `txns[${index}] has a patch that is not [position, deleted, inserted]`);
      demand(position + deleted <= length, `txns[${index}] reaches past the end of a text of ${length} characters`);
      length += [...inserted].length - deleted;
    }
    return { time, patches: txn.patches };
  }
  return { startContent, endContent, txns: txns.map(checked) };
}
