import type { Entry } from '../types';
import { withChild, withRun } from './join';
import type { Node, Tree } from './node';
import { type Order, precedes } from './order';
import type { Rules } from './rules';
import { entryAt, removeEntry, weightAt } from './run';

/** The child that holds the first of the lightest entries, or `null` when the node's own run does. */
function lighterChild(order: Order, node: Node): Tree {
  const { left, right, least, run } = node;
  if (left !== null && !precedes(order, least, left.least)) return left;
  if (right === null || precedes(order, least, right.least)) return null;
  return precedes(order, least, weightAt(run, run.lightest)) ? right : null;
}

export function peekLightest(order: Order, tree: Tree): Entry | undefined {
  if (tree === null) return undefined;
  const child = lighterChild(order, tree);
  return child === null ? entryAt(tree.run, tree.run.lightest) : peekLightest(order, child);
}

/** Removes the lightest entry and leaves it in `popped[0]`, so that one descent yields both results. */
export function popLightest(rules: Rules, node: Node, popped: [Entry | undefined, ...unknown[]]): Tree {
  const child = lighterChild(rules.weights, node);
  if (child !== null) return withChild(rules, node, child, popLightest(rules, child, popped));
  const { run } = node;
  popped[0] = entryAt(run, run.lightest);
  return withRun(rules, node, removeEntry(rules.weights, run, run.lightest));
}
