import { checkIterable } from '../../base/arguments';
import type { Treap } from '../../base/types';
import type { Node, Tree } from '../../tree/node';
import { treeOf } from '../../tree/root';

/** Counts of nodes over a set of versions. */
export interface Sharing {
  /** How many there would be if no version shared any. */
  readonly total: number;
  /** How many there are. */
  readonly distinct: number;
  /** How many belong to more than one version. */
  readonly shared: number;
}

/** The nodes that belong to more than one of `trees`, and for every node the number of nodes in its subtree. */
export function survey(trees: readonly Tree[]): { shared: Set<Node>; counts: Map<Node, number> } {
  const counts = new Map<Node, number>();
  const shared = new Set<Node>();

  function share(tree: Tree): void {
    if (tree === null || shared.has(tree)) return;
    shared.add(tree);
    share(tree.left);
    share(tree.right);
  }

  function count(tree: Tree): number {
    if (tree === null) return 0;
    if (counts.has(tree)) share(tree);
    else counts.set(tree, 1 + count(tree.left) + count(tree.right));
    return counts.get(tree) as number;
  }

  trees.forEach(count);
  return { shared, counts };
}

/** How many nodes a set of versions shares. O(distinct nodes). */
export function sharing(roots: Iterable<Treap<unknown, unknown, unknown>>): Sharing {
  const trees = Array.from(checkIterable('roots', roots), treeOf);
  const { shared, counts } = survey(trees);
  const total = trees.reduce((sum, tree) => sum + (tree === null ? 0 : (counts.get(tree) as number)), 0);
  return { total, distinct: counts.size, shared: shared.size };
}
