/** Walks two trees side by side in key order, and steps over every subtree and run that they share. */
import type { Change } from '../../base/types';
import { type Node, sizeOf, type Tree } from '../node';
import { compare, isSame, type Order } from '../order';
import { EMPTY_RUN, entryAt, type Run, type RunBuilder, weightAt } from '../run';

/** What is left of one tree: the rest of `run`, then `subtree`, then each pending node's run and right subtree. */
class Side {
  run: Run = EMPTY_RUN;
  index = 0;
  subtree: Tree;
  private readonly pending: Node[] = [];

  constructor(tree: Tree) {
    this.subtree = tree;
  }

  hasEntry(): boolean {
    return this.index < this.run.keys.length;
  }

  openSubtree(): void {
    const node = this.subtree as Node;
    this.pending.push(node);
    this.subtree = node.left;
  }

  /** Opens whatever stands before the next entry. Gives false at the end of the tree. */
  reachEntry(): boolean {
    if (this.hasEntry()) return true;
    while (this.subtree !== null) this.openSubtree();
    const node = this.pending.pop();
    if (node === undefined) return false;
    this.run = node.run;
    this.index = 0;
    this.subtree = node.right;
    return true;
  }
}

/** Opens the larger subtree first, because only the larger can contain the other. */
function skipSharedSubtrees(a: Side, b: Side): void {
  while (a.subtree !== b.subtree) (sizeOf(a.subtree) > sizeOf(b.subtree) ? a : b).openSubtree();
  a.subtree = b.subtree = null;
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

export class Diff implements IterableIterator<Change> {
  private readonly before: Side;
  private readonly after: Side;
  private readonly order: Order;
  private readonly same: SameEntry;

  constructor(order: Order, before: Tree, after: Tree, same: SameEntry) {
    this.before = new Side(before);
    this.after = new Side(after);
    this.order = order;
    this.same = same;
  }

  next(): IteratorResult<Change> {
    const value = this.nextChange();
    return { done: value === undefined, value } as IteratorResult<Change>;
  }

  private nextChange(): Change | undefined {
    const { before: a, after: b } = this;
    for (;;) {
      if (!a.hasEntry() && !b.hasEntry()) skipSharedSubtrees(a, b);
      const inA = a.reachEntry();
      const inB = b.reachEntry();
      if (!inA && !inB) return undefined;
      if (a.run === b.run && a.index === b.index && inA) {
        a.index = b.index = a.run.keys.length;
        continue;
      }
      if (inA && inB && !skipSameEntries(a, b, this.same)) continue;
      const order = inA && inB ? compare(this.order, a.run.keys[a.index], b.run.keys[b.index]) : inA ? -1 : 1;
      const i = order <= 0 ? a.index++ : -1;
      const j = order >= 0 ? b.index++ : -1;
      // Under identical keys, `skipSameEntries` has already found these two to differ.
      if (order === 0 && a.run.keys[i] !== b.run.keys[j] && this.same(a.run, i, b.run, j)) continue;
      const before = i < 0 ? undefined : entryAt(a.run, i);
      const after = j < 0 ? undefined : entryAt(b.run, j);
      return { key: (before ?? after)?.key, before, after };
    }
  }

  [Symbol.iterator](): this {
    return this;
  }
}

export function sameTrees(order: Order, a: Tree, b: Tree, same: SameEntry): boolean {
  return sizeOf(a) === sizeOf(b) && new Diff(order, a, b, same).next().done === true;
}
