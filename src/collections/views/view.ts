import { checkFields, checkHandle, checkInteger, refuse } from '../../base/arguments';
import { Sequence } from '../../base/sequence';
import type { Entry, Range } from '../../base/types';
import type { Handle } from '../../handle/types';
import type { Tree } from '../../tree/node';
import { RANGE_FIELDS } from '../../tree/read/range';
import { Scan } from '../../tree/read/scan';
import { entryAtIndex, findValue, locate } from '../../tree/read/search';
import type { AnyRoot } from '../../tree/root';
import { type Follower, follow } from './follow';
import type { RowIndex } from './row-index';
import { type AnyViewOptions, createPlan, entryOf, type Plan, type Row } from './rows';
import { edgeOf, narrow, type Stretch, tiesOf, WINDOW_FIELDS, wholeOf, windowOf } from './spans';
import type { CollatedViewOptions, GroupedView, GroupSize, SortKey, View, ViewOptions, ViewScanOptions } from './types';

type AnyView = View<unknown, unknown, unknown, unknown>;
type AnyScanOptions = ViewScanOptions<unknown>;

/** The field of a view through which a total finds its rows. */
export const STRETCH = /* @__PURE__ */ Symbol('stretch');

export interface ViewInternals {
  readonly [STRETCH]: (root: AnyRoot, range: Range) => Stretch;
}

const PAGE_FIELDS = /* @__PURE__ */ RANGE_FIELDS.concat('reverse');
const SCAN_FIELDS = /* @__PURE__ */ WINDOW_FIELDS.concat('reverse');

class RowScan<T> extends Scan {
  private readonly pick: (row: Row) => T;

  constructor(plan: Plan, { tree, from, to }: Stretch, reverse: boolean | undefined, pick: (row: Row) => T) {
    super(plan.sorted.weights, tree, from, to, reverse);
    this.pick = pick;
  }

  next(): IteratorResult<T> {
    const index = this.advance();
    return {
      done: index < 0,
      value: index < 0 ? undefined : this.pick(this.run.keys[index] as Row),
    } as IteratorResult<T>;
  }
}

const rowAt = ({ tree }: Stretch, index: number): Row => (entryAtIndex(tree, index) as Entry).key as Row;

/** The methods that read all of the rows, or those of one settled `group`. */
function viewOf(plan: Plan, follower: Follower, group?: unknown): AnyView & ViewInternals {
  const order = group === undefined ? 'sorted' : 'grouped';
  const indexAt = (root: AnyRoot): RowIndex => follower(root, order);
  const side = (row: Row): number => plan.grouping.compare(row.group, group);
  const rowsOf = (index: RowIndex): Stretch =>
    group === undefined ? wholeOf(index.sorted) : tiesOf(wholeOf(index.grouped as Tree), side);
  const stretchOf = (root: AnyRoot, range: Range): Stretch => narrow(plan.sorting, rowsOf(indexAt(root)), range);

  function findRow(index: RowIndex, key: unknown): Row | undefined {
    const row = findValue(plan.byKey.keys, index.byKey, key) as Row | undefined;
    return row !== undefined && (group === undefined || side(row) === 0) ? row : undefined;
  }

  function count(root: AnyRoot, range: Range = {}): number {
    const { from, to } = stretchOf(root, checkFields('A range', range, RANGE_FIELDS));
    return to - from;
  }

  function scan<T>(root: AnyRoot, options: AnyScanOptions = {}, pick: (row: Row) => T): IterableIterator<T> {
    const { reverse } = checkFields('options', options, SCAN_FIELDS);
    const stretch = windowOf(stretchOf(root, options), options, reverse);
    return new Sequence(() => new RowScan(plan, stretch, reverse, pick));
  }

  return {
    [STRETCH]: stretchOf,
    size: (root) => count(root),
    count,
    has: (root, key) => findRow(indexAt(root), key) !== undefined,
    getEntry(root, key) {
      const row = findRow(indexAt(root), key);
      return row && entryOf(row);
    },
    indexOf(root, key) {
      const index = indexAt(root);
      const row = findRow(index, key);
      if (row === undefined) return -1;
      const { tree, from } = rowsOf(index);
      return Math.max(-1, locate(plan[order].keys, tree, row) - from);
    },
    at(root, index) {
      const rows = rowsOf(indexAt(root));
      const place = (checkInteger('index', index) < 0 ? rows.to : rows.from) + index;
      return place >= rows.from && place < rows.to ? entryOf(rowAt(rows, place)) : undefined;
    },
    page(root, offset, limit, options = {}) {
      const { reverse } = checkFields('options', options, PAGE_FIELDS);
      const { tree, from, to } = windowOf(stretchOf(root, options), { offset, limit }, reverse);
      const rows = new Scan(plan.sorted.weights, tree, from, to, reverse);
      const page: Entry[] = [];
      for (let i = rows.advance(); i >= 0; i = rows.advance()) page.push(entryOf(rows.run.keys[i] as Row));
      return page;
    },
    entries: (root, options) => scan(root, options, entryOf),
    keys: (root, options) => scan(root, options, ({ key }) => key),
    values: (root, options) => scan(root, options, ({ value }) => value),
  };
}

function listGroups(plan: Plan, index: RowIndex): GroupSize<unknown>[] {
  const { settle, compare } = plan.grouping;
  const all = wholeOf(index.grouped as Tree);
  const sizes: GroupSize<unknown>[] = [];
  for (let from = 0; from < all.to; ) {
    const { group } = rowAt(all, from);
    const to = edgeOf({ ...all, from: from + 1 }, (row) => compare(row.group, group) <= 0);
    // Settling again copies a Date or a tuple, which the caller may then change.
    sizes.push({ group: settle(group), size: to - from });
    from = to;
  }
  return sizes;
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
): GroupedView<K, V, W, S, G>;
/** Makes a view whose sort key is a tuple, with a collator's `compare` for the strings in it. O(1). */
export function createView<K, V, W, S extends readonly unknown[] | [], G extends SortKey = never>(
  handle: Handle<K, V, W>,
  options: CollatedViewOptions<K, V, W, S, G>,
): GroupedView<K, V, W, S, G>;
export function createView(handle: object, given: object = {}): object {
  const options: AnyViewOptions = given;
  const plan = createPlan(checkHandle(handle as Handle).compareKeys, options);
  const follower = follow(plan);
  const { groupBy } = options;
  const withGroups = (): Plan => (groupBy ? plan : refuse('groupBy', 'given to a view whose groups are read', groupBy));
  const groupSizes = (root: AnyRoot): GroupSize<unknown>[] => listGroups(withGroups(), follower(root, 'grouped'));
  return Object.freeze({
    ...viewOf(plan, follower),
    groups: (root: AnyRoot) => groupSizes(root).map(({ group }) => group),
    groupSizes,
    group: (group: unknown) => Object.freeze(viewOf(plan, follower, withGroups().grouping.settle(group))),
  });
}
