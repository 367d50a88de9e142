import { checkFields, checkHandle, checkInteger } from '../../base/arguments';
import { Sequence } from '../../base/sequence';
import type { Comparator, Entry } from '../../base/types';
import type { Handle } from '../../handle/types';
import { RANGE_FIELDS } from '../../tree/read/range';
import type { AnyRoot } from '../../tree/root';
import { createIndexes } from './indexes/catch-up';
import { type AnyViewOptions, createPlan, entryOf, type Row } from './indexes/rows';
import { Filter } from './select/filter';
import { checkGroups, count, getRow, groupSizes, indexOfKey, type Query, select } from './select/query';
import { boundsOf } from './select/range';
import { findRow, scanRows, WINDOW_FIELDS, windowOf } from './select/selection';
import { rowAt } from './select/spans';
import type {
  ChainableGroupedView,
  ChainableView,
  CollatedViewOptions,
  MinMax,
  SortKey,
  View,
  ViewOptions,
  ViewScanOptions,
} from './types';

export type AnyView = ChainableView<unknown, unknown, unknown, unknown>;
export type AnyGroupedView = ChainableGroupedView<unknown, unknown, unknown, unknown, unknown>;

/** The field of a view through which a total finds its rows. */
export const QUERY = /* @__PURE__ */ Symbol('query');

const PAGE_FIELDS = /* @__PURE__ */ RANGE_FIELDS.concat('reverse');
const SCAN_FIELDS = /* @__PURE__ */ WINDOW_FIELDS.concat('reverse');

function readsOf(query: Query): View<unknown, unknown, unknown, unknown> {
  function scan<T>(root: AnyRoot, options: ViewScanOptions<unknown> = {}, pick: (row: Row) => T): IterableIterator<T> {
    const { reverse = false } = checkFields('options', options, SCAN_FIELDS);
    const rows = windowOf(select(query, root, options), options, reverse);
    return new Sequence(() => scanRows(rows, reverse, pick));
  }

  return {
    size: (root) => count(query, root),
    count: (root, range) =>
      count(query, root, range === undefined ? range : checkFields('A range', range, RANGE_FIELDS)),
    has: (root, key) => getRow(query, root, key) !== undefined,
    getEntry(root, key) {
      const row = getRow(query, root, key);
      return row && entryOf(row);
    },
    indexOf: (root, key) => indexOfKey(query, root, key),
    at(root, index) {
      const rows = select(query, root);
      const found = checkInteger('index', index) < 0 ? findRow(rows, -1 - index, true) : findRow(rows, index);
      return found < 0 ? undefined : entryOf(rowAt(rows.tree, found));
    },
    page(root, offset, limit, options = {}) {
      const { reverse = false } = checkFields('options', options, PAGE_FIELDS);
      const rows = windowOf(select(query, root, options), { offset, limit }, reverse);
      const page: Entry[] = [];
      for (const entry of scanRows(rows, reverse, entryOf)) page.push(entry);
      return page;
    },
    entries: (root, options) => scan(root, options, entryOf),
    keys: (root, options) => scan(root, options, ({ key }) => key),
    values: (root, options) => scan(root, options, ({ value }) => value),
  };
}

function viewOf(query: Query): AnyView {
  const { plan, ranges } = query;
  const groups = query.group === undefined && {
    groups: (root: AnyRoot) => groupSizes(query, root).map(({ group }) => group),
    groupSizes: (root: AnyRoot) => groupSizes(query, root),
    group: (group: unknown) => viewOf({ ...query, group: checkGroups(plan).grouping.normalize(group) }),
  };
  const narrowing = {
    [QUERY]: query,
    filter: (predicate: (entry: Entry) => unknown) => viewOf({ ...query, filter: new Filter(predicate, query.filter) }),
    range: (given: MinMax<unknown>) => viewOf({ ...query, ranges: [...ranges, boundsOf(plan.sorting, given)] }),
  };
  return Object.freeze(Object.assign(readsOf(query), narrowing, groups));
}

/** A view of the roots whose keys are in this order. */
export function createViewBy(compareKeys: Comparator<unknown>, options: AnyViewOptions): AnyGroupedView {
  const plan = createPlan(compareKeys, options);
  const query = { plan, indexes: createIndexes(plan), group: undefined, ranges: [], filter: undefined };
  return viewOf(query) as AnyGroupedView;
}

/**
 * Makes a view: the entries of a root that pass `where`, ordered by `sortBy` and then by key, in groups. O(1).
 * The first read of a root is O(n log n), and that of a version d edits from one already read is O(d log n).
 * @example
 * const open = createView(tasks, { where: ({ value }) => !value.done, sortBy: ({ value }) => value.due });
 * open.page(root, 0, 50);
 */
export function createView<K, V, W, S extends SortKey = K & SortKey, G extends SortKey = never>(
  handle: Handle<K, V, W>,
  options?: ViewOptions<K, V, W, S, G>,
): ChainableGroupedView<K, V, W, S, G>;
/** Makes a view whose sort keys are not all strings, with a collator's `compare` for those that are. O(1). */
export function createView<K, V, W, S extends SortKey, G extends SortKey = never>(
  handle: Handle<K, V, W>,
  options: CollatedViewOptions<K, V, W, S, G>,
): ChainableGroupedView<K, V, W, S, G>;
export function createView(handle: object, options: object = {}): object {
  return createViewBy(checkHandle(handle as Handle).compareKeys, options);
}
