/**
 * Finding a key: down the tree to the one node that can hold it, then by halves through that node's run. Numbers under
 * a built-in comparator go through loops without calls, which the engine keeps in registers.
 */
import { checkInteger } from '../../base/arguments';
import { checkSign } from '../../base/comparators';
import type { Entry } from '../../base/types';
import { type Node, sizeOf, type Tree } from '../node';
import { checkKey, type Order, precedes } from '../order';
import { refuseLostNulls } from '../root';
import { entryAt, type Run } from '../run';

/** The last node that starts at or before `key`. `passed` counts the entries up to the end of its run. */
function findNode(order: Order, tree: Tree, key: unknown, passed?: { entries: number }): Tree {
  let found: Tree = null;
  if (order.numbers === true && typeof key === 'number' && passed === undefined) {
    while (tree !== null && tree !== undefined && typeof tree.low === 'number') {
      if (key < tree.low) {
        tree = tree.left;
      } else {
        found = tree;
        tree = tree.right;
      }
    }
  }
  while (tree !== null) {
    if (tree === undefined) refuseLostNulls();
    if (precedes(order, key, tree.low)) {
      tree = tree.left;
    } else {
      if (passed !== undefined) passed.entries += tree.size - sizeOf(tree.right);
      found = tree;
      tree = tree.right;
    }
  }
  return found;
}

/** The index of `key`, or the complement (`~`) of the index at which it would go. */
export function searchKeys(order: Order, keys: readonly unknown[], key: unknown, start = 0, end = keys.length): number {
  let from = start;
  let to = end;
  if (order.numbers === true && typeof key === 'number') {
    while (from < to) {
      const middle = (from + to) >>> 1;
      const other = keys[middle];
      if (typeof other !== 'number') break;
      if (key < other) to = middle;
      else if (key > other) from = middle + 1;
      else return middle;
    }
    if (from === to) return ~from;
  }
  while (from < to) {
    const middle = (from + to) >>> 1;
    if (precedes(order, key, keys[middle])) to = middle;
    else from = middle + 1;
  }
  return from > start && !precedes(order, keys[from - 1], key) ? from - 1 : ~from;
}

type Read<T> = (run: Run, index: number) => T;

function lookUp<T>(order: Order, tree: Tree, key: unknown, read: Read<T>): T | undefined {
  checkKey(order, key);
  const node = findNode(order, tree, key);
  if (node === null) return undefined;
  const index = searchKeys(order, node.run.keys, key);
  return index < 0 ? undefined : read(node.run, index);
}

/**
 * `lookUp` for a user's comparator. It is one small function so that the engine inlines it, and the comparator with it,
 * which makes it three times as fast on a small tree.
 */
function lookUpByComparator<T>(order: Order, tree: Tree, key: unknown, read: Read<T>): T | undefined {
  const { comparator } = order;
  // `lookUp` copes with a comparator that never gives 0, and words the errors.
  if (key === undefined || comparator(key, key) !== 0) return lookUp(order, tree, key, read);
  let found: Tree = null;
  while (tree !== null) {
    if (tree === undefined) refuseLostNulls();
    const side = checkSign(comparator(key, tree.low), key, tree.low);
    if (side < 0) {
      tree = tree.left;
    } else {
      found = tree;
      tree = side === 0 && key === tree.low ? null : tree.right;
    }
  }
  if (found === null) return undefined;
  const { keys } = found.run;
  for (let from = 0, to = keys.length; from < to; ) {
    const middle = (from + to) >>> 1;
    const other = keys[middle];
    const side = checkSign(comparator(key, other), key, other);
    if (side < 0) to = middle;
    else if (side > 0 || (key !== other && precedes(order, other, key))) from = middle + 1;
    else return read(found.run, middle);
  }
  return undefined;
}

/** What `read` gives for the entry with this key. */
export const find = <T>(order: Order, tree: Tree, key: unknown, read: Read<T>): T | undefined =>
  order.numbers === true || order.strings === true
    ? lookUp(order, tree, key, read)
    : lookUpByComparator(order, tree, key, read);

/** The index of `key` in the whole tree, or the complement (`~`) of the index at which it would go. */
export function locate(order: Order, tree: Tree, key: unknown): number {
  const passed = { entries: 0 };
  const keys = findNode(order, tree, key, passed)?.run.keys ?? [];
  const start = passed.entries - keys.length;
  const index = searchKeys(order, keys, key);
  return index < 0 ? index - start : index + start;
}

export function countBelow(order: Order, tree: Tree, key: unknown): number {
  const index = locate(order, tree, key);
  return index < 0 ? ~index : index;
}

export function countThrough(order: Order, tree: Tree, key: unknown): number {
  const index = locate(order, tree, key);
  return index < 0 ? ~index : index + 1;
}

export function entryAtIndex(tree: Tree, index: number): Entry | undefined {
  if (!(index >= 0 && index < sizeOf(tree))) return undefined;
  for (let node = tree as Node; ; ) {
    const { left, right } = node;
    const runEnd = node.size - sizeOf(right);
    if (index < sizeOf(left)) {
      node = left as Node;
    } else if (index < runEnd) {
      return entryAt(node.run, index - sizeOf(left));
    } else {
      index -= runEnd;
      node = right as Node;
    }
  }
}

/** A negative index counts from the end. */
export const entryAtSignedIndex = (tree: Tree, index: number): Entry | undefined =>
  entryAtIndex(tree, checkInteger('index', index) < 0 ? sizeOf(tree) + index : index);
