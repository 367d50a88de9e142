/**
 * A tree as flat memory. Addresses count 8-byte words, and 0 means none. A word is one cell or two integers. This is
 * a stored format: see docs/formats.md.
 */
import { TreapError } from '../../base/errors';
import { decode } from '../../saving/persist/codec';

export const WORD_BYTES = 8;
export const HEADER_WORDS = 2;
/** 2 GiB, which keeps every index a small integer. */
export const MAX_WORDS = 2 ** 28;

// A node starts with these integers, counted from twice its address...
export const LEFT = 0;
export const RIGHT = 1;
export const KEYS = 2;
export const VALUES = 3;
export const WEIGHTS = 4;
export const LENGTH = 5;
export const SIZE = 6;
export const LIGHTEST = 7;
// ...and ends with these cells, counted from its address.
export const LOW = 4;
export const LEAST = 5;
export const NODE_WORDS = 6;

/** A cell is a number, or a NaN whose upper integer is one of these tags and whose lower one is the payload. */
export const CONSTANT = 0x7ff80001;
export const STRING = 0x7ff80002;
export const ENCODED = 0x7ff80003;
export const CONSTANTS: readonly unknown[] = [null, undefined, false, true, NaN];

/** The most arguments to spread into one call. */
const CHUNK = 4096;

export function damaged(): never {
  throw new TreapError('CORRUPT_DATA', 'The buffer is damaged. Restore it from another copy.');
}

export class Memory {
  readonly floats: Float64Array;
  readonly integers: Int32Array;
  private readonly narrow: Uint8Array;
  private readonly wide: Uint16Array;

  constructor(buffer: ArrayBufferLike, byteOffset = 0, words = buffer.byteLength / WORD_BYTES) {
    this.floats = new Float64Array(buffer, byteOffset, words);
    this.integers = new Int32Array(buffer, byteOffset, words * 2);
    this.wide = new Uint16Array(buffer, byteOffset, words * 4);
    this.narrow = new Uint8Array(buffer, byteOffset, words * 8);
  }

  /** Whether `words` words from `address` lie inside the memory. */
  holds(address: number, words: number): boolean {
    return address >= HEADER_WORDS && words >= 0 && address + words <= this.floats.length;
  }

  /** One of a node's integers. */
  field(node: number, name: number): number {
    return this.integers[2 * node + name] ?? damaged();
  }

  readCell(address: number): unknown {
    const number = this.floats[address] ?? damaged();
    if (!Number.isNaN(number)) return number;
    const payload = this.integers[2 * address];
    const tag = this.integers[2 * address + 1];
    if (tag === STRING) return this.readText(payload);
    if (tag === ENCODED) return decode(this.readText(payload));
    return tag === CONSTANT && payload in CONSTANTS ? CONSTANTS[payload] : damaged();
  }

  /** A text is its length and its bytes per UTF-16 code unit, 1 or 2, and then the units. */
  static textWords(length: number, width: number): number {
    return 1 + Math.ceil((length * width) / WORD_BYTES);
  }

  writeText(address: number, text: string, width: number): void {
    this.integers[2 * address] = text.length;
    this.integers[2 * address + 1] = width;
    const units = width === 1 ? this.narrow : this.wide;
    const start = this.firstUnit(address, width);
    for (let i = 0; i < text.length; i++) units[start + i] = text.charCodeAt(i);
  }

  private firstUnit(address: number, width: number): number {
    return (address + 1) * (width === 1 ? 8 : 4);
  }

  /** `TextDecoder` would replace lone surrogates, and browsers refuse it shared memory. */
  private readText(address: number): string {
    const length = this.integers[2 * address];
    const width = this.integers[2 * address + 1];
    if (length < 0 || (width !== 1 && width !== 2) || !this.holds(address, Memory.textWords(length, width))) damaged();
    const units = width === 1 ? this.narrow : this.wide;
    const end = this.firstUnit(address, width) + length;
    let text = '';
    for (let start = end - length; start < end; start += CHUNK) {
      text += Reflect.apply(String.fromCharCode, null, units.subarray(start, Math.min(start + CHUNK, end)));
    }
    return text;
  }

  /** Compares as `<` does, without building the stored string. */
  compareText(text: string, address: number): number {
    const length = this.integers[2 * address];
    const width = this.integers[2 * address + 1];
    const units = width === 1 ? this.narrow : this.wide;
    const start = this.firstUnit(address, width);
    for (let i = 0; i < length && i < text.length; i++) {
      const difference = text.charCodeAt(i) - units[start + i];
      if (difference !== 0) return difference;
    }
    return text.length - length;
  }
}
