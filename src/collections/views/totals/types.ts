import type { Bound, Narrowing, Nulled, WindowOptions } from '../types';

/** The options of `createTotal`. A sum of bigints needs `empty`, and a total of any other type but numbers all three. */
export interface TotalOptions<Item, T> {
  /** What one row adds. A row for which it gives `undefined`, `null` or `NaN` is left out. */
  readonly measure: (item: Item) => T | null | undefined;
  /** Joins the totals of two neighbouring spans of rows. It must be associative and change neither. Default: an exact sum. */
  readonly combine?: ((left: T, right: T) => T) | undefined;
  /** The total of no rows. Default: 0. */
  readonly empty?: T | undefined;
}

/** A summary of rows. The first read of a root is O(n), and the costs below hold for the versions that follow. */
export interface Total<Root, K, Found, T> {
  /** The total of all rows, or of those in a range or a window. O(log n). */
  readonly get: (root: Root, range?: WindowOptions<K>) => T;
  /**
   * The first row at which the running total, that row included, passes. Once `passes` is true, it must stay true
   * for the later rows. O(log n).
   * @example heights.seek(root, (bottom) => bottom > scrollTop)
   */
  readonly seek: (root: Root, passes: (total: T) => boolean) => Found | undefined;
}

/** A total over a view that has groups. */
export interface GroupedTotal<Root, K, Found, T, G> extends Total<Root, K, Found, T> {
  /** The total of one group's rows. It shares this total's summaries, so it may be made for each read. O(1). */
  readonly group: (group: G | Nulled<G> | null) => Total<Root, K, Found, T>;
}

/** A total of a view's rows, which narrows as the view does. A range shares its summaries, and a filter has its own. */
export interface ChainableTotal<Root, S, Item, T>
  extends Total<Root, Bound<S>, Item, T>,
    Narrowing<Item, S, ChainableTotal<Root, S, Item, T>> {}

/** A total of a view that has groups: `filter`, `range` and `group` chain in any order. */
export interface ChainableGroupedTotal<Root, S, Item, T, G>
  extends GroupedTotal<Root, Bound<S>, Item, T, G>,
    Narrowing<Item, S, ChainableGroupedTotal<Root, S, Item, T, G>> {
  /** The total of one group's rows. It shares this total's summaries, so it may be made for each read. O(1). */
  readonly group: (group: G | Nulled<G> | null) => ChainableTotal<Root, S, Item, T>;
}

/** What `seek` finds in a list. */
export interface ListEntry<V> {
  readonly index: number;
  readonly value: V;
}
