/** Puts one value together from its items: the reverse of parts.ts. */
import { TreapError } from '../../../base/errors';
import * as op from '../tokens';
import type { TypeRegistry } from '../types';
import { buildBuiltIn } from './built-ins';

export type Fields = Record<string, unknown>;

/** A value whose items are still being read. It stands in the table until then. */
export class Frame {
  filled = 0;
  key: unknown = undefined;
  /** Whether an item refers back to the value. */
  isInCycle = false;
  /** What an error becomes, if one of its own fields refers to it. */
  error: Error | undefined = undefined;
  failure: Failure | undefined = undefined;
  /** For a value that is written as pages, what their items go into. */
  whole: Frame | undefined = undefined;

  constructor(
    readonly parent: Frame | undefined,
    readonly kind: number,
    readonly id: number,
    /** The value itself, or its items if it is made of them at the end. */
    readonly target: unknown,
    readonly names: readonly string[] | undefined,
    readonly count: number,
  ) {}
}

/**
 * Stands for an instance that cannot be decoded, and for all that holds it. A stream also holds earlier states, whose
 * types may be long gone from the program, so only a failure in the last value is thrown.
 */
export class Failure {
  constructor(readonly error: unknown) {}
}

export function refuseMalformed(cause: unknown): never {
  if (cause instanceof TreapError) throw cause;
  throw new TreapError('CORRUPT_DATA', 'The saved data is malformed. Restore it from another copy.', { cause });
}

export function check(holds: boolean): void {
  if (!holds) refuseMalformed(undefined);
}

export function setField(target: object, name: string, value: unknown): void {
  if (name !== '__proto__') (target as Fields)[name] = value;
  else Object.defineProperty(target, name, { value, writable: true, enumerable: true, configurable: true });
}

export function emptyOf(kind: number): unknown {
  if (kind === op.DICTIONARY) return {};
  if (kind === op.BARE_DICTIONARY) return Object.create(null);
  if (kind === op.MAP) return new Map();
  check(kind >= op.PAGED);
  return kind === op.SET ? new Set() : [];
}

function putPage(frame: Frame, item: unknown): void {
  const { whole } = frame;
  if (whole === undefined)
    frame.whole = new Frame(undefined, item as number, frame.id, emptyOf(item as number), undefined, 0);
  else if (frame.failure === undefined) for (const inner of item as unknown[]) put(whole, inner);
}

export function put(frame: Frame, item: unknown): void {
  const { kind, target, names } = frame;
  const index = frame.filled++;
  if (names !== undefined) setField(target as object, names[index], item);
  else if (kind === op.PAGED) putPage(frame, item);
  else if (kind === op.ARRAY || kind === op.TEXT || kind <= op.BUILT_IN) (target as unknown[]).push(item);
  else if (kind === op.SET) (target as Set<unknown>).add(item);
  else if (index % 2 === 0) frame.key = item;
  else if (kind === op.MAP) (target as Map<unknown, unknown>).set(frame.key, item);
  else setField(target as object, String(frame.key), item);
}

/** What an item gets that refers to a value around it. */
export function unfinished(frame: Frame): unknown {
  check(frame.kind !== op.INSTANCE);
  frame.isInCycle = true;
  if (frame.whole !== undefined) return unfinished(frame.whole);
  if (frame.kind !== op.ERROR) return frame.target;
  frame.error ??= new Error();
  return frame.error;
}

export function finished({ kind, target, isInCycle, error }: Frame, types: TypeRegistry | undefined): unknown {
  const items = target as string[];
  // An array that grew by pushing has room to spare, which its copy has not.
  if (kind === op.ARRAY) return isInCycle ? items : items.slice();
  if (kind === op.TEXT) return items.length === 1 ? items[0] : items.join('');
  if (kind === op.BUILT_IN) return buildBuiltIn(items[0], items.slice(1));
  if (kind !== op.ERROR && kind !== op.INSTANCE) return target;
  if (types === undefined) refuseMalformed(undefined);
  if (kind === op.ERROR) return types.fillError(error ?? new Error(), items);
  try {
    return types.decode(items[0], items[1]);
  } catch (cause) {
    return new Failure(cause);
  }
}
