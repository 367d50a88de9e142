/** For the schemes that keep a node's height as its rank. */
import { createNode, type Node, type Tree } from '../../tree/node';
import type { Order } from '../../tree/order';
import { type Run, withRank } from '../../tree/run';

export const cachedHeight = (tree: Tree): number => (tree === null ? 0 : tree.run.rank);

const heightOver = (left: Tree, right: Tree): number => 1 + Math.max(cachedHeight(left), cachedHeight(right));

export function nodeWithHeight(weights: Order, left: Tree, run: Run, right: Tree): Node {
  return createNode(weights, left, withRank(run, heightOver(left, right)), right);
}

export const knowsItsHeight = (node: Node): boolean => cachedHeight(node) === heightOver(node.left, node.right);
