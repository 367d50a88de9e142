import { checkInteger } from '../../base/arguments';
import type { Entry } from '../../base/types';
import { type Node, sizeOf, type Tree } from '../node';
import { checkKey, type Order, precedes } from '../order';
import { refuseLostNulls } from '../root';
import { entryAt } from '../run';

/** The only node that can hold `key`: the last one that starts at or before it. */
function findNode(order: Order, tree: Tree, key: unknown): Tree {
  let found: Tree = null;
  // Numbers go first through a loop without calls, which the engine keeps in registers: a third off a cached lookup.
  if (order.numbers === true && typeof key === 'number') {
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
  // As in `findNode`, numbers have a loop of their own.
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

export function findValue(order: Order, tree: Tree, key: unknown): unknown {
  checkKey(order, key);
  const node = findNode(order, tree, key);
  if (node === null) return undefined;
  const index = searchKeys(order, node.run.keys, key);
  return index < 0 ? undefined : node.run.values[index];
}

export function findEntry(order: Order, tree: Tree, key: unknown): Entry | undefined {
  checkKey(order, key);
  const node = findNode(order, tree, key);
  if (node === null) return undefined;
  const index = searchKeys(order, node.run.keys, key);
  return index < 0 ? undefined : entryAt(node.run, index);
}

/** The index of `key` in the whole tree, or the complement (`~`) of the index at which it would go. */
export function locate(order: Order, tree: Tree, key: unknown): number {
  let found: Tree = null;
  let end = 0;
  while (tree !== null) {
    if (precedes(order, key, tree.low)) {
      tree = tree.left;
    } else {
      found = tree;
      end += tree.size - sizeOf(tree.right);
      tree = tree.right;
    }
  }
  if (found === null) return ~0;
  const start = end - found.run.keys.length;
  const index = searchKeys(order, found.run.keys, key);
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
