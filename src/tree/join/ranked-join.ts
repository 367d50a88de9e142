/** The treap's balancing, for any kind of node whose run has a rank: keyed trees, lists and texts all use it. */
import { drawRank } from './rank';

interface Ranked<N> {
  readonly left: N | null;
  readonly right: N | null;
  readonly run: { readonly rank: number };
  readonly size: number;
}

/** Makes a node of two trees and the run between them. `context` is whatever that takes. */
type Combine<C, N extends Ranked<N>> = (context: C, left: N | null, run: N['run'], right: N | null) => N;

const rankOf = (tree: Ranked<unknown> | null): number => (tree === null ? -1 : tree.run.rank);

/** The treap's invariant. */
export const outranksChildren = <N extends Ranked<N>>(node: N): boolean =>
  node.run.rank > Math.max(rankOf(node.left), rankOf(node.right));

/** A `join` that keeps the invariant, from a constructor that knows nothing of it. */
export function createRankedJoin<C, N extends Ranked<N>>(
  createNode: Combine<C, N>,
  withRank: (run: N['run'], rank: number, context: C) => N['run'],
): Combine<C, N> {
  return function join(context, left, run, right): N {
    const highest = Math.max(rankOf(left), rankOf(right));
    if (run.rank > highest) return createNode(context, left, run, right);
    if (run.rank === highest) {
      // Trees built alike have equal ranks, and merging many would chain them. So a tie draws again.
      const rank = drawRank(drawRank(run.rank, left?.size ?? 0), right?.size ?? 0);
      return join(context, left, withRank(run, rank, context), right);
    }
    if (left !== null && left.run.rank === highest) {
      return join(context, left.left, left.run, join(context, left.right, run, right));
    }
    const top = right as N;
    return join(context, join(context, left, run, top.left), top.run, top.right);
  };
}
