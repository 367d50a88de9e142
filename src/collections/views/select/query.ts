/** What a chain of `group`, `range` and `filter` asks of a view's index, and the rows that it comes to in one version. */
import { refuse } from '../../../base/arguments';
import type { Range } from '../../../base/types';
import type { Tree } from '../../../tree/node';
import type { Span } from '../../../tree/read/range';
import { find, locate } from '../../../tree/read/search';
import type { AnyRoot } from '../../../tree/root';
import { valueAt } from '../../../tree/run';
import type { Indexes } from '../indexes/catch-up';
import type { RowIndex } from '../indexes/row-index';
import { membersOf, type Plan, type Row } from '../indexes/rows';
import type { GroupSize } from '../types';
import type { Filter } from './filter';
import { type Bounds, checkBounds, spansBetween } from './range';
import { clip, countRows, type Selection } from './selection';
import { edgeOf, intersect, rowAt, spanWithin, tiesOf, wholeOf } from './spans';

export interface Query {
  readonly plan: Plan;
  readonly indexes: Indexes;
  /** A normalized group, or `undefined` for the rows of all groups. */
  readonly group: unknown;
  readonly ranges: readonly Bounds[];
  readonly filter: Filter | undefined;
}

export const checkGroups = (plan: Plan): Plan =>
  plan.hasGroups ? plan : refuse('groupBy', 'given to a view whose groups are read', undefined);

function selectWithin({ plan, ranges, filter }: Query, index: RowIndex, tree: Tree, span: Span): Selection {
  let spans = [span];
  for (const bounds of ranges) {
    checkBounds(plan.sorting, index.sorted, bounds);
    spans = intersect(spans, spansBetween(plan.sorting, tree, span, bounds));
  }
  return { tree, spans, filter };
}

/** The rows of a query, or those of them that are within the bounds of one read. */
export function select(query: Query, root: AnyRoot, range: Range = {}): Selection {
  const { plan, indexes, group } = query;
  const index = indexes.rowsOf(root);
  const tree = group === undefined ? index.sorted : indexes.groupsOf(index);
  const all = wholeOf(tree);
  const span = group === undefined ? all : tiesOf(tree, all, (row) => plan.grouping.compare(row.group, group));
  return selectWithin(query, index, tree, spanWithin(plan.sorting, tree, span, range));
}

/** The number of rows of a query, or of those within the bounds of one read. */
export function count(query: Query, root: AnyRoot, range?: Range): number {
  const { indexes, group, ranges, filter } = query;
  if (group !== undefined || ranges.length > 0 || range !== undefined) return countRows(select(query, root, range));
  // Any order will do. That of the keys is how rows tend to lie in memory, and a filter runs several times faster in it.
  const tree = indexes.rowsOf(root).byKey;
  return countRows({ tree, spans: [wholeOf(tree)], filter });
}

/** The row of a key in the query's group, whatever its ranges and filter say. */
function rowOfKey({ plan, indexes, group }: Query, root: AnyRoot, key: unknown): Row | undefined {
  const row = find(plan.byKey.keys, indexes.rowsOf(root).byKey, key, valueAt) as Row | undefined;
  return group === undefined ? row : membersOf(row).find((member) => plan.grouping.compare(member.group, group) === 0);
}

/** The index of a row in the selection's tree, or -1 if it is not selected. */
function locateIn(selection: Selection, { plan, group }: Query, row: Row): number {
  const index = locate(plan[group === undefined ? 'sorted' : 'grouped'].keys, selection.tree, row);
  return countRows(clip(selection, index, index + 1)) === 1 ? index : -1;
}

export function getRow(query: Query, root: AnyRoot, key: unknown): Row | undefined {
  const row = rowOfKey(query, root, key);
  if (row === undefined || (query.ranges.length === 0 && query.filter === undefined)) return row;
  return locateIn(select(query, root), query, row) < 0 ? undefined : row;
}

export function indexOfKey(query: Query, root: AnyRoot, key: unknown): number {
  const row = rowOfKey(query, root, key);
  if (row === undefined) return -1;
  const selection = select(query, root);
  const index = locateIn(selection, query, row);
  return index < 0 ? -1 : countRows(clip(selection, 0, index));
}

export function groupSizes(query: Query, root: AnyRoot): GroupSize<unknown>[] {
  const { normalize, compare } = checkGroups(query.plan).grouping;
  const index = query.indexes.rowsOf(root);
  const tree = query.indexes.groupsOf(index);
  const end = wholeOf(tree).to;
  const sizes: GroupSize<unknown>[] = [];
  for (let from = 0; from < end; ) {
    const { group } = rowAt(tree, from);
    const to = edgeOf(tree, { from: from + 1, to: end }, (row) => compare(row.group, group) <= 0);
    const size = countRows(selectWithin(query, index, tree, { from, to }));
    // Normalizing again copies a Date or a tuple, which the caller may then change.
    if (size > 0) sizes.push({ group: normalize(group), size });
    from = to;
  }
  return sizes;
}
