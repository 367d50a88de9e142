/** Walks two trees side by side in key order, and steps over every subtree and run that they share. */
import type { Change } from '../../base/types';
import { type Node, sizeOf, type Tree } from '../node';
import { compare, isSame, type Order } from '../order';
import { EMPTY_RUN, entryAt, type Run, type RunBuilder, weightAt } from '../run';

/** What is left of one tree: the rest of `run`, then `tree`, then each pending node's run and right subtree. */
interface Side {
  run: Run;
  index: number;
  tree: Tree;
  readonly pending: Node[];
}

const sideOf = (tree: Tree): Side => ({ run: EMPTY_RUN, index: 0, tree, pending: [] });

const hasEntry = (side: Side): boolean => side.index < side.run.keys.length;

function openSubtree(side: Side): void {
  const node = side.tree as Node;
  side.pending.push(node);
  side.tree = node.left;
}

/** Opens whatever stands before the next entry. Gives false at the end of the tree. */
function reachEntry(side: Side): boolean {
  if (hasEntry(side)) return true;
  while (side.tree !== null) openSubtree(side);
  const node = side.pending.pop();
  if (node === undefined) return false;
  side.run = node.run;
  side.index = 0;
  side.tree = node.right;
  return true;
}

/** Opens the larger subtree first, because only the larger can contain the other. */
function skipSharedSubtrees(a: Side, b: Side): void {
  while (a.tree !== b.tree) openSubtree(sizeOf(a.tree) > sizeOf(b.tree) ? a : b);
  a.tree = b.tree = null;
}

/** Steps over entries that agree and have identical keys, as most do. Gives whether both runs have more. */
function skipSameEntries(a: Side, b: Side, same: SameEntry): boolean {
  const { run: runA } = a;
  const { run: runB } = b;
  const shift = b.index - a.index;
  const end = Math.min(runA.keys.length, runB.keys.length - shift);
  let i = a.index;
  while (i < end && runA.keys[i] === runB.keys[i + shift] && same(runA, i, runB, i + shift)) i++;
  a.index = i;
  b.index = i + shift;
  return i < end;
}

/** Whether two entries of one key count as the same. It must hold for an entry and itself. */
export type SameEntry = (a: Run, indexA: number, b: Run, indexB: number) => boolean;

export const sameValueAndWeight: SameEntry = (a, i, b, j) =>
  isSame(a.values[i], b.values[j]) && isSame(weightAt(a, i), weightAt(b, j));

export const identicalEntries: SameEntry = (a, i, b, j) =>
  isSame(a.keys[i], b.keys[j]) && sameValueAndWeight(a, i, b, j);

/** The run that was built to stand in place of `run`, which is `run` itself if that holds these very entries. */
export function rebuiltRun(weights: Order, run: Run, builder: RunBuilder): Run {
  const built = builder.finish(weights, run.rank);
  return built.keys.length === run.keys.length && run.keys.every((_, i) => identicalEntries(run, i, built, i))
    ? run
    : built;
}

function nextChange(order: Order, a: Side, b: Side, same: SameEntry): Change | undefined {
  for (;;) {
    if (!hasEntry(a) && !hasEntry(b)) skipSharedSubtrees(a, b);
    const inA = reachEntry(a);
    const inB = reachEntry(b);
    if (!inA && !inB) return undefined;
    if (a.run === b.run && a.index === b.index && inA) {
      a.index = b.index = a.run.keys.length;
      continue;
    }
    if (inA && inB && !skipSameEntries(a, b, same)) continue;
    const sign = inA && inB ? compare(order, a.run.keys[a.index], b.run.keys[b.index]) : inA ? -1 : 1;
    const i = sign <= 0 ? a.index++ : -1;
    const j = sign >= 0 ? b.index++ : -1;
    // Under identical keys, `skipSameEntries` has already found these two to differ.
    if (sign === 0 && a.run.keys[i] !== b.run.keys[j] && same(a.run, i, b.run, j)) continue;
    const before = i < 0 ? undefined : entryAt(a.run, i);
    const after = j < 0 ? undefined : entryAt(b.run, j);
    return { key: (before ?? after)?.key, before, after };
  }
}

export class Diff implements IterableIterator<Change> {
  private readonly step: () => Change | undefined;

  constructor(order: Order, before: Tree, after: Tree, same: SameEntry) {
    // V8 would allocate an arrow that is assigned to a field among long-lived objects, which doubles a small diff's time.
    this.step = nextChange.bind(null, order, sideOf(before), sideOf(after), same);
  }

  next(): IteratorResult<Change> {
    const value = this.step();
    return { done: value === undefined, value } as IteratorResult<Change>;
  }

  [Symbol.iterator](): this {
    return this;
  }
}

export function sameTrees(order: Order, a: Tree, b: Tree, same: SameEntry): boolean {
  return sizeOf(a) === sizeOf(b) && nextChange(order, sideOf(a), sideOf(b), same) === undefined;
}
