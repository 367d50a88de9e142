import { checkCount, checkFields, checkFunction } from '../../base/arguments';
import { Sequence } from '../../base/sequence';
import { equalRopes } from '../../tree/rope/equal';
import { sizeOf, valueAt } from '../../tree/rope/node';
import { verifyRope } from '../../tree/rope/verify';
import { ItemScan } from './scan';
import { LIST, type List, nodeOfList, offsetOf } from './state';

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
  return valueAt(node, offsetOf('index', index, node)) as T | undefined;
}

/** Iterates the items lazily. O(log n) to start, at any offset, and then O(1) for each. */
export function values<T>(list: List<T>, options: ValuesOptions = {}): IterableIterator<T> {
  const node = nodeOfList(list);
  const { offset = 0, limit = Infinity, reverse } = checkFields('options', options, ['offset', 'limit', 'reverse']);
  const skip = Math.min(checkCount('offset', offset), sizeOf(node));
  const count = Math.min(checkCount('limit', limit), sizeOf(node) - skip);
  return new Sequence(() => new ItemScan<T>(node, skip, count, reverse ? -1 : 1));
}

/** The items, in a new array. O(n). */
export function toArray<T>(list: List<T>): T[] {
  const node = nodeOfList(list);
  return LIST.read(node, 0, sizeOf(node)) as T[];
}

function search<T>(list: List<T>, from: number, matches: (item: T, index: number) => unknown): number {
  let index = Math.max(offsetOf('from', from, nodeOfList(list)), 0);
  for (const item of values(list, { offset: index })) {
    if (matches(item, index)) return index;
    index++;
  }
  return -1;
}

/** The first index of `item` at or after `from`, or -1. Like an array's, it compares with `===`. O(items passed). */
export function indexOf<T>(list: List<T>, item: T, from = 0): number {
  return search(list, from, (other) => other === item);
}

/** The index of the first item that passes, or -1. O(items passed). */
export function findIndex<T>(list: List<T>, predicate: (item: T, index: number) => unknown): number {
  return search(list, 0, checkFunction('predicate', predicate));
}

/**
 * Whether two lists hold the same items in the same order. What they share is skipped, and counts as equal, so versions
 * that are d edits apart cost about O(d log n), and lists that share nothing O(n).
 */
export function equals<T>(list: List<T>, other: List<T>, equalItems: (a: T, b: T) => boolean = Object.is): boolean {
  const isEqual = checkFunction('equalItems', equalItems) as (a: unknown, b: unknown) => boolean;
  return equalRopes(nodeOfList(list), nodeOfList(other), (a, aFrom, b, bFrom, length) => {
    for (let i = 0; i < length; i++) if (!isEqual(a[aFrom + i], b[bFrom + i])) return false;
    return true;
  });
}

/** Throws unless this is a sound list. Use it on data from storage or the network. O(n). */
export function verify(list: List): void {
  verifyRope(LIST, nodeOfList(list), Array.isArray);
}
