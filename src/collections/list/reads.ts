import { checkCount, checkFields, checkInteger } from '../../base/arguments';
import { Sequence } from '../../base/sequence';
import { diffRopes, type Splice } from '../../tree/rope/diff';
import { sizeOf, valueAt } from '../../tree/rope/node';
import { verifyRope } from '../../tree/rope/verify';
import { ItemScan } from './scan';
import { LIST, type List, nodeOfList } from './state';

/** One edit of a list: at index `at`, `deleted` items give way to those in `inserted`. */
export type ListSplice<T> = Splice<T[]>;

export interface ValuesOptions {
  /** How many items to skip, counted from where the iteration starts. Default: 0. */
  readonly offset?: number | undefined;
  /** The most items to give. Default: all. */
  readonly limit?: number | undefined;
  /** Starts from the last item. */
  readonly reverse?: boolean | undefined;
}

/** The number of items. O(1). */
export function size(list: List): number {
  return sizeOf(nodeOfList(list));
}

/** The item at an index, or `undefined` if there is none. A negative index counts from the end. O(log n). */
export function at<T>(list: List<T>, index: number): T | undefined {
  const node = nodeOfList(list);
  return valueAt(node, checkInteger('index', index) < 0 ? index + sizeOf(node) : index) as T | undefined;
}

/** Iterates the items lazily. O(log n) to start, at any offset, and then O(1) for each. */
export function values<T>(list: List<T>, options: ValuesOptions = {}): IterableIterator<T> {
  const node = nodeOfList(list);
  const { offset = 0, limit = Infinity, reverse } = checkFields('options', options, ['offset', 'limit', 'reverse']);
  const skip = Math.min(checkCount('offset', offset), sizeOf(node));
  const count = Math.min(checkCount('limit', limit), sizeOf(node) - skip);
  return new Sequence(() => new ItemScan<T>(node, skip, count, reverse ? -1 : 1));
}

/**
 * Iterates splices that, applied in order, turn `before` into `after`. Items are compared by `Object.is`. What the two
 * share is skipped, so d edits cost about O(d log n), and lists that share nothing about O(n).
 */
export function diff<T>(before: List<T>, after: List<T>): IterableIterator<ListSplice<T>> {
  const [first, second] = [nodeOfList(before), nodeOfList(after)];
  return new Sequence(() => diffRopes(LIST, first, second) as IterableIterator<ListSplice<T>>);
}

/** Throws unless this is a sound list. Use it on data from storage or the network. O(n). */
export function verify(list: List): void {
  verifyRope(LIST, nodeOfList(list), Array.isArray);
}
