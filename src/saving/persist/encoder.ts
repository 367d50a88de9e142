import { describe, TreapError } from '../../base/errors';
import { BytePiece } from './bytes';
import { createParts, itemOf, nameOf, type Parts, partsOf } from './parts';
import type { Table } from './table';
import * as op from './tokens';
import { PIECE_LENGTH, SHARED_LENGTH, type Token } from './tokens';

/** Roughly the characters in a chunk. Escapes can make it six times as many, which is still far below 1 MB. */
const CHUNK_WEIGHT = 64_000;
const TOKEN_WEIGHT = 5;

export interface Limits {
  readonly nesting: number;
  readonly length: number;
}

export function refuseLength(limit: number): never {
  throw new TreapError('LIMIT_EXCEEDED', `The text would be over ${limit} characters. Use evertreap/storage.`);
}

/** Writes one value, a chunk at a time. What `table` already holds is written as a reference. */
export class Encoder {
  /** The values being written, outermost first, and how many items of each have been started. */
  private readonly open: Parts[];
  private readonly started: number[] = [0];
  private tokens: Token[] = [];
  private weight = 0;

  constructor(
    private readonly table: Table,
    data: unknown,
    private readonly limits: Limits = { nesting: Infinity, length: Infinity },
  ) {
    this.open = [createParts(op.ARRAY, [data], ['data'])];
  }

  /** The next chunk, or `undefined` after the last. */
  next(): Token[] | undefined {
    const { open, started } = this;
    this.tokens = [];
    this.weight = 0;
    while (open.length > 0 && this.weight < CHUNK_WEIGHT) {
      const top = open.length - 1;
      const { kind, count } = open[top];
      if (started[top] === count) {
        open.pop();
        started.pop();
        continue;
      }
      const item = itemOf(open[top], started[top]++);
      this.weight += TOKEN_WEIGHT;
      if (typeof item === 'number') this.writeNumber(item);
      else if (kind === op.TEXT || (kind === op.BUILT_IN && item instanceof BytePiece)) this.writePiece(String(item));
      else this.write(item);
    }
    return this.tokens.length > 0 ? this.tokens : undefined;
  }

  private write(value: unknown): void {
    if (value === null || typeof value === 'boolean') this.tokens.push(value);
    else if (typeof value === 'string' && value.length < SHARED_LENGTH) this.writePiece(value);
    else if (value === undefined) this.tokens.push(op.UNDEFINED);
    else this.writeShared(value);
  }

  private writeNumber(value: number): void {
    const { tokens } = this;
    if (value > 0) tokens.push(value === Infinity ? op.INFINITY : value);
    else if (value === 0) tokens.push(1 / value < 0 ? op.MINUS_ZERO : 0);
    else if (Number.isInteger(value)) tokens.push(op.NEGATIVE, -value);
    else if (Number.isFinite(value)) tokens.push(value);
    else tokens.push(value < 0 ? op.MINUS_INFINITY : op.NAN);
  }

  private writePiece(text: string): void {
    this.tokens.push(text);
    this.weight += text.length;
  }

  private writeShared(value: unknown): void {
    const id = this.table.idOf(value);
    if (id !== undefined) {
      this.tokens.push(op.REFERENCE, id);
      return;
    }
    const parts = this.takeApart(value);
    if (typeof parts === 'string') {
      throw new TreapError(
        'UNSUPPORTED_VALUE',
        `Cannot save ${parts} at ${this.path()}. Convert it to plain data first.`,
      );
    }
    if (typeof value === 'object' && this.open.length > this.limits.nesting + 1) {
      throw new TreapError('LIMIT_EXCEEDED', `${this.path()} is nested over ${this.limits.nesting} deep. Flatten it.`);
    }
    if (parts.names === undefined) this.tokens.push(parts.kind, parts.count);
    else this.writeShape(parts.names);
    this.table.add(value);
    this.open.push(parts);
    this.started.push(0);
  }

  private takeApart(value: unknown): Parts | string {
    if (typeof value === 'object') return partsOf(value as object);
    if (typeof value === 'bigint') return createParts(op.BUILT_IN, ['bigint', String(value)]);
    if (typeof value !== 'string') return describe(value);
    if (value.length > this.limits.length) refuseLength(this.limits.length);
    const items: string[] = [];
    for (let at = 0; at < value.length; at += PIECE_LENGTH) items.push(value.slice(at, at + PIECE_LENGTH));
    return createParts(op.TEXT, items);
  }

  private writeShape(names: readonly string[]): void {
    let shape = this.table.shapeOf(names);
    if (shape === undefined) {
      shape = this.table.addShape(names);
      this.tokens.push(names);
      for (const name of names) this.weight += name.length + 1;
    }
    this.tokens.push(op.FIRST_SHAPE - shape.number);
  }

  private path(): string {
    const names = this.open.map((parts, depth) => nameOf(parts, this.started[depth] - 1));
    return (names.length > 13 ? [...names.slice(0, 5), '…', ...names.slice(-7)] : names).join('.');
  }
}
