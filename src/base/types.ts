/** Orders two values: negative when `a` comes first, positive when `b` does, zero for a tie. */
export type Comparator<T> = (a: T, b: T) => number;

/** A tree with at least one entry. It is plain data, but read it only through a Handle. */
export interface TreapRoot<K, V, W> {
  /** The version of the node layout. */
  readonly evertreap: number;
  /** Exists only for the compiler. It is a function so that immer's `Draft` does not recurse into it. */
  readonly '~types': () => Entry<K, V, W>;
}

/** One version of a sorted map with a weight on each entry. `null` is the empty one. */
export type Treap<K = unknown, V = unknown, W = number | null> = TreapRoot<K, V, W> | null;

/** A key with its value and its weight. */
export interface Entry<K = unknown, V = unknown, W = unknown> {
  readonly key: K;
  readonly value: V;
  readonly weight: W;
}

/** An entry as `from` accepts it: an object or a tuple, with the weight optional. */
export type EntryInput<K = unknown, V = unknown, W = unknown> =
  { readonly key: K; readonly value: V; readonly weight?: W | undefined } | readonly [key: K, value: V, weight?: W];

/** The first few parts of a tuple key. */
type Prefix<K> = unknown extends K ? readonly unknown[] : K extends readonly unknown[] ? Readonly<Partial<K>> : never;

/** Bounds on keys, in the Handle's order. Every bound that is given applies. */
export interface Range<K = unknown> {
  readonly gt?: K | undefined;
  readonly gte?: K | undefined;
  readonly lt?: K | undefined;
  readonly lte?: K | undefined;
  /** Only the tuple keys that start with these parts. */
  readonly prefix?: Prefix<K> | undefined;
}

/** Which entries to visit, and in which direction. */
export interface ScanOptions<K = unknown, W = unknown> extends Range<K> {
  readonly reverse?: boolean | undefined;
  /** Skips entries heavier than this, whole subtrees at a time. */
  readonly maxWeight?: W | undefined;
  /** How many entries to skip, in the direction of travel. O(log n), but with `maxWeight` they are walked. Default: 0. */
  readonly offset?: number | undefined;
  /** The most entries to give. Default: all. */
  readonly limit?: number | undefined;
}

/** What happened to one key between two versions. A side is `undefined` where the key is absent. */
export interface Change<K = unknown, V = unknown, W = unknown> {
  readonly key: K;
  readonly before: Entry<K, V, W> | undefined;
  readonly after: Entry<K, V, W> | undefined;
}

/** Settles a key that two trees both hold. An omitted weight keeps that of `a`. */
export type Resolver<K = unknown, V = unknown, W = unknown> = (
  a: Entry<K, V, W>,
  b: Entry<K, V, W>,
) => { readonly value: V; readonly weight?: W | undefined };

/** A balancing scheme: the default treap, or one from `evertreap/balance`. */
export interface Balance {
  readonly name: 'treap' | 'avl' | 'redBlack' | 'splay';
}

/** The options of `createHandle`. */
export interface HandleOptions<K = unknown, W = unknown> {
  /** The order of keys. Default: `compareNatural`. */
  readonly compareKeys?: Comparator<K> | undefined;
  /** The order of weights; the least pops first. Default: `compareNatural`. */
  readonly compareWeights?: Comparator<W> | undefined;
  /** The most entries that one node holds. Default: 32. */
  readonly runLength?: number | undefined;
  /** The balancing scheme. Default: a treap. */
  readonly balance?: Balance | undefined;
}
