import { describe, TreapError } from '../../base/errors';
import { concat, join } from '../join/join';
import { firstRun, lastRun, sizeOf, type Tree } from '../node';
import { precedes } from '../order';
import type { Rules } from '../rules';
import { lastKey, sliceRun } from '../run';

/** The entries from index `from` up to index `to`. Either may lie outside the tree. */
export function sliceTree(rules: Rules, tree: Tree, from: number, to: number): Tree {
  if (tree === null || from >= to || to <= 0 || from >= tree.size) return null;
  if (from <= 0 && to >= tree.size) return tree;
  const start = sizeOf(tree.left);
  const end = start + tree.run.keys.length;
  const left = sliceTree(rules, tree.left, from, to);
  const right = sliceTree(rules, tree.right, from - end, to - end);
  if (to <= start || from >= end) return left ?? right;
  const run = sliceRun(rules.weights, tree.run, Math.max(from, start) - start, Math.min(to, end) - start);
  return join(rules, left, run, right);
}

export function mergeTrees(rules: Rules, left: Tree, right: Tree): Tree {
  if (left !== null && right !== null) {
    const last = lastKey(lastRun(left));
    const first = firstRun(right).keys[0];
    if (!precedes(rules.keys, last, first)) {
      throw new TreapError(
        'OVERLAP',
        `Cannot merge: the left tree ends at ${describe(last)} and the right starts at ${describe(first)}. Use union.`,
      );
    }
  }
  return concat(rules, left, right);
}
