/**
 * Knows how much of a stream its last value still needs, which is the size of a fresh save. It counts references, so
 * a save costs what it adds and drops. The counts are never stored, and decide only when to compact: a wrong one
 * could waste time or space, but not data.
 */
import * as op from '../persist/tokens';
import { isInstruction, type Token } from '../persist/tokens';

/** The size of a text in UTF-8. */
export function bytesOf(text: string): number {
  if (!/[^\0-\x7f]/.test(text)) return text.length;
  let bytes = text.length;
  for (let i = 0; i < text.length; i++) {
    const unit = text.charCodeAt(i);
    if (unit > 0x7f) bytes += unit < 0x800 || (unit & 0xf800) === 0xd800 ? 1 : 2;
  }
  return bytes;
}

const MAYBE_ESCAPED = /[^ -\uffff]|["\\<\u2028\u2029\ud800-\udfff]/;

/** The size of a token and its comma. `isPlain` says that each character of its chunk is one byte. */
function sizeOf(token: Token, isPlain: boolean): number {
  if (typeof token === 'string') {
    if (isPlain) return token.length + 3;
    return MAYBE_ESCAPED.test(token) ? bytesOf(op.textOf([token])) - 1 : bytesOf(token) + 3;
  }
  if (typeof token !== 'number') return Array.isArray(token) ? bytesOf(op.textOf(token)) + 1 : 5;
  if (!Number.isInteger(token) || token > 1e20) return String(token).length + 1;
  let size = token < 0 ? 3 : 2;
  for (let bound = 10, magnitude = Math.abs(token); bound <= magnitude; bound *= 10) size++;
  return size;
}

const referenceSize = (id: number): number => 3 + sizeOf(id, true);

const NONE = -1;

/** A value whose items are still being read. */
interface Frame {
  readonly parent: Frame | undefined;
  readonly id: number;
  readonly firstHeld: number;
  left: number;
  size: number;
}

export interface LedgerMark {
  readonly values: number;
  readonly shapes: number;
  readonly edges: number;
  readonly root: number;
}

export class Ledger {
  /** The bytes that the root needs. */
  live = 0;
  /** The id of the last value in the stream, unless that is a scalar. */
  root = NONE;
  private readRoot = NONE;
  private frame: Frame | undefined;
  /** The ids that the open values hold so far. */
  private readonly held: number[] = [];
  // By id: the bytes of its own tokens, how many live values hold it, its shape, and its part of `edges`.
  private readonly sizes: number[] = [];
  private readonly holders: number[] = [];
  private readonly shapeNumbers: number[] = [];
  private readonly starts: number[] = [];
  private readonly ends: number[] = [];
  private readonly edges: number[] = [];
  private readonly shapes: { readonly fields: number; readonly size: number; users: number }[] = [];

  /** Takes in a well-formed chunk. */
  read(tokens: readonly Token[], text: string): void {
    const isPlain = !/[^ -[\]-~]/.test(text);
    let { frame } = this;
    for (let at = 0; at < tokens.length; ) {
      const token = tokens[at++];
      let size = sizeOf(token, isPlain);
      let id = NONE;
      if (typeof token === 'object' && token !== null) {
        this.shapes.push({ fields: token.length, size, users: 0 });
        continue;
      }
      if (token === op.NEGATIVE) size += sizeOf(tokens[at++], true);
      else if (token === op.REFERENCE) {
        const target = tokens[at++] as number;
        // An edge to a value that is still open would close a cycle, whose counts would never fall to zero.
        if (this.ends[target] !== NONE) id = target;
        size = id === NONE ? referenceSize(target) : 0;
      } else if (isInstruction(token) && token <= op.ARRAY) {
        const shape = token <= op.FIRST_SHAPE ? op.FIRST_SHAPE - token : NONE;
        const left = shape === NONE ? (tokens[at++] as number) : this.shapes[shape].fields;
        frame = this.open(frame, shape, left, shape === NONE ? size + sizeOf(left, true) : size);
        if (left > 0) continue;
        id = this.close(frame);
        size = 0;
        frame = frame.parent;
      }
      for (; frame !== undefined; frame = frame.parent) {
        if (id !== NONE) this.held.push(id);
        frame.size += size;
        if (--frame.left > 0) break;
        id = this.close(frame);
        size = 0;
      }
      if (frame === undefined) this.readRoot = id;
    }
    this.frame = frame;
  }

  /** Makes the last value that was read the root. O(values that became live or dead). */
  settle(): void {
    this.count(this.readRoot, 1);
    this.count(this.root, -1);
    this.root = this.readRoot;
  }

  /** The ids that a value holds, in order, except those that hold it in turn. */
  heldBy(id: number): number[] {
    return this.edges.slice(this.starts[id], this.ends[id]);
  }

  mark(): LedgerMark {
    return { values: this.sizes.length, shapes: this.shapes.length, edges: this.edges.length, root: this.root };
  }

  /** Forgets what was read after `mark`. */
  rewind(mark: LedgerMark): void {
    this.readRoot = mark.root;
    this.settle();
    for (const column of [this.sizes, this.holders, this.shapeNumbers, this.starts, this.ends]) {
      column.length = mark.values;
    }
    this.shapes.length = mark.shapes;
    this.edges.length = mark.edges;
    this.held.length = 0;
    this.frame = undefined;
  }

  private open(parent: Frame | undefined, shape: number, left: number, size: number): Frame {
    const id = this.sizes.push(0) - 1;
    this.holders.push(0);
    this.shapeNumbers.push(shape);
    this.starts.push(NONE);
    this.ends.push(NONE);
    return { parent, id, firstHeld: this.held.length, left, size };
  }

  private close({ id, firstHeld, size }: Frame): number {
    const { held, edges } = this;
    this.sizes[id] = size;
    this.starts[id] = edges.length;
    for (let i = firstHeld; i < held.length; i++) edges.push(held[i]);
    while (held.length > firstHeld) held.pop();
    this.ends[id] = edges.length;
    return id;
  }

  /** Adds or takes away one holder of `root`, and so of everything that lives or dies with it. */
  private count(root: number, change: 1 | -1): void {
    const turningPoint = change > 0 ? 1 : 0;
    for (const waiting = root === NONE ? [] : [root]; waiting.length > 0; ) {
      const id = waiting.pop() as number;
      this.holders[id] += change;
      if (this.holders[id] !== turningPoint) {
        this.live += change * referenceSize(id);
        continue;
      }
      this.live += change * this.sizes[id];
      if (this.shapeNumbers[id] !== NONE) {
        const shape = this.shapes[this.shapeNumbers[id]];
        shape.users += change;
        if (shape.users === turningPoint) this.live += change * shape.size;
      }
      for (let edge = this.starts[id]; edge < this.ends[id]; edge++) waiting.push(this.edges[edge]);
    }
  }
}
