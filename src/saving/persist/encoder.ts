import { describe, TreapError } from '../../base/errors';
import type { Table } from './table';
import * as op from './tokens';
import { PIECE_LENGTH, SHARED_LENGTH, type Token } from './tokens';
import type { TypeRegistry } from './types';
import { BytePiece } from './values/bytes';
import { needsPages, type PageCache, pathOf } from './values/pages';
import { createParts, itemOf, type Parts, partsOf } from './values/parts';

/** Roughly the characters in a chunk. Escapes can make it six times as many, which is still far below 1 MB. */
const CHUNK_WEIGHT = 64_000;
const TOKEN_WEIGHT = 5;

/** Ends an `encode` that gives new instances for ever, where nesting has no other limit. */
const MAX_OPEN_INSTANCES = 1000;

export interface Limits {
  readonly nesting: number;
  readonly length: number;
}

export interface EncoderOptions {
  readonly types: TypeRegistry | undefined;
  /** What the path in an error starts with. */
  readonly rootName?: string;
  readonly limits?: Limits;
  readonly pages?: PageCache;
}

export function refuseLength(limit: number): never {
  throw new TreapError('LIMIT_EXCEEDED', `The text would be over ${limit} characters. Use evertreap/storage.`);
}

/** Writes one value, a chunk at a time. What `table` already holds is written as a reference. */
export class Encoder {
  /** Whether an error or an instance was written, which older formats cannot hold. */
  usedTypes = false;
  /** The values being written, outermost first, and how many items of each have been started. */
  private readonly open: Parts[];
  private readonly started: number[] = [0];
  /** The ids of the instances among them. */
  private readonly openInstances: number[] = [];
  private tokens: Token[] = [];
  private weight = 0;
  private readonly limits: Limits;

  constructor(
    private readonly table: Table,
    data: unknown,
    private readonly options: EncoderOptions,
  ) {
    this.limits = options.limits ?? { nesting: Infinity, length: Infinity };
    this.open = [createParts(op.ARRAY, [data])];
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
        if (kind === op.INSTANCE) this.openInstances.pop();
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
    if (id === undefined) this.writeNew(value);
    // An instance exists only once `decode` has been given all that it holds.
    else if (this.openInstances.includes(id))
      this.refuse('an instance that holds itself', 'Have encode leave that out');
    else this.tokens.push(op.REFERENCE, id);
  }

  private writeNew(value: unknown): void {
    const parts = this.takeApart(value);
    if (typeof parts === 'string') this.refuse(parts, this.cureFor(value));
    const isTooDeep = typeof value === 'object' && this.open.length > this.limits.nesting + 1;
    if (isTooDeep || this.openInstances.length > MAX_OPEN_INSTANCES) {
      const limit = isTooDeep ? this.limits.nesting : MAX_OPEN_INSTANCES;
      throw new TreapError('LIMIT_EXCEEDED', `${this.path()} is nested over ${limit} deep. Flatten it.`);
    }
    if (parts.names === undefined) this.tokens.push(parts.kind, parts.count);
    else this.writeShape(parts.names);
    if (parts.kind === op.INSTANCE) this.openInstances.push(this.table.values.length);
    this.table.add(value);
    this.open.push(parts);
    this.started.push(0);
  }

  private partsByType(value: object, holder: Parts): Parts | undefined {
    try {
      const parts = this.options.types?.partsOf(value, holder.kind === op.INSTANCE ? holder.items[0] : undefined);
      this.usedTypes ||= parts !== undefined;
      return parts;
    } catch (cause) {
      return this.refuse('the value', `Reading it, or a function in types, threw ${cause}`, { cause });
    }
  }

  private takeObjectApart(value: object): Parts | string {
    const holder = this.open[this.open.length - 1];
    if (holder.kind === op.PAGED) return createParts(op.ARRAY, value as unknown[]);
    const parts = this.partsByType(value, holder) ?? partsOf(value);
    if (typeof parts === 'string' || !needsPages(parts)) return parts;
    return this.options.pages?.partsOf(parts, pathOf(this.open, this.started)) ?? parts;
  }

  private takeApart(value: unknown): Parts | string {
    if (typeof value === 'object') return this.takeObjectApart(value as object);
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

  private cureFor(value: unknown): string {
    if (typeof value !== 'object') return 'Leave it out of what is saved';
    return `Convert it to plain data first${this.options.types ? ', or describe it in the option types' : ''}`;
  }

  private refuse(what: string, cure: string, options?: { cause: unknown }): never {
    throw new TreapError('UNSUPPORTED_VALUE', `Cannot save ${what} at ${this.path()}. ${cure}.`, options);
  }

  private path(): string {
    const names = pathOf(this.open, this.started);
    if (this.options.rootName !== undefined) names.unshift(this.options.rootName);
    return (names.length > 13 ? [...names.slice(0, 5), '…', ...names.slice(-7)] : names).join('.');
  }
}
