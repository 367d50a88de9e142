/**
 * Splay trees with a ceiling. A node's rank is its height. Any shape is allowed until a subtree grows too tall for
 * its size, and then its middle node is lifted to its top.
 */
import { refuse } from '../../base/arguments';
import type { Balance, Treap } from '../../base/types';
import { rulesOf } from '../../handle/options';
import type { Handle } from '../../handle/types';
import { type Node, sizeOf, type Tree } from '../../tree/node';
import { checkKey, type Order } from '../../tree/order';
import { locate } from '../../tree/read/search';
import { nextRoot, treeOf } from '../../tree/root';
import type { Scheme } from '../../tree/rules';
import type { Run } from '../../tree/run';
import { cachedHeight, knowsItsHeight, nodeWithHeight } from './height';

type Parts = readonly [left: Tree, run: Run, right: Tree];

/** Halving the size lowers this by two: one level for the lifted node, and one for a top that was splayed. */
const ceilingFor = (size: number): number => 2 * (32 - Math.clz32(size)) + 2;

function join(weights: Order, left: Tree, run: Run, right: Tree): Node {
  const node = nodeWithHeight(weights, left, run, right);
  if (cachedHeight(node) <= ceilingFor(node.size)) return node;
  return nodeWithHeight(weights, ...lift(weights, node, node.size >>> 1));
}

/** Negative when the entry at `index` is left of the node's run, positive when right of it, else zero. */
function sideOf(node: Node, index: number): number {
  if (index < sizeOf(node.left)) return -1;
  return index < node.size - sizeOf(node.right) ? 0 : 1;
}

/** The tree's parts once the node of entry `index` is on top. Two steps to one side rotate as a pair. */
function lift(weights: Order, node: Node, index: number): Parts {
  const side = sideOf(node, index);
  if (side === 0) return [node.left, node.run, node.right];
  if (side < 0) {
    const child = node.left as Node;
    const twice = sideOf(child, index) < 0;
    const [left, run, right] = lift(weights, twice ? (child.left as Node) : child, index);
    if (!twice) return [left, run, join(weights, right, node.run, node.right)];
    return [left, run, join(weights, right, child.run, join(weights, child.right, node.run, node.right))];
  }
  const child = node.right as Node;
  const next = sideOf(child, index - (node.size - child.size)) > 0 ? (child.right as Node) : child;
  const [left, run, right] = lift(weights, next, index - (node.size - next.size));
  if (next === child) return [join(weights, node.left, node.run, left), run, right];
  return [join(weights, join(weights, node.left, node.run, child.left), child.run, left), run, right];
}

const scheme: Scheme = {
  name: 'splay',
  join,
  holds: (node) => knowsItsHeight(node) && cachedHeight(node) <= ceilingFor(node.size) + 1,
  ranksSuffice: false,
};

/**
 * Splay balancing, for skewed reads: see `splayTo`. Height stays under 2·log2(n) + 6, so every read is O(log n).
 * Edits are amortised, and that bound does not survive editing old versions again.
 */
export const splay: Balance = scheme;

/**
 * A root with the same entries and `key`'s node on top, so that it and its neighbours are found sooner. Gives the
 * same root if the key is missing or already there. Amortised O(log n). The Handle must use `splay`.
 */
export function splayTo<K, V, W>(handle: Handle<K, V, W>, root: Treap<K, V, W>, key: K): Treap<K, V, W> {
  if (handle?.balance?.name !== 'splay') refuse("The Handle's balance", 'splay', handle?.balance?.name);
  const { keys, weights } = rulesOf(handle);
  const tree = treeOf(root);
  checkKey(keys, key);
  const index = locate(keys, tree, key);
  if (tree === null || index < 0 || sideOf(tree, index) === 0) return root;
  const [left, run, right] = lift(weights, tree, index);
  // A child may itself be a former top, one level over the ceiling.
  const lowered = (child: Tree): Tree => child && join(weights, child.left, child.run, child.right);
  return nextRoot(root, tree, nodeWithHeight(weights, lowered(left), run, lowered(right))) as Treap<K, V, W>;
}
