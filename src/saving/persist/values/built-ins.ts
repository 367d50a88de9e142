/** Values that hold no other objects. Each is written as the name of its type and a few scalars. */
import { TreapError } from '../../../base/errors';
import { bufferOf, piecesOfBytes } from './bytes';

const VIEW =
  /^(?:(?:Int|Uint)(?:8|16|32)Array|Uint8ClampedArray|Float(?:16|32|64)Array|Big(?:Int|Uint)64Array|DataView)$/;
const TEMPORAL = /^Temporal\.(?:Duration|Instant|Plain(?:Date|Time|DateTime|MonthDay|YearMonth)|ZonedDateTime)$/;

/** The scalars from which `buildBuiltIn` makes `value` again, or `undefined` if it cannot. */
export function scalarsOf(type: string, value: object): unknown[] | undefined {
  switch (type) {
    case 'Date':
    case 'Number':
    case 'String':
    case 'Boolean':
      return [value.valueOf()];
    case 'RegExp':
      return [(value as RegExp).source, (value as RegExp).flags];
    case 'BigInt':
    case 'URL':
    case 'URLSearchParams':
      return [String(value)];
    case 'ArrayBuffer':
      return piecesOfBytes(new Uint8Array(value as ArrayBuffer));
  }
  if (TEMPORAL.test(type)) return [String(value)];
  if (!VIEW.test(type) || !ArrayBuffer.isView(value)) return undefined;
  // A view of part of a buffer must not take the rest, which may be large or private, along with it.
  return piecesOfBytes(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
}

function globalNamed<T>(path: string): T {
  const found = path
    .split('.')
    .reduce<unknown>((scope, name) => (scope as Record<string, unknown>)?.[name], globalThis);
  if (found !== undefined) return found as T;
  throw new TreapError('UNSUPPORTED_VALUE', `The saved data holds a ${path}, which this engine lacks. Add a polyfill.`);
}

export function buildBuiltIn(type: string, scalars: readonly unknown[]): unknown {
  const [first, second] = scalars as string[];
  switch (type) {
    case 'Date':
      return new Date(first);
    case 'Number':
    case 'String':
    case 'Boolean':
      return Object(first);
    case 'RegExp':
      return new RegExp(first, second);
    case 'bigint':
      return globalNamed<typeof BigInt>('BigInt')(first);
    case 'BigInt':
      return Object(buildBuiltIn('bigint', scalars));
    case 'URL':
    case 'URLSearchParams':
      return new (globalNamed<typeof URL>(type))(first);
    case 'ArrayBuffer':
      return bufferOf(scalars as string[]);
  }
  if (TEMPORAL.test(type)) return globalNamed<{ from(text: string): unknown }>(type).from(first);
  if (VIEW.test(type)) return new (globalNamed<typeof DataView>(type))(bufferOf(scalars as string[]));
  throw new TypeError(`Unknown type ${type}`);
}
