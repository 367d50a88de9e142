/** Finds the spans of an index in which a group or some sort keys lie. */
import { refuse } from '../../../base/arguments';
import type { Entry, Range } from '../../../base/types';
import { sizeOf, type Tree } from '../../../tree/node';
import type { Span } from '../../../tree/read/range';
import { entryAtIndex } from '../../../tree/read/search';
import type { Row } from '../indexes/rows';
import type { Sorting } from '../order/sort-keys';
import type { Tuple } from '../order/tuples';

export const wholeOf = (tree: Tree): Span => ({ from: 0, to: sizeOf(tree) });

export const rowAt = (tree: Tree, index: number): Row => (entryAtIndex(tree, index) as Entry).key as Row;

/** What two lists of spans have in common. All three are in order, and the result has no empty span. */
export function intersect(first: readonly Span[], second: readonly Span[]): Span[] {
  const common: Span[] = [];
  for (const a of first) {
    for (const b of second) {
      const span = { from: Math.max(a.from, b.from), to: Math.min(a.to, b.to) };
      if (span.from < span.to) common.push(span);
    }
  }
  return common;
}

/** The index of the first row of a span that is not `before`, where all that are come first. */
export function edgeOf(tree: Tree, { from, to }: Span, before: (row: Row) => boolean): number {
  const isBefore = (row: unknown, index: number): boolean => index < from || (index < to && before(row as Row));
  let rows: readonly unknown[] = [];
  let start = 0;
  for (let node = tree, skipped = 0; node !== null; ) {
    const first = skipped + sizeOf(node.left);
    if (isBefore(node.low, first)) {
      rows = node.run.keys;
      start = first;
      skipped = first + rows.length;
      node = node.right;
    } else {
      node = node.left;
    }
  }
  let low = 0;
  for (let high = rows.length; low < high; ) {
    const middle = (low + high) >>> 1;
    if (isBefore(rows[middle], start + middle)) low = middle + 1;
    else high = middle;
  }
  return start + low;
}

/** The rows of a span for which `side` is 0, where it is negative for the earlier ones and positive for the later. */
export function tiesOf(tree: Tree, span: Span, side: (row: Row) => number): Span {
  return { from: edgeOf(tree, span, (row) => side(row) < 0), to: edgeOf(tree, span, (row) => side(row) <= 0) };
}

/** A tuple with other first parts. Comparing the two shows a comparator only whole tuples. */
export const withPrefix = (key: Tuple, prefix: Tuple): Tuple => [...prefix, ...key.slice(prefix.length)];

/** The part of a span that is within `gt`, `gte`, `lt`, `lte` and `prefix`, which follow the view's order. */
export function spanWithin({ normalize, compare }: Sorting, tree: Tree, span: Span, range: Range): Span {
  const { gt, gte, lt, lte, prefix } = range;
  function tiesWith(bound: unknown): Span {
    const key = normalize(bound);
    return tiesOf(tree, span, (row) => compare(row.sortKey, key));
  }
  let { from, to } = span;
  if (prefix !== undefined) {
    const parts = Array.isArray(prefix) ? (normalize(prefix) as Tuple) : refuse('prefix', 'an array', prefix);
    const side = ({ sortKey }: Row): number =>
      compare(sortKey, Array.isArray(sortKey) ? withPrefix(sortKey, parts) : parts);
    ({ from, to } = tiesOf(tree, span, side));
  }
  if (gt !== undefined) from = Math.max(from, tiesWith(gt).to);
  if (gte !== undefined) from = Math.max(from, tiesWith(gte).from);
  if (lt !== undefined) to = Math.min(to, tiesWith(lt).from);
  if (lte !== undefined) to = Math.min(to, tiesWith(lte).to);
  return { from, to: Math.max(from, to) };
}
