/**
 * The Handle's contract. In the costs, n is the number of entries and k the number returned; bounds are expected
 * ones under the default scheme.
 */
import type {
  Balance,
  Change,
  Comparator,
  Entry,
  EntryInput,
  Range,
  Resolver,
  ScanOptions,
  Treap,
} from '../base/types';

/** The methods that read a root. */
export interface ReadMethods<K, V, W> {
  /** The number of entries. O(1). */
  readonly size: (root: Treap<K, V, W>) => number;
  /** Whether `key` is present. O(log n). */
  readonly has: (root: Treap<K, V, W>, key: K) => boolean;
  /** The value of `key`, or `undefined`. O(log n). */
  readonly get: (root: Treap<K, V, W>, key: K) => V | undefined;
  /** The entry of `key`, or `undefined`. O(log n). */
  readonly getEntry: (root: Treap<K, V, W>, key: K) => Entry<K, V, W> | undefined;

  /** The lightest entry, of the tree or of a range of keys. Among equal weights, the least key. O(log n). */
  readonly peek: (root: Treap<K, V, W>, range?: Range<K>) => Entry<K, V, W> | undefined;
  /** Iterates lazily, lightest first, equal weights in key order. O(log n) for each entry taken. */
  readonly byWeight: (root: Treap<K, V, W>, range?: Range<K>) => IterableIterator<Entry<K, V, W>>;

  /** The entry with the least key. O(log n). */
  readonly first: (root: Treap<K, V, W>) => Entry<K, V, W> | undefined;
  /** The entry with the greatest key. O(log n). */
  readonly last: (root: Treap<K, V, W>) => Entry<K, V, W> | undefined;
  /** The last entry at or before `key`, or the one `steps` further back. O(log n). */
  readonly floor: (root: Treap<K, V, W>, key: K, steps?: number) => Entry<K, V, W> | undefined;
  /** The first entry at or after `key`, or the one `steps` further on. O(log n). */
  readonly ceiling: (root: Treap<K, V, W>, key: K, steps?: number) => Entry<K, V, W> | undefined;
  /** The last entry strictly before `key`. O(log n). */
  readonly lower: (root: Treap<K, V, W>, key: K) => Entry<K, V, W> | undefined;
  /** The first entry strictly after `key`. O(log n). */
  readonly higher: (root: Treap<K, V, W>, key: K) => Entry<K, V, W> | undefined;
  /** The entry at an index in key order; a negative index counts from the end. O(log n). */
  readonly at: (root: Treap<K, V, W>, index: number) => Entry<K, V, W> | undefined;
  /** The index of `key` in key order, or -1. O(log n). */
  readonly indexOf: (root: Treap<K, V, W>, key: K) => number;
  /** The number of keys in a range. O(log n). */
  readonly count: (root: Treap<K, V, W>, range?: Range<K>) => number;

  /**
   * Iterates entries lazily in key order. O(log n + k); with `maxWeight`, at most O(log n) for each entry.
   * @example handle.entries(root, { gte: 'a', lt: 'n', reverse: true })
   */
  readonly entries: (root: Treap<K, V, W>, options?: ScanOptions<K, W>) => IterableIterator<Entry<K, V, W>>;
  /** Iterates keys lazily, with the options and cost of `entries`. */
  readonly keys: (root: Treap<K, V, W>, options?: ScanOptions<K, W>) => IterableIterator<K>;
  /** Iterates values lazily, with the options and cost of `entries`. */
  readonly values: (root: Treap<K, V, W>, options?: ScanOptions<K, W>) => IterableIterator<V>;
  /** Calls `visit` for each entry in key order. O(n). */
  readonly forEach: (root: Treap<K, V, W>, visit: (value: V, key: K, weight: W) => void) => void;
  /** Folds the entries in key order. O(n). */
  readonly reduce: <R>(root: Treap<K, V, W>, step: (result: R, value: V, key: K, weight: W) => R, initial: R) => R;
}

