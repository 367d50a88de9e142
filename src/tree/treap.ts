import { createNode, type Node, sizeOf, type Tree } from './node';
import type { Order } from './order';
import { drawRank } from './rank';
import type { Scheme } from './rules';
import { type Run, withRank } from './run';

const rankOf = (tree: Tree): number => (tree === null ? -1 : tree.run.rank);

function join(weights: Order, left: Tree, run: Run, right: Tree): Node {
  const highest = Math.max(rankOf(left), rankOf(right));
  if (run.rank > highest) return createNode(weights, left, run, right);
  if (run.rank === highest) {
    // Trees built alike have equal ranks, and merging many would chain them. So a tie draws again.
    const rank = drawRank(drawRank(run.rank, sizeOf(left)), sizeOf(right));
    return join(weights, left, withRank(run, rank), right);
  }
  if (left !== null && left.run.rank === highest) {
    return join(weights, left.left, left.run, join(weights, left.right, run, right));
  }
  const top = right as Node;
  return join(weights, join(weights, left, run, top.left), top.run, top.right);
}

/** The default scheme: every node outranks its children. */
export const treap: Scheme = {
  name: 'treap',
  join,
  holds: (node) => node.run.rank > Math.max(rankOf(node.left), rankOf(node.right)),
  ranksSuffice: true,
};
