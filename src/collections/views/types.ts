/** The public types. In the costs, n is the number of rows and k the number returned, once the view has caught up. */
import type { Comparator, Entry, Range, Treap } from '../../base/types';

export type Direction = 'asc' | 'desc';

/** Any value. Naming the empty tuple makes the compiler infer `[a, b]` as a tuple, and not as an array. */
export type SortKey = NonNullable<unknown> | null | undefined | [];

/** A sort key as a comparator sees it: neither it nor its parts are missing. */
export type Present<S> = S extends readonly unknown[] ? { [I in keyof S]-?: NonNullable<S[I]> } : NonNullable<S>;

/** A sort key or a group as a view reports it: whatever is missing is `null`. */
export type Nulled<S> = S extends undefined
  ? null
  : S extends readonly unknown[]
    ? { [I in keyof S]: Nulled<S[I]> }
    : S;

/** A bound on sort keys. `null` stands for the missing ones, and a tuple may be cut short. */
export type Bound<S> = null | (S extends readonly unknown[] ? { readonly [I in keyof S]?: S[I] | null } : S);

/** The options of `createView`. */
export interface ViewOptions<K, V, W, S, G> {
  /** Keeps the entries for which it gives a truthy value. Default: all. */
  readonly where?: ((entry: Entry<K, V, W>) => unknown) | undefined;
  /** Gives an entry's sort key: one value, or a tuple of them. Default: its key. */
  readonly sortBy?: ((entry: Entry<K, V, W>) => S) | undefined;
  /** One direction for the whole sort key, or one for each part of a tuple. Default: `'asc'`. */
  readonly direction?: Direction | readonly Direction[] | undefined;
  /** The order of the sort keys that are not missing. Default: `compareNatural`. */
  readonly compare?: Comparator<Present<S>> | undefined;
  /** Gives an entry's group. */
  readonly groupBy?: ((entry: Entry<K, V, W>) => G) | undefined;
  /** The order of the groups that are not missing. Default: `compareNatural`. */
  readonly compareGroups?: Comparator<Present<G>> | undefined;
}

/** The options of a view whose sort key is a tuple, and whose `compare` is a collator's, for the strings in it. */
export type CollatedViewOptions<K, V, W, S, G> = Omit<ViewOptions<K, V, W, S, G>, 'compare'> & {
  readonly compare: Comparator<string>;
};

/** A range, of which only a window is wanted. */
export interface WindowOptions<K> extends Range<K> {
  /** How many rows of the range to skip. Default: 0. */
  readonly offset?: number | undefined;
  /** The most rows to take. Default: all. */
  readonly limit?: number | undefined;
}

/** Which rows to visit, and from which end. */
export interface ViewScanOptions<S> extends WindowOptions<Bound<S>> {
  readonly reverse?: boolean | undefined;
}

/** Some of a root's entries, in an order of their own. It is frozen, and its methods may be destructured. */
export interface View<K = unknown, V = unknown, W = number | null, S = K> {
  /** The number of rows. O(1), or O(log n) for a group. */
  readonly size: (root: Treap<K, V, W>) => number;
  /** The number of rows in a range of sort keys. O(log n). */
  readonly count: (root: Treap<K, V, W>, range?: Range<Bound<S>>) => number;
  /** Whether the entry of `key` is among the rows. O(log n). */
  readonly has: (root: Treap<K, V, W>, key: K) => boolean;
  /** The entry of `key` if it is among the rows, or `undefined`. O(log n). */
  readonly getEntry: (root: Treap<K, V, W>, key: K) => Entry<K, V, W> | undefined;
  /** The index of the row of `key`, or -1. O(log n). */
  readonly indexOf: (root: Treap<K, V, W>, key: K) => number;
  /** The row at an index; a negative index counts from the end. O(log n). */
  readonly at: (root: Treap<K, V, W>, index: number) => Entry<K, V, W> | undefined;
  /**
   * An array of at most `limit` rows, after skipping `offset`. O(log n + k).
   * @example view.page(root, 0, 50, { reverse: true })
   */
  readonly page: (
    root: Treap<K, V, W>,
    offset: number,
    limit: number,
    options?: Omit<ViewScanOptions<S>, 'offset' | 'limit'>,
  ) => Entry<K, V, W>[];
  /** Iterates the rows lazily. O(log n + k). */
  readonly entries: (root: Treap<K, V, W>, options?: ViewScanOptions<S>) => IterableIterator<Entry<K, V, W>>;
  /** Iterates the rows' keys lazily, with the options and cost of `entries`. */
  readonly keys: (root: Treap<K, V, W>, options?: ViewScanOptions<S>) => IterableIterator<K>;
  /** Iterates the rows' values lazily, with the options and cost of `entries`. */
  readonly values: (root: Treap<K, V, W>, options?: ViewScanOptions<S>) => IterableIterator<V>;
}

/** A group, and how many rows it has. */
export interface GroupSize<G> {
  readonly group: Nulled<G>;
  readonly size: number;
}

/** A view that was given a `groupBy`. */
export interface GroupedView<K = unknown, V = unknown, W = number | null, S = K, G = unknown> extends View<K, V, W, S> {
  /** The groups that have rows, in order, with the missing one last as `null`. O(log n) for each. */
  readonly groups: (root: Treap<K, V, W>) => Nulled<G>[];
  /** The same groups with their sizes. O(log n) for each. */
  readonly groupSizes: (root: Treap<K, V, W>) => GroupSize<G>[];
  /** The view of one group's rows. It shares this view's index, so it may be made for each read. O(1). */
  readonly group: (group: G | Nulled<G> | null) => View<K, V, W, S>;
}

/** The options of `createTotal`. Unless the total is a number, all three are required. */
export interface TotalOptions<Item, T> {
  /** What one row adds. A row for which it gives `undefined`, `null` or `NaN` is left out. */
  readonly measure: (item: Item) => T | null | undefined;
  /** Joins the totals of two neighbouring stretches. It must be associative and change neither. Default: an exact sum. */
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

/** What `seek` finds in a list. */
export interface ListEntry<V> {
  readonly index: number;
  readonly value: V;
}
