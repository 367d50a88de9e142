import type { Table } from './table';
import type { Token } from './tokens';
import * as op from './tokens';
import type { TypeRegistry } from './types';
import {
  check,
  emptyOf,
  Failure,
  type Fields,
  Frame,
  finished,
  put,
  refuseMalformed,
  unfinished,
} from './values/frames';

/** May swap a finished value for an equal one. */
export type Substitute = (id: number, value: unknown) => unknown;

const CONSTANTS = [undefined, NaN, Infinity, -Infinity, -0];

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
