/**
 * Red-black trees. A node's rank is twice the number of black nodes on a path down from it, plus one if it is red.
 * A root may be red.
 */

import type { Balance } from '../../base/types';
import { createNode, type Node, type Tree } from '../../tree/node';
import type { Order } from '../../tree/order';
import type { Scheme } from '../../tree/rules';
import { type Run, withRank } from '../../tree/run';

const blackHeight = (tree: Tree): number => (tree === null ? 0 : tree.run.rank >> 1);
const isRed = (tree: Tree): boolean => tree !== null && (tree.run.rank & 1) === 1;

function paint(weights: Order, red: boolean, left: Tree, run: Run, right: Tree): Node {
  return createNode(weights, left, withRank(run, 2 * blackHeight(left) + (red ? 1 : 2)), right);
}

function blackened(weights: Order, tree: Tree): Tree {
  return tree !== null && isRed(tree) ? paint(weights, false, tree.left, tree.run, tree.right) : tree;
}

/** Hangs a red node on the taller tree's inner edge. The result may be red with a red child, for its parent to mend. */
function hang(weights: Order, left: Tree, run: Run, right: Tree): Node {
  if (left !== null && (isRed(left) || blackHeight(left) > blackHeight(right))) {
    const child = hang(weights, left.right, run, right);
    if (isRed(left) || !isRed(child) || !isRed(child.right))
      return paint(weights, isRed(left), left.left, left.run, child);
    const lowered = paint(weights, false, left.left, left.run, child.left);
    return paint(weights, true, lowered, child.run, blackened(weights, child.right));
  }
  if (right !== null && (isRed(right) || blackHeight(right) > blackHeight(left))) {
    const child = hang(weights, left, run, right.left);
    if (isRed(right) || !isRed(child) || !isRed(child.left)) {
      return paint(weights, isRed(right), child, right.run, right.right);
    }
    const lowered = paint(weights, false, child.right, right.run, right.right);
    return paint(weights, true, blackened(weights, child.left), child.run, lowered);
  }
  return paint(weights, true, left, run, right);
}

function join(weights: Order, left: Tree, run: Run, right: Tree): Node {
  if (blackHeight(left) === blackHeight(right)) {
    // Staying black where it can keeps the run's rank, which ends the rebalancing of the path above.
    const red = !isRed(left) && !isRed(right) && run.rank !== 2 * blackHeight(left) + 2;
    return paint(weights, red, left, run, right);
  }
  return hang(weights, blackened(weights, left), run, blackened(weights, right));
}

function holds(node: Node): boolean {
  const below = blackHeight(node.left);
  if (below !== blackHeight(node.right)) return false;
  return isRed(node)
    ? blackHeight(node) === below && !isRed(node.left) && !isRed(node.right)
    : blackHeight(node) === below + 1;
}

const scheme: Scheme = { name: 'redBlack', join, holds, ranksSuffice: true };

/** Red-black balancing: O(log n) in the worst case, with trees at most 2·log2(nodes + 1) + 1 high. */
export const redBlack: Balance = scheme;
