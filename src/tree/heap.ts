import type { Entry } from '../base/types';
import { withChild, withRun } from './join';
import type { Node, Tree } from './node';
import { isSame, type Order, precedes } from './order';
import type { Rules } from './rules';
import { entryAt } from './run';
import { removeEntry } from './run-edits';

/** The child that holds the first of the lightest entries, or `null` when the node's own run does. */
function lighterChild(order: Order, node: Node): Tree {
  const { left, right, least, run } = node;
  // Reading all three before any branch lets their cache misses overlap.
  const inRun = run.least;
  const inLeft = left?.least;
  const inRight = right?.least;
  // A node copies its least weight from that very entry, so a number is found again without the comparator.
  if (typeof least === 'number') return isSame(least, inLeft) ? left : isSame(least, inRun) ? null : right;
  // So is an object, unless the tree was restored from JSON.
  if (least === inLeft) return left;
  if (typeof least === 'object' && (least === inRun || least === inRight)) return least === inRun ? null : right;
  if (left !== null && !precedes(order, least, inLeft)) return left;
  return inRight !== undefined && precedes(order, least, inRun) ? right : null;
}

export function peekLightest(order: Order, tree: Tree): Entry | undefined {
  if (tree === null) return undefined;
  const child = lighterChild(order, tree);
  return child === null ? entryAt(tree.run, tree.run.lightest) : peekLightest(order, child);
}

/** Removes the lightest entry and leaves it in `popped[0]`, so that one descent yields both results. */
export function popLightest(rules: Rules, node: Node, popped: [Entry | undefined, ...unknown[]]): Tree {
  const child = lighterChild(rules.weights, node);
  const { left, right } = node;
  if (child !== null && child === left) {
    const rest = popLightest(rules, child, popped);
    return withChild(rules, node, rest, right, child, rest);
  }
  if (child !== null) {
    const rest = popLightest(rules, child, popped);
    return withChild(rules, node, left, rest, child, rest);
  }
  const { run } = node;
  popped[0] = entryAt(run, run.lightest);
  return withRun(rules, node, removeEntry(rules.weights, run, run.lightest));
}
