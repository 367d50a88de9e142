import { TreapError } from '../../base/errors';
import { buildBuiltIn } from './built-ins';
import type { Table } from './table';
import type { Token } from './tokens';
import * as op from './tokens';
import type { TypeRegistry } from './types';

/** May swap a finished value for an equal one. */
export type Substitute = (id: number, value: unknown) => unknown;

type Fields = Record<string, unknown>;

/** A value whose items are still being read. It stands in the table until then. */
class Frame {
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
class Failure {
  constructor(readonly error: unknown) {}
}

const CONSTANTS = [undefined, NaN, Infinity, -Infinity, -0];

export function refuseMalformed(cause: unknown): never {
  if (cause instanceof TreapError) throw cause;
  throw new TreapError('CORRUPT_DATA', 'The saved data is malformed. Restore it from another copy.', { cause });
}

function check(holds: boolean): void {
  if (!holds) refuseMalformed(undefined);
}

export function setField(target: object, name: string, value: unknown): void {
  if (name !== '__proto__') (target as Fields)[name] = value;
  else Object.defineProperty(target, name, { value, writable: true, enumerable: true, configurable: true });
}

function emptyOf(kind: number): unknown {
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

function put(frame: Frame, item: unknown): void {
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
function unfinished(frame: Frame): unknown {
  check(frame.kind !== op.INSTANCE);
  frame.isInCycle = true;
  if (frame.whole !== undefined) return unfinished(frame.whole);
  if (frame.kind !== op.ERROR) return frame.target;
  frame.error ??= new Error();
  return frame.error;
}

function finished({ kind, target, isInCycle, error }: Frame, types: TypeRegistry | undefined): unknown {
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

/** Reads a stream of values, a chunk at a time, and adds what it defines to `table`. */
export class Decoder {
  private frame: Frame | undefined;
  private last: { readonly value: unknown } | undefined;
  /** An object for each shape. Its copies are as compact as literals, which objects built field by field are not. */
  private readonly blanks: Fields[] = [];

  constructor(
    private readonly table: Table,
    private readonly types: TypeRegistry | undefined,
    private readonly substitute?: Substitute,
  ) {}

  read(chunk: string): void {
    try {
      const tokens: Token[] = JSON.parse(chunk);
      check(Array.isArray(tokens));
      this.readTokens(tokens);
    } catch (error) {
      refuseMalformed(error);
    }
  }

  /** The last value in the stream, which must end here. */
  result(): unknown {
    check(this.frame === undefined && this.last !== undefined);
    const value = this.last?.value;
    if (value instanceof Failure) throw value.error;
    return value;
  }

  private readTokens(tokens: readonly Token[]): void {
    const { values } = this.table;
    let { frame } = this;
    for (let at = 0; at < tokens.length; ) {
      const token = tokens[at++];
      let value: unknown = token;
      if (op.isInstruction(token)) {
        if (token >= op.MINUS_ZERO) value = CONSTANTS[-1 - token];
        else if (token === op.NEGATIVE) value = -(tokens[at++] as number);
        else if (token === op.REFERENCE) {
          const id = tokens[at++] as number;
          check(typeof id === 'number' && id in values);
          value = values[id];
          if (value instanceof Frame) value = unfinished(value);
        } else {
          frame = token <= op.FIRST_SHAPE ? this.openShape(frame, token) : this.open(frame, token, tokens[at++]);
          values.push(frame);
          if (frame.count > 0) continue;
          value = this.close(frame);
          frame = frame.parent;
        }
      } else if (typeof token === 'object' && token !== null) {
        check(token.every((name) => typeof name === 'string'));
        this.table.addShape(token);
        continue;
      }
      for (; frame !== undefined; frame = frame.parent) {
        if (typeof value === 'object' && value instanceof Failure) frame.failure ??= value;
        put(frame, value);
        if (frame.filled < frame.count) break;
        value = this.close(frame);
      }
      if (frame === undefined) this.last = { value };
    }
    this.frame = frame;
  }

  private open(parent: Frame | undefined, kind: number, count: Token): Frame {
    check(Number.isInteger(count) && (count as number) >= 0);
    return new Frame(parent, kind, this.table.values.length, emptyOf(kind), undefined, count as number);
  }

  private openShape(parent: Frame | undefined, kind: number): Frame {
    const { number, names } = this.table.shapes[op.FIRST_SHAPE - kind];
    this.blanks[number] ??= Object.fromEntries(names.map((name) => [name, null]));
    return new Frame(parent, kind, this.table.values.length, { ...this.blanks[number] }, names, names.length);
  }

  private close(frame: Frame): unknown {
    // The other members of a cycle already hold the value itself, and so cannot be marked.
    if (frame.failure !== undefined && frame.isInCycle) throw frame.failure.error;
    let value = frame.failure ?? finished(frame.whole ?? frame, this.types);
    if (this.substitute !== undefined) value = this.substitute(frame.id, value);
    this.table.values[frame.id] = value;
    return value;
  }
}
