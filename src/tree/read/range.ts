/** Turns bounds on keys into bounds on indexes, after which a range needs no more comparisons. */
import { checkFields, refuse } from '../../base/arguments';
import type { Range } from '../../base/types';
import { sizeOf, type Tree } from '../node';
import { checkKey, compare, createOrder, type Order } from '../order';
import { countBelow, countThrough } from './search';

/** The entries from index `from` up to, and without, index `to`. */
export interface Span {
  readonly from: number;
  readonly to: number;
}

export const RANGE_FIELDS = ['gt', 'gte', 'lt', 'lte', 'prefix'];

/**
 * The index at which the keys that start with `prefix` begin (side -1) or end (side 1). Each key is compared with the
 * prefix and its own tail, so that a comparator sees only whole tuples.
 */
function edgeOfPrefix(order: Order, tree: Tree, prefix: readonly unknown[], side: -1 | 1): number {
  const edge = {};
  const edgeTo = (key: unknown): number =>
    compare(order, Array.isArray(key) ? [...prefix, ...key.slice(prefix.length)] : prefix, key) || side;
  return countBelow(
    createOrder((a, b) => (a === edge ? edgeTo(b) : -edgeTo(a))),
    tree,
    edge,
  );
}

function boundOf(order: Order, tree: Tree, key: unknown, count: typeof countBelow, open: number): number {
  if (key === undefined) return open;
  checkKey(order, key);
  return count(order, tree, key);
}

export function spanOf<K>(order: Order, tree: Tree, range: Range<K> = {}, fields = RANGE_FIELDS): Span {
  const { gt, gte, lt, lte, prefix } = checkFields('A range', range, fields);
  const size = sizeOf(tree);
  let from = Math.max(boundOf(order, tree, gt, countThrough, 0), boundOf(order, tree, gte, countBelow, 0));
  let to = Math.min(boundOf(order, tree, lt, countBelow, size), boundOf(order, tree, lte, countThrough, size));
  if (prefix !== undefined) {
    if (!Array.isArray(prefix)) refuse('prefix', 'an array', prefix);
    from = Math.max(from, edgeOfPrefix(order, tree, prefix, -1));
    to = Math.min(to, edgeOfPrefix(order, tree, prefix, 1));
  }
  return { from, to: Math.max(from, to) };
}
