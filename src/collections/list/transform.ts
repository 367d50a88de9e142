/** Passes over every item. Each keeps the runs and subtrees that it leaves as they were, so `diff` and saving stay cheap. */
import { checkFunction } from '../../base/arguments';
import { sameItems } from '../../base/shallow';
import { thawed } from '../../tree/arrays';
import { joinValues } from '../../tree/rope/join';
import { type Items, LIST, type List, type ListNode, listOf, nodeOfList } from './state';

/** Replaces the items of each run, in order. */
function transform<U>(list: List, changeRun: (items: Items) => Items): List<U> {
  function visit(node: ListNode | null): ListNode | null {
    if (node === null) return null;
    const { run } = node;
    const left = visit(node.left);
    const items = changeRun(thawed(run.values));
    const right = visit(node.right);
    const isSameRun = sameItems(items, run.values);
    if (isSameRun && left === node.left && right === node.right) return node;
    const kept = isSameRun ? run : LIST.createRun(items, run.rank);
    const joined = LIST.createNode(left, kept, right);
    // Only where items were dropped can a run be too short.
    return joined.size === node.size ? joined : joinValues(LIST, left, kept.values, run.rank, right);
  }
  const top = nodeOfList(list);
  const changed = visit(top);
  return changed === top ? (list as List<U>) : listOf(changed);
}

/** A list of `change(item, index)` for each item, or the same list if every item comes back as it was. O(n). */
export function map<T, U>(list: List<T>, change: (item: T, index: number) => U): List<U> {
  checkFunction('change', change);
  let index = 0;
  return transform(list, (items) => items.map((item) => change(item as T, index++)));
}

/** The items that pass, or the same list if all do. O(n). */
export function filter<T, U extends T>(list: List<T>, predicate: (item: T, index: number) => item is U): List<U>;
export function filter<T>(list: List<T>, predicate: (item: T, index: number) => unknown): List<T>;
export function filter<T>(list: List<T>, predicate: (item: T, index: number) => unknown): List<T> {
  checkFunction('predicate', predicate);
  let index = 0;
  return transform(list, (items) => items.filter((item) => predicate(item as T, index++)));
}
