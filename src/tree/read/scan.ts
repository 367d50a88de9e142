/** Iteration in key order. The iterators are classes because generators are several times slower. */

import { checkCount, checkInteger } from '../../base/arguments';
import { Sequence } from '../../base/sequence';
import type { Entry, ScanOptions } from '../../base/types';
import { readWeight } from '../arrays';
import { type Node, sizeOf, type Tree } from '../node';
import { checkDateRestored, checkWeight, isLighter, type Order } from '../order';
import type { Rules } from '../rules';
import { EMPTY_RUN, entryAt, type Run, weightAt } from '../run';
import { RANGE_FIELDS, spanOf } from './range';

/** Walks a span one stretch at a time: a stretch is wanted entries that lie side by side in one run. */
export class Scan {
  run: Run = EMPTY_RUN;
  /** The next entry of the stretch, and the first past it, as indexes into `run`. */
  index = 0;
  stop = 0;
  readonly step: number;
  /** Where the span leaves `run`. */
  runStop = 0;
  /** The nodes whose runs are still to come, nearest last. */
  readonly pending: Node[] = [];
  /** How many entries lie before the span, and how many of the span lie ahead, in the direction of travel. */
  skip: number;
  remaining: number;
  readonly weights: Order;
  readonly maxWeight: unknown;

  constructor(weights: Order, tree: Tree, from: number, to: number, reverse = false, maxWeight?: unknown) {
    this.weights = weights;
    this.maxWeight = maxWeight;
    this.step = reverse ? -1 : 1;
    this.skip = reverse ? sizeOf(tree) - to : from;
    this.remaining = to - from;
    descend(this, tree);
  }

  /** Moves to the next stretch, once the present one is used up. */
  refill(): boolean {
    if (this.maxWeight === undefined) {
      const found = nextRun(this);
      this.stop = this.runStop;
      return found;
    }
    do {
      if (tooHeavy(this, this.run.least)) this.index = this.runStop;
      for (; this.index !== this.runStop; this.index += this.step) {
        if (tooHeavy(this, weightAt(this.run, this.index))) continue;
        this.stop = this.index + this.step;
        return true;
      }
    } while (nextRun(this));
    this.stop = this.index;
    return false;
  }

  /** The index in `run` of the next entry, or -1 at the end. */
  advance(): number {
    if (this.index === this.stop && !this.refill()) return -1;
    const index = this.index;
    this.index = index + this.step;
    return index;
  }

  [Symbol.iterator](): this {
    return this;
  }
}

function tooHeavy(scan: Scan, weight: unknown): boolean {
  return scan.maxWeight !== undefined && isLighter(scan.weights, scan.maxWeight, weight);
}

function descend(scan: Scan, tree: Tree): void {
  const forward = scan.step > 0;
  while (tree !== null) {
    if (tooHeavy(scan, tree.least)) {
      scan.remaining -= Math.max(0, tree.size - scan.skip);
      scan.skip = Math.max(0, scan.skip - tree.size);
      return;
    }
    const far: Tree = scan.skip === 0 ? null : forward ? tree.right : tree.left;
    if (scan.skip >= tree.size - sizeOf(far)) {
      scan.skip -= tree.size - sizeOf(far);
      tree = far;
    } else {
      scan.pending.push(tree);
      tree = forward ? tree.left : tree.right;
    }
  }
}

function nextRun(scan: Scan): boolean {
  const node = scan.remaining > 0 ? scan.pending.pop() : undefined;
  if (node === undefined) return false;
  const length = node.run.keys.length;
  const count = Math.min(length - scan.skip, scan.remaining);
  scan.run = node.run;
  scan.index = scan.step > 0 ? scan.skip : length - 1 - scan.skip;
  scan.runStop = scan.index + count * scan.step;
  scan.skip = 0;
  scan.remaining -= count;
  if (scan.remaining > 0) descend(scan, scan.step > 0 ? node.right : node.left);
  return true;
}

// Each `next` builds its result in one place, which lets the engine drop the allocation inside a loop.

export class KeyScan extends Scan {
  next(): IteratorResult<unknown> {
    const index = this.advance();
    return { done: index < 0, value: index < 0 ? undefined : this.run.keys[index] };
  }
}

export class ValueScan extends Scan {
  next(): IteratorResult<unknown> {
    const index = this.advance();
    return { done: index < 0, value: index < 0 ? undefined : this.run.values[index] };
  }
}

export class EntryScan extends Scan {
  next(): IteratorResult<Entry> {
    const index = this.advance();
    return { done: index < 0, value: index < 0 ? undefined : entryAt(this.run, index) } as IteratorResult<Entry>;
  }
}

const SCAN_FIELDS = [...RANGE_FIELDS, 'reverse', 'maxWeight', 'offset', 'limit'];

function* walkWindow<T>(items: Iterable<T>, offset: number, limit: number): IterableIterator<T> {
  let index = 0;
  for (const item of items) {
    if (index++ >= offset) yield item;
    if (index === offset + limit) return;
  }
}

export function scan<T, K, W>(
  Kind: new (...parts: ConstructorParameters<typeof Scan>) => IterableIterator<T>,
  rules: Rules,
  tree: Tree,
  options: ScanOptions<K, W> = {},
): IterableIterator<T> {
  const { from, to } = spanOf(rules.keys, tree, options, SCAN_FIELDS);
  const { reverse, maxWeight, offset = 0, limit = Infinity } = options;
  checkWeight(rules.weights, maxWeight);
  checkDateRestored(rules.weights, maxWeight, tree?.least);
  checkInteger('offset', offset, 0);
  const over = (start: number, end: number): IterableIterator<T> =>
    new Sequence(() => new Kind(rules.weights, tree, start, end, reverse, maxWeight));
  const count = Math.max(0, Math.min(checkCount('limit', limit), to - from - offset));
  if (count === to - from) return over(from, to);
  // Sizes count heavy entries too, so under `maxWeight` they cannot place a window.
  if (count > 0 && maxWeight !== undefined) return new Sequence(() => walkWindow(over(from, to), offset, limit));
  const start = count === 0 ? 0 : reverse ? to - offset - count : from + offset;
  return over(start, start + count);
}

export function forEachEntry(tree: Tree, visit: (value: unknown, key: unknown, weight: unknown) => void): void {
  for (; tree !== null; tree = tree.right) {
    forEachEntry(tree.left, visit);
    const { keys, values, weights } = tree.run;
    for (let i = 0; i < keys.length; i++) visit(values[i], keys[i], weights === null ? null : readWeight(weights, i));
  }
}