/** The methods that edit a root. Each leaves it valid, and returns that very root when nothing changes. */
export interface WriteMethods<K, V, W> {
  /** Adds an entry, unless its key is present. An omitted weight is `null`. O(log n). */
  readonly insert: (root: Treap<K, V, W>, key: K, value: V, weight?: W) => Treap<K, V, W>;
  /** Adds an entry or replaces its value and weight. An omitted weight keeps the present one. O(log n). */
  readonly upsert: (root: Treap<K, V, W>, key: K, value: V, weight?: W) => Treap<K, V, W>;
  /**
   * Like `upsert`, but replaces a present entry only if it passes `test`. O(log n).
   * @example handle.upsertIf(root, city, via, distance, (known) => distance < known.weight)
   */
  readonly upsertIf: (
    root: Treap<K, V, W>,
    key: K,
    value: V,
    weight: W | undefined,
    test: (existing: Entry<K, V, W>) => boolean,
  ) => Treap<K, V, W>;
  /** Replaces the value of `key` with `change(value)`. A missing key is left missing. O(log n). */
  readonly update: (root: Treap<K, V, W>, key: K, change: (value: V) => V) => Treap<K, V, W>;
  /** Gives `key` another weight. A missing key is left missing. O(log n). */
  readonly setWeight: (root: Treap<K, V, W>, key: K, weight: W) => Treap<K, V, W>;
  /** Removes `key`. O(log n). */
  readonly delete: (root: Treap<K, V, W>, key: K) => Treap<K, V, W>;
  /** Removes every key in a range. O(log n). */
  readonly deleteRange: (root: Treap<K, V, W>, range: Range<K>) => Treap<K, V, W>;
  /** The entry that `peek` gives, and the tree without it. O(log n). */
  readonly pop: (root: Treap<K, V, W>) => [entry: Entry<K, V, W> | undefined, rest: Treap<K, V, W>];
  /** Every entry no heavier than `weight`, lightest first, and the tree without them. O((k + 1) log n). */
  readonly popUpTo: (root: Treap<K, V, W>, weight: W) => [entries: Entry<K, V, W>[], rest: Treap<K, V, W>];
}

/** The methods on whole trees. With two trees, m is the size of the smaller and n that of the larger. */
export interface TreeMethods<K, V, W> {
  /** Builds a tree from entries or tuples in any order; the last duplicate wins. O(n) if sorted, else O(n log n). */
  readonly from: (entries: Iterable<EntryInput<K, V, W>>) => Treap<K, V, W>;
  /** The entries in a range. O(log n). */
  readonly slice: (root: Treap<K, V, W>, range?: Range<K>) => Treap<K, V, W>;
  /** The entries before `key` and those after it. O(log n). */
  readonly split: (root: Treap<K, V, W>, key: K) => [below: Treap<K, V, W>, above: Treap<K, V, W>];
  /** Joins two trees, where every key of `left` comes before every key of `right`. O(log n). */
  readonly merge: (left: Treap<K, V, W>, right: Treap<K, V, W>) => Treap<K, V, W>;

  /**
   * The keys of either tree. For a common key, `b`'s value and weight win, or `resolve` decides. O(m log(n/m + 1));
   * shared subtrees are skipped unless there is a `resolve`, which sees every common key.
   */
  readonly union: (a: Treap<K, V, W>, b: Treap<K, V, W>, resolve?: Resolver<K, V, W>) => Treap<K, V, W>;
  /** The entries of `a` whose keys are in `b`, or what `resolve` makes of each pair. Costs as `union` does. */
  readonly intersection: (a: Treap<K, V, W>, b: Treap<K, V, W>, resolve?: Resolver<K, V, W>) => Treap<K, V, W>;
  /** The entries of `a` whose keys are not in `b`. O(m log(n/m + 1)), skipping shared subtrees. */
  readonly difference: (a: Treap<K, V, W>, b: Treap<K, V, W>) => Treap<K, V, W>;
  /** The entries that pass `keep`. O(n). */
  readonly filter: (root: Treap<K, V, W>, keep: (entry: Entry<K, V, W>) => boolean) => Treap<K, V, W>;
  /** The same keys and weights with other values. O(n). */
  readonly mapValues: <U = V>(root: Treap<K, V, W>, map: (value: V, key: K, weight: W) => U) => Treap<K, U, W>;

