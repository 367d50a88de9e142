import { checkInteger, checkIterable } from '../../base/arguments';
import { checkUpTo } from '../../tree/rope/checks';
import { concatRopes, drop, take } from '../../tree/rope/join';
import { sizeOf, valueAt } from '../../tree/rope/node';
import { spliceRope } from '../../tree/rope/splice';
import { LIST, type List, type ListNode, listOf, nodeOfList } from './state';

const checkIndex = (name: string, index: number, node: ListNode | null): number =>
  checkUpTo(name, index, sizeOf(node) - 1);

/** A list of these items. O(n). */
export function from<T>(items: Iterable<T>): List<T> {
  return splice(null, 0, 0, checkIterable('items', items));
}

/** Puts `items` in place of the `deleted` items that start at `at`. O(log n + the number of new items). */
export function splice<T>(list: List<T>, at: number, deleted: number, items: Iterable<T> = []): List<T> {
  const node = nodeOfList(list);
  checkUpTo('at', at, sizeOf(node));
  checkUpTo('deleted', deleted, sizeOf(node) - at);
  const inserted = [...checkIterable('items', items)];
  if (inserted.length === deleted && inserted.every((item, i) => Object.is(item, valueAt(node, at + i)))) return list;
  return listOf(spliceRope(LIST, node, at, at + deleted, inserted));
}

/** Replaces the item at an index. O(log n). */
export function set<T>(list: List<T>, index: number, item: T): List<T> {
  const node = nodeOfList(list);
  if (Object.is(valueAt(node, checkIndex('index', index, node)), item)) return list;
  return listOf(spliceRope(LIST, node, index, index + 1, [item]));
}

/** Adds an item so that it has this index, which may be the size of the list. O(log n). */
export function insert<T>(list: List<T>, index: number, item: T): List<T> {
  const node = nodeOfList(list);
  return listOf(spliceRope(LIST, node, checkUpTo('index', index, sizeOf(node)), index, [item]));
}

/** Removes the item at an index. O(log n). */
export function remove<T>(list: List<T>, index: number): List<T> {
  const node = nodeOfList(list);
  return listOf(spliceRope(LIST, node, checkIndex('index', index, node), index + 1, LIST.empty));
}

/** Moves the item at `from` so that its index afterwards is `to`. O(log n). */
export function move<T>(list: List<T>, from: number, to: number): List<T> {
  const node = nodeOfList(list);
  const item = valueAt(node, checkIndex('from', from, node));
  const step = Math.sign(checkIndex('to', to, node) - from);
  // Passing only copies of itself changes nothing.
  let reached = from;
  while (reached !== to && Object.is(valueAt(node, reached + step), item)) reached += step;
  if (reached === to) return list;
  return listOf(spliceRope(LIST, spliceRope(LIST, node, from, from + 1, LIST.empty), to, to, [item]));
}

/** The items from index `from` up to `to`. Both are read as an array's `slice` reads them. O(log n). */
export function slice<T>(list: List<T>, from = 0, to = Infinity): List<T> {
  const node = nodeOfList(list);
  const resolve = (name: string, index: number): number =>
    (Math.abs(index) === Infinity ? index : checkInteger(name, index)) >= 0 ? index : index + sizeOf(node);
  const part = drop(LIST, take(LIST, node, resolve('to', to)), resolve('from', from));
  return part === node ? list : listOf(part);
}

/** The items of `list` and then those of `other`. O(log n). */
export function concat<T>(list: List<T>, other: List<T>): List<T> {
  const joined = concatRopes(LIST, nodeOfList(list), nodeOfList(other));
  return list === null || other === null ? (list ?? other) : listOf(joined);
}
