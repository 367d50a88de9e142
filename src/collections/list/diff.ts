import { Sequence } from '../../base/sequence';
import { diffRopes, type Splice } from '../../tree/rope/diff/splices';
import { LIST, type List, nodeOfList } from './state';

/** One edit of a list: at index `at`, `deleted` items give way to those in `inserted`. */
export type ListSplice<T> = Splice<T[]>;

/**
 * Iterates splices that, applied in order, turn `before` into `after`. Items are compared by `Object.is`. What the two
 * share is skipped, so d edits cost about O(d log n), and lists that share nothing about O(n).
 */
export function diff<T>(before: List<T>, after: List<T>): IterableIterator<ListSplice<T>> {
  const [first, second] = [nodeOfList(before), nodeOfList(after)];
  return new Sequence(() => diffRopes(LIST, first, second) as IterableIterator<ListSplice<T>>);
}
