/**
 * Knows how much of a stream its last value still needs, which is the size of a fresh save. It counts references, so
 * a save costs what it adds and drops. The counts are never stored, and decide only when to compact: a wrong one
 * could waste time or space, but not data.
 */
import * as op from '../../persist/tokens';
import { isInstruction, type Token } from '../../persist/tokens';
import { referenceSize, sizeOf } from './sizes';

const NONE = -1;

/** In place of a shape, this marks a value that holds pages. */
const HAS_PAGES = -2;

// The row of each id: the bytes of its own tokens, how many live values hold it, its shape, and its part of `edges`.
const SIZE = 0;
const HOLDERS = 1;
const SHAPE = 2;
const START = 3;
const END = 4;
const ROW = 5;

function withRoom(integers: Int32Array, length: number): Int32Array {
  if (length <= integers.length) return integers;
  const larger = new Int32Array(2 * length);
  larger.set(integers);
  return larger;
}

/** A value whose items are still being read. */
interface Frame {
  readonly parent: Frame | undefined;
  readonly id: number;
  readonly firstHeld: number;
  left: number;
  size: number;
}

export interface RefCountsMark {
  readonly values: number;
  readonly shapes: number;
  readonly edges: number;
  readonly root: number;
  readonly reusedBytes: number;
}

export class RefCounts {
  /** The bytes that the root needs. */
  liveBytes = 0;
  /** The bytes that references to pages have spared. */
  reusedBytes = 0;
  /** The id of the last value in the stream, unless that is a scalar. */
  root = NONE;
  private readRoot = NONE;
  private frame: Frame | undefined;
  /** The ids that the open values hold so far. */
  private readonly held: number[] = [];
  private rows: Int32Array = new Int32Array(0);
  private rowCount = 0;
  private edges: Int32Array = new Int32Array(0);
  private edgeCount = 0;
  private readonly shapes: { readonly fields: number; readonly size: number; users: number }[] = [];

  /** Takes in a well-formed chunk. */
  read(tokens: readonly Token[], text: string): void {
    const isPlain = !/[^ -[\]-~]/.test(text);
    this.rows = withRoom(this.rows, ROW * (this.rowCount + tokens.length));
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
        if (this.rows[ROW * target + END] !== NONE) id = target;
        size = id === NONE ? referenceSize(target) : 0;
        if (frame !== undefined && this.hasPages(frame.id)) this.reusedBytes += this.sizeOfPage(target);
      } else if (isInstruction(token) && token <= op.ARRAY) {
        const shape = token <= op.FIRST_SHAPE ? op.FIRST_SHAPE - token : NONE;
        const left = shape === NONE ? (tokens[at++] as number) : this.shapes[shape].fields;
        frame = this.open(
          frame,
          token === op.PAGED ? HAS_PAGES : shape,
          left,
          shape === NONE ? size + sizeOf(left, true) : size,
        );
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
  moveRoot(): void {
    this.count(this.readRoot, 1);
    this.count(this.root, -1);
    this.root = this.readRoot;
  }

  /** The ids that a value holds, in order, except those that hold it in turn. It looks through pages. */
  heldBy(id: number): Int32Array {
    const held = this.edges.subarray(this.rows[ROW * id + START], this.rows[ROW * id + END]);
    if (!this.hasPages(id)) return held;
    const pages = Array.from(held, (page) => this.heldBy(page));
    const all = new Int32Array(pages.reduce((sum, { length }) => sum + length, 0));
    let at = 0;
    for (const page of pages) {
      all.set(page, at);
      at += page.length;
    }
    return all;
  }

  mark(): RefCountsMark {
    const { root, reusedBytes } = this;
    return { values: this.rowCount, shapes: this.shapes.length, edges: this.edgeCount, root, reusedBytes };
  }

  /** Forgets what was read after `mark`. */
  rewind(mark: RefCountsMark): void {
    this.readRoot = mark.root;
    this.moveRoot();
    this.rowCount = mark.values;
    this.shapes.length = mark.shapes;
    this.edgeCount = mark.edges;
    this.reusedBytes = mark.reusedBytes;
    this.held.length = 0;
    this.frame = undefined;
  }

  private hasPages(id: number): boolean {
    return this.rows[ROW * id + SHAPE] === HAS_PAGES;
  }

  private sizeOfPage(id: number): number {
    return this.rows[ROW * id + SIZE] + this.heldBy(id).length * referenceSize(id);
  }

  private open(parent: Frame | undefined, shape: number, left: number, size: number): Frame {
    const id = this.rowCount++;
    this.rows[ROW * id + HOLDERS] = 0;
    this.rows[ROW * id + SHAPE] = shape;
    this.rows[ROW * id + END] = NONE;
    return { parent, id, firstHeld: this.held.length, left, size };
  }

  private close({ id, firstHeld, size }: Frame): number {
    const { held, rows } = this;
    rows[ROW * id + SIZE] = Math.min(size, 2 ** 31 - 1);
    rows[ROW * id + START] = this.edgeCount;
    if (held.length > firstHeld) {
      this.edges = withRoom(this.edges, this.edgeCount + held.length - firstHeld);
      for (let i = firstHeld; i < held.length; i++) this.edges[this.edgeCount++] = held[i];
      held.length = firstHeld;
    }
    rows[ROW * id + END] = this.edgeCount;
    return id;
  }

  /** Adds or takes away one holder of `root`, and so of everything that lives or dies with it. */
  private count(root: number, change: 1 | -1): void {
    const { rows, edges } = this;
    const turningPoint = change > 0 ? 1 : 0;
    for (const waiting = root === NONE ? [] : [root]; waiting.length > 0; ) {
      const id = waiting.pop() as number;
      const row = ROW * id;
      rows[row + HOLDERS] += change;
      if (rows[row + HOLDERS] !== turningPoint) {
        this.liveBytes += change * referenceSize(id);
        continue;
      }
      this.liveBytes += change * rows[row + SIZE];
      if (rows[row + SHAPE] >= 0) {
        const shape = this.shapes[rows[row + SHAPE]];
        shape.users += change;
        if (shape.users === turningPoint) this.liveBytes += change * shape.size;
      }
      for (let edge = rows[row + START]; edge < rows[row + END]; edge++) waiting.push(edges[edge]);
    }
  }
}