  /**
   * Whether keys and weights compare equal and values pass `sameValue`, which is `Object.is` by default.
   * O(n), skipping shared subtrees.
   */
  readonly equals: (a: Treap<K, V, W>, b: Treap<K, V, W>, sameValue?: (a: V, b: V) => boolean) => boolean;
  /**
   * Iterates, in key order, the keys that came, went, or changed value or weight (by `Object.is`).
   * O(d log n) for versions d edits apart; O(n) for unrelated trees.
   */
  readonly diff: (before: Treap<K, V, W>, after: Treap<K, V, W>) => IterableIterator<Change<K, V, W>>;

  /** The number of nodes on the longest path from the top. O(n / runLength). */
  readonly height: (root: Treap<K, V, W>) => number;
  /** Throws an error that names the first broken invariant. Safe on any input. O(n). */
  readonly verify: (root: Treap<K, V, W>) => void;
}

/** Comparators, and the functions that use them. It is frozen and stateless, and its methods may be destructured. */
export interface Handle<K = unknown, V = unknown, W = number | null>
  extends ReadMethods<K, V, W>,
    WriteMethods<K, V, W>,
    TreeMethods<K, V, W> {
  readonly compareKeys: Comparator<K>;
  readonly compareWeights: Comparator<W>;
  readonly runLength: number;
  readonly balance: Balance;
  /**
   * Makes many edits as one new version, or none if the recipe throws. O(log n) for each edit.
   * @example handle.batch(root, (draft) => { for (const id of done) draft.delete(id); })
   */
  readonly batch: (root: Treap<K, V, W>, recipe: (draft: TreapDraft<K, V, W>) => void) => Treap<K, V, W>;
  /** Sets each changed key to its `after`, or removes it where that is absent. O(log n) for each change, in one pass over the tree. */
  readonly applyChanges: (root: Treap<K, V, W>, changes: Iterable<Change<K, V, W>>) => Treap<K, V, W>;
}

type AfterRoot<Method> = Method extends (root: never, ...rest: infer Rest) => unknown ? Rest : never;

type DraftReads<K, V, W> = {
  readonly [Name in Exclude<keyof ReadMethods<K, V, W>, 'reduce'>]: (
    ...rest: AfterRoot<ReadMethods<K, V, W>[Name]>
  ) => ReturnType<ReadMethods<K, V, W>[Name]>;
};

type DraftEdits<K, V, W> = {
  readonly [Name in Exclude<keyof WriteMethods<K, V, W>, 'pop' | 'popUpTo'>]: (
    ...rest: AfterRoot<WriteMethods<K, V, W>[Name]>
  ) => boolean;
};

/**
 * The tree inside a `batch`: the Handle's read and edit methods without the root, at the same costs. An edit returns
 * whether it changed anything. An iterator sees the entries as they were when it was made.
 */
export interface TreapDraft<K = unknown, V = unknown, W = number | null>
  extends DraftReads<K, V, W>,
    DraftEdits<K, V, W> {
  /** Folds the entries in key order. O(n). */
  readonly reduce: <R>(step: (result: R, value: V, key: K, weight: W) => R, initial: R) => R;
  /** Removes and returns the lightest entry. O(log n). */
  readonly pop: () => Entry<K, V, W> | undefined;
  /** Removes and returns every entry no heavier than `weight`, lightest first. O((k + 1) log n). */
  readonly popUpTo: (weight: W) => Entry<K, V, W>[];
}
