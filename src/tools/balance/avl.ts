/** AVL trees. A node's rank is its height, and the heights of its children differ by at most one. */

import type { Balance } from '../../base/types';
import type { Node, Tree } from '../../tree/node';
import type { Order } from '../../tree/order';
import type { Scheme } from '../../tree/rules';
import type { Run } from '../../tree/run';
import { cachedHeight, knowsItsHeight, nodeWithHeight } from './height';

/** A node of children whose heights differ by at most two, rotated if they differ by two. */
function rotated(weights: Order, left: Tree, run: Run, right: Tree): Node {
  const node = (a: Tree, middle: Run, b: Tree): Node => nodeWithHeight(weights, a, middle, b);
  if (left !== null && cachedHeight(left) > cachedHeight(right) + 1) {
    const inner = left.right;
    if (inner === null || cachedHeight(inner) <= cachedHeight(left.left)) {
      return node(left.left, left.run, node(inner, run, right));
    }
    return node(node(left.left, left.run, inner.left), inner.run, node(inner.right, run, right));
  }
  if (right !== null && cachedHeight(right) > cachedHeight(left) + 1) {
    const inner = right.left;
    if (inner === null || cachedHeight(inner) <= cachedHeight(right.right)) {
      return node(node(left, run, inner), right.run, right.right);
    }
    return node(node(left, run, inner.left), inner.run, node(inner.right, right.run, right.right));
  }
  return node(left, run, right);
}

function join(weights: Order, left: Tree, run: Run, right: Tree): Node {
  if (left !== null && cachedHeight(left) > cachedHeight(right) + 1) {
    return rotated(weights, left.left, left.run, join(weights, left.right, run, right));
  }
  if (right !== null && cachedHeight(right) > cachedHeight(left) + 1) {
    return rotated(weights, join(weights, left, run, right.left), right.run, right.right);
  }
  return nodeWithHeight(weights, left, run, right);
}

const scheme: Scheme = {
  name: 'avl',
  join,
  holds: (node) => knowsItsHeight(node) && Math.abs(cachedHeight(node.left) - cachedHeight(node.right)) <= 1,
  ranksSuffice: true,
};

/** AVL balancing: O(log n) in the worst case, and the lowest trees, at most 1.45·log2(nodes + 2) high. */
export const avl: Balance = scheme;
