/**
 * What a history asks of its trees beyond a map's own functions. Its ids only count up, so entries are added at the end
 * and cut off by position, which needs no search and keeps the code for ranges and scans out of the bundle.
 */
import type { Treap } from '../../base/types';
import * as map from '../../handle/functions';
import { glue } from '../../tree/join/join';
import { assembleNode, type Node, type Tree } from '../../tree/node';
import { nextRoot, rootOf, topOf, treeOf } from '../../tree/root';
import { assembleRun, createRun, weightAt } from '../../tree/run';
import { sliceTree } from '../../tree/write/cut';

/** The rules of all three trees. */
export const rules = /* @__PURE__ */ map.rulesOf({});

/** A tree of these keys, which are in order, and no weights. O(n). */
export function fromSorted<K, V>(keys: K[], values: V[]): Treap<K, V> {
  return rootOf(glue(rules, null, createRun(rules.weights, keys, values, null, 0), null)) as Treap<K, V>;
}

/** The entries from index `from` up to index `to`. O(log n). */
export function sliceAt<K, V>(root: Treap<K, V>, from: number, to = Infinity): Treap<K, V> {
  const tree = treeOf(root);
  return nextRoot(root, tree, sliceTree(rules, tree, from, to)) as Treap<K, V>;
}

function withLast(items: readonly unknown[], item: unknown): unknown[] {
  const copy = new Array(items.length + 1);
  for (let i = 0; i < items.length; i++) copy[i] = items[i];
  copy[items.length] = item;
  return copy;
}

/** Gives `null` unless the last run has room and no weights, so that neither balance nor a least weight can change. */
function appendToRun({ left, right, low, run, size, least }: Node, id: number, value: unknown): Tree {
  if (right) {
    const longer = appendToRun(right, id, value);
    return longer && assembleNode(left, longer, low, run, size + 1, least);
  }
  if (run.keys.length >= rules.maxRun || run.weights !== null) return null;
  const longer = assembleRun(withLast(run.keys, id), withLast(run.values, value), null, 0, run.rank);
  return assembleNode(left, null, low, longer, size + 1, least);
}

/** Adds an entry whose id is greater than all others. O(log n). */
export function append<V>(root: Treap<number, V>, id: number, value: V, weight: number | null): Treap<number, V> {
  const tree = root !== null && weight === null ? appendToRun(topOf(root) as Node, id, value) : null;
  return tree === null ? map.insert(rules, root, id, value, weight) : (rootOf(tree) as Treap<number, V>);
}

function findLastUpTo(tree: Tree, limit: number): unknown {
  const fits = (weight: unknown): boolean => weight === null || (weight as number) <= limit;
  if (tree === null || !fits(tree.least)) return undefined;
  const later = findLastUpTo(tree.right, limit);
  if (later !== undefined) return later;
  for (let i = tree.run.keys.length - 1; i >= 0; i--) if (fits(weightAt(tree.run, i))) return tree.run.values[i];
  return findLastUpTo(tree.left, limit);
}

/** The last value whose weight is at most `limit`. O(log n). */
export const lastUpTo = <V>(root: Treap<number, V>, limit: number): V | undefined =>
  findLastUpTo(treeOf(root), limit) as V | undefined;
