/** Turns groups, ranges of sort keys and windows into spans of indexes. */
import { checkCount, checkInteger, refuse } from '../../base/arguments';
import type { Range } from '../../base/types';
import { sizeOf, type Tree } from '../../tree/node';
import { RANGE_FIELDS, type Span } from '../../tree/read/range';
import type { Row } from './rows';
import type { Sorting } from './sort-keys';
import type { WindowOptions } from './types';

/** A span of a tree. */
export interface Stretch extends Span {
  readonly tree: Tree;
}

export const WINDOW_FIELDS = /* @__PURE__ */ RANGE_FIELDS.concat('offset', 'limit');

export const wholeOf = (tree: Tree): Stretch => ({ tree, from: 0, to: sizeOf(tree) });

/** The index of the first row of a stretch that is not `before`, where all that are come first. */
export function edgeOf({ tree, from, to }: Stretch, before: (row: Row) => boolean): number {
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

/** The rows of a stretch for which `side` is 0, where it is negative for the earlier ones and positive for the later. */
export function tiesOf(stretch: Stretch, side: (row: Row) => number): Stretch {
  const from = edgeOf(stretch, (row) => side(row) < 0);
  return { tree: stretch.tree, from, to: edgeOf(stretch, (row) => side(row) <= 0) };
}

/** The part of a stretch whose sort keys are in a range. */
export function narrow({ settle, compare }: Sorting, stretch: Stretch, range: Range): Stretch {
  const { gt, gte, lt, lte, prefix } = range;
  function tiesWith(bound: unknown): Stretch {
    const key = settle(bound);
    return tiesOf(stretch, (row) => compare(row.sortKey, key));
  }
  let { from, to } = stretch;
  if (prefix !== undefined) {
    const parts = Array.isArray(prefix) ? (settle(prefix) as unknown[]) : refuse('prefix', 'an array', prefix);
    // Each sort key meets the prefix with its own tail, so that a comparator sees only whole tuples.
    const completed = (key: unknown): unknown => (Array.isArray(key) ? [...parts, ...key.slice(parts.length)] : parts);
    ({ from, to } = tiesOf(stretch, ({ sortKey }) => compare(sortKey, completed(sortKey))));
  }
  if (gt !== undefined) from = Math.max(from, tiesWith(gt).to);
  if (gte !== undefined) from = Math.max(from, tiesWith(gte).from);
  if (lt !== undefined) to = Math.min(to, tiesWith(lt).from);
  if (lte !== undefined) to = Math.min(to, tiesWith(lte).to);
  return { tree: stretch.tree, from, to: Math.max(from, to) };
}

/** What `offset` and `limit` leave of a stretch. In `reverse`, they count from its end. */
export function windowOf({ tree, from, to }: Stretch, window: WindowOptions<unknown>, reverse = false): Stretch {
  const { offset = 0, limit = Infinity } = window;
  const skipped = Math.min(checkInteger('offset', offset, 0), to - from);
  const count = Math.min(checkCount('limit', limit), to - from - skipped);
  const start = reverse ? to - skipped - count : from + skipped;
  return { tree, from: start, to: start + count };
}
