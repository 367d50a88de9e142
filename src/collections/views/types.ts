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

/** An array or a Set of groups. A row for which it is empty or missing is in no group. */
export type Groups<G> = (Iterable<G> & object) | null | undefined;

/** The least and the greatest sort key wanted. A bound that is missing is no limit, and a tuple may be cut short. */
export interface MinMax<S> {
  readonly min?: Bound<S> | undefined;
  readonly max?: Bound<S> | undefined;
}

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
  /** Gives all of an entry's groups, such as its tags, in place of `groupBy`. */
  readonly groupByEach?: ((entry: Entry<K, V, W>) => Groups<G>) | undefined;
  /** The order of the groups that are not missing. Default: `compareNatural`. */
  readonly compareGroups?: Comparator<Present<G>> | undefined;
}

/** The options of a view whose `compare` is a collator's, for the strings among its sort keys or in their tuples. */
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

/** A view that was given a `groupBy` or a `groupByEach`. */
export interface GroupedView<K = unknown, V = unknown, W = number | null, S = K, G = unknown> extends View<K, V, W, S> {
  /** The groups that have rows, in order, with the missing one last as `null`. O(log n) for each. */
  readonly groups: (root: Treap<K, V, W>) => Nulled<G>[];
  /** The same groups with their sizes. O(log n) for each. */
  readonly groupSizes: (root: Treap<K, V, W>) => GroupSize<G>[];
  /** The view of one group's rows. It shares this view's index, so it may be made for each read. O(1). */
  readonly group: (group: G | Nulled<G> | null) => View<K, V, W, S>;
}

/** The ways to take part of a view. Each gives a view that shares the index, so nothing is sorted again. */
export interface Narrowing<Item, S, Narrowed> {
  /**
   * The rows that pass, in the same order. O(1). Each row is tested when a read first reaches it, and the answer is
   * cached until the row's neighbourhood is edited. Make a new filter when anything else that `predicate` reads changes.
   * @example byTitle.filter(({ value }) => value.title.includes(search)).page(root, 0, 50)
   */
  readonly filter: (predicate: (item: Item) => unknown) => Narrowed;
  /**
   * The rows whose sort key is from `min` to `max`, both included, whatever the direction. It has no row whose sort key
   * is missing. O(1), and O(log n) for each read, so it may be made for each read.
   * @example byPrice.range({ min: 10, max: 60 }).size(root)
   */
  readonly range: (bounds: MinMax<S>) => Narrowed;
}

/** A view that can be narrowed further, as `group` gives it. */
export interface ChainableView<K = unknown, V = unknown, W = number | null, S = K>
  extends View<K, V, W, S>,
    Narrowing<Entry<K, V, W>, S, ChainableView<K, V, W, S>> {}

/** What `createView` gives: `filter`, `range` and `group` chain in any order. */
export interface ChainableGroupedView<K = unknown, V = unknown, W = number | null, S = K, G = unknown>
  extends GroupedView<K, V, W, S, G>,
    Narrowing<Entry<K, V, W>, S, ChainableGroupedView<K, V, W, S, G>> {
  /** The view of one group's rows. It shares this view's index, so it may be made for each read. O(1). */
  readonly group: (group: G | Nulled<G> | null) => ChainableView<K, V, W, S>;
}
