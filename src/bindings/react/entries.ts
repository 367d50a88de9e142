/** Hooks that read a root through a Handle or a view. Each renders its component only when its own result changes; the costs are per change. */

import { sameItems, shallowEqual } from '../../base/shallow';
import type { Entry, ScanOptions, Treap } from '../../base/types';
import { type Source, useDerived } from './source';

/** A scan, of which `offset` and `limit` may pick a window. */
export interface PageOptions<K, W> extends ScanOptions<K, W> {}

/** A Handle or a view. The options are those of its own `entries`. */
interface Scannable<K, V, W, Options> {
  readonly entries: (root: Treap<K, V, W>, options?: Options) => Iterable<Entry<K, V, W>>;
  readonly keys: (root: Treap<K, V, W>, options?: Options) => Iterable<K>;
}

/** `NoInfer`, for compilers that lack it. */
export type Uninferred<T> = [T][T extends unknown ? 0 : never];

/** `last` if it has the content of `next`, so that the component can skip its render. */
const sameEntryOr = <E extends object | undefined>(last: E | undefined, next: E): E =>
  last !== undefined && next !== undefined && shallowEqual(last, next) ? last : next;

const sameListOr = <T>(last: T[] | undefined, next: T[]): T[] =>
  last !== undefined && sameItems(last, next) ? last : next;

/** The entry of `key`, or `undefined`. O(log n). */
export function useEntry<K, V, W>(
  handle: { readonly getEntry: (root: Treap<K, V, W>, key: K) => Entry<K, V, W> | undefined },
  source: Source<Treap<K, V, W>>,
  key: K,
): Entry<K, V, W> | undefined {
  return useDerived(source, (root, last) => sameEntryOr(last, handle.getEntry(root, key)));
}

/**
 * The k entries in a range of keys, a window of indexes, or both. An entry that keeps its place keeps its identity.
 * O(log n + k).
 * @example useEntries(tasks, store, { offset: 200, limit: 50 })
 */
export function useEntries<K, V, W, Options = PageOptions<K, W>>(
  handle: Scannable<K, V, W, Options>,
  source: Source<Treap<K, V, W>>,
  options?: Uninferred<Options>,
): readonly Entry<K, V, W>[] {
  return useDerived<Treap<K, V, W>, Entry<K, V, W>[]>(source, (root, last) => {
    const entries = Array.from(handle.entries(root, options), (entry, index) => sameEntryOr(last?.[index], entry));
    return sameListOr(last, entries);
  });
}

/** The keys of `useEntries`, for a list whose rows each call `useEntry`. O(log n + k). */
export function useKeys<K, V, W, Options = PageOptions<K, W>>(
  handle: Scannable<K, V, W, Options>,
  source: Source<Treap<K, V, W>>,
  options?: Uninferred<Options>,
): readonly K[] {
  return useDerived<Treap<K, V, W>, K[]>(source, (root, last) => {
    return sameListOr(last, [...handle.keys(root, options)]);
  });
}

/** The head of the queue, through a Handle or the functions of `evertreap/queue`. O(log n). */
export function usePeek<Root, Head extends object>(
  handle: { readonly peek: (root: Root) => Head | undefined },
  source: Source<Root>,
): Head | undefined {
  return useDerived<Root, Head | undefined>(source, (root, last) => sameEntryOr(last, handle.peek(root)));
}

/** The number of entries, through a Handle or anything else with a `size`, at the cost of that `size`. */
export function useSize<Root>(handle: { readonly size: (root: Root) => number }, source: Source<Root>): number {
  return useDerived(source, (root) => handle.size(root));
}
