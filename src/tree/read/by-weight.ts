/** Iteration in weight order: a best-first search that opens a subtree or run only when it may come next. */
import { heapPop, heapPush } from '../../base/heap';
import { Sequence } from '../../base/sequence';
import type { Entry, Range } from '../../base/types';
import { type Node, sizeOf, type Tree } from '../node';
import { compare, type Order } from '../order';
import type { Rules } from '../rules';
import { entryAt, type Run, weightAt } from '../run';
import { peekLightest } from '../write/pop';
import { type Span, spanOf } from './range';

enum Whole {
  Subtree = -2,
  Run,
}

/** A subtree, a run or one entry that is still to be visited. */
interface Candidate {
  /** No entry in it is lighter. */
  readonly weight: unknown;
  /** The index in the tree of its first entry, which breaks ties in key order. */
  readonly start: number;
  readonly node: Node;
  /** An index into the node's run, `Whole.Run` or `Whole.Subtree`. */
  readonly part: number;
}

export function* entriesByWeight(order: Order, tree: Tree, { from, to }: Span): IterableIterator<Entry> {
  const heap: Candidate[] = [];
  const comesFirst = (a: Candidate, b: Candidate): boolean =>
    (compare(order, a.weight, b.weight) || a.start - b.start) < 0;
  const offer = (weight: unknown, start: number, size: number, node: Node, part: number): void => {
    if (start < to && start + size > from) heapPush(heap, { weight, start, node, part }, comesFirst);
  };
  const offerTree = (node: Tree, start: number): void => {
    if (node !== null) offer(node.least, start, node.size, node, Whole.Subtree);
  };

  offerTree(tree, 0);
  while (heap.length > 0) {
    const { start, node, part } = heapPop(heap, comesFirst);
    const run: Run = node.run;
    if (part === Whole.Subtree) {
      const { left, right } = node;
      const runStart = start + sizeOf(left);
      const runEnd = start + node.size - sizeOf(right);
      offerTree(left, start);
      offer(run.least, runStart, runEnd - runStart, node, Whole.Run);
      offerTree(right, runEnd);
    } else if (part === Whole.Run) {
      for (let i = 0; i < run.keys.length; i++) offer(weightAt(run, i), start + i, 1, node, i);
    } else {
      yield entryAt(run, part);
    }
  }
}

export function scanByWeight<K>(rules: Rules, tree: Tree, range?: Range<K>): IterableIterator<Entry> {
  const span = spanOf(rules.keys, tree, range);
  return new Sequence(() => entriesByWeight(rules.weights, tree, span));
}

export const lightestIn = <K>(rules: Rules, tree: Tree, range?: Range<K>): Entry | undefined =>
  range === undefined ? peekLightest(rules.weights, tree) : scanByWeight(rules, tree, range).next().value;
