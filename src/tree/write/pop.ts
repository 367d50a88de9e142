import type { Entry } from '../../base/types';
import { fitsInPlace, withChild, withRun } from '../join/join';
import { assembleNode, type Node, type Tree } from '../node';
import { isLighter, isSame, type Order } from '../order';
import type { Rules } from '../rules';
import { entryAt } from '../run';
import { removeEntry } from '../run-edits';

/** The child that holds the first of the lightest entries, or `null` when the node's own run does. */
function lighterChild(order: Order, { left, right, least, run }: Node): Tree {
  // A node copies its least weight from that very entry, so it is found again without the comparator.
  if (left !== null && isSame(left.least, least)) return left;
  if (isSame(run.least, least)) return null;
  if (right !== null && isSame(right.least, least)) return right;
  // JSON copies an object each time that it occurs.
  if (left !== null && !isLighter(order, least, left.least)) return left;
  return right !== null && isLighter(order, least, run.least) ? right : null;
}

export function peekLightest(order: Order, tree: Tree): Entry | undefined {
  if (tree === null) return undefined;
  const child = lighterChild(order, tree);
  return child === null ? entryAt(tree.run, tree.run.lightest) : peekLightest(order, child);
}

/** Removes the lightest entry and leaves it in `popped[0]`, so that one descent yields both results. */
export function popLightest(rules: Rules, node: Node, popped: [Entry | undefined, ...unknown[]]): Tree {
  const { weights } = rules;
  const { left, right, run } = node;
  // Reading this before any branch lets its cache miss overlap with the children's.
  let least = run.least;
  const child = lighterChild(weights, node);
  if (child === null) {
    popped[0] = entryAt(run, run.lightest);
    return withRun(rules, node, removeEntry(weights, run, run.lightest));
  }
  const rest = popLightest(rules, child, popped);
  const newLeft = child === left ? rest : left;
  const newRight = child === left ? right : rest;
  if (!fitsInPlace(rules, child, rest)) return withChild(rules, node, newLeft, newRight, child, rest);
  // `leastOf`, written out: every level of a pop needs it, and the engine may not inline the call.
  if (newLeft !== null && !isLighter(weights, least, newLeft.least)) least = newLeft.least;
  if (newRight !== null && isLighter(weights, newRight.least, least)) least = newRight.least;
  return assembleNode(newLeft, newRight, node.low, run, node.size - 1, least);
}
