import { checkFunction, checkIterable, refuse } from '../../base/arguments';
import { checkUpTo } from '../../tree/rope/checks';
import { concatRopes, drop, take } from '../../tree/rope/join';
import { sizeOf, valueAt } from '../../tree/rope/node';
import { spliceRope } from '../../tree/rope/splice';
import { LIST, type List, type ListNode, listOf, nodeOfList, offsetOf } from './state';

const checkIndex = (name: string, index: number, node: ListNode | null): number =>
  checkUpTo(name, index, sizeOf(node) - 1);

/** A list of these items. O(n). */
export function from<T>(items: Iterable<T>): List<T> {
  return listOf(spliceRope(LIST, null, 0, 0, [...checkIterable('items', items)]));
}

/**
 * Puts `items` in place of the `deleted` items that start at `at`. A string is refused, since it would be taken apart
 * into letters. O(log n + the number of new items).
 * @example splice(layers, 1, 0, ['sun']);
 */
export function splice<T>(list: List<T>, at: number, deleted: number, items: Iterable<T> & object = []): List<T> {
  if (typeof items === 'string') refuse('items', 'an array of the items to insert', items);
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

/** Replaces the item at an index with what `change` makes of it. O(log n). */
export function update<T>(list: List<T>, index: number, change: (item: T) => T): List<T> {
  const node = nodeOfList(list);
  return set(list, index, checkFunction('change', change)(valueAt(node, checkIndex('index', index, node)) as T));
}

/** Adds items at the end. O(log n + the number of new items). */
export function push<T>(list: List<T>, ...items: T[]): List<T> {
  return splice(list, sizeOf(nodeOfList(list)), 0, items);
}

/** The last item and the list without it. An empty list gives `[undefined, null]`. O(log n). */
export function pop<T>(list: List<T>): [item: T | undefined, rest: List<T>] {
  const node = nodeOfList(list);
  return node === null ? [undefined, null] : [valueAt(node, node.size - 1) as T, remove(list, node.size - 1)];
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
  const part = drop(LIST, take(LIST, node, offsetOf('to', to, node)), offsetOf('from', from, node));
  return part === node ? list : listOf(part);
}

/** The items of `list` and then those of `other`. O(log n). */
export function concat<T>(list: List<T>, other: List<T>): List<T> {
  const joined = concatRopes(LIST, nodeOfList(list), nodeOfList(other));
  return list === null || other === null ? (list ?? other) : listOf(joined);
}
