import { checkFunction, refuse } from '../base/arguments';
import type { Entry, Range, Treap } from '../base/types';
import { concat } from '../tree/join/join';
import { checkDateRestored, checkWeight, isLighter } from '../tree/order';
import { spanOf } from '../tree/read/range';
import { type AnyRoot, nextRoot, rootOf, topOf, treeOf } from '../tree/root';
import type { Rules } from '../tree/rules';
import { entryAt, weightAt } from '../tree/run';
import { insertEntry, type RunEdit, removeEntry, replaceEntry } from '../tree/run-edits';
import { sliceTree } from '../tree/write/cut';
import { editTree } from '../tree/write/edit';
import { popLightest } from '../tree/write/pop';
import { filterTree } from '../tree/write/transform';
import { byWeight } from './reads';

function edit<K, V, W>(rules: Rules, root: Treap<K, V, W>, key: K, change: RunEdit): Treap<K, V, W> {
  const tree = topOf(root);
  return nextRoot(root, tree, editTree(rules, tree, key, change)) as Treap<K, V, W>;
}

export function put<K, V, W>(
  rules: Rules,
  root: Treap<K, V, W>,
  key: K,
  value: V,
  weight: W | undefined,
  replaces: boolean | ((existing: Entry<K, V, W>) => boolean),
): Treap<K, V, W> {
  const { weights } = rules;
  checkWeight(weights, weight);
  return edit(rules, root, key, (run, index) => {
    if (index < 0) return insertEntry(weights, run, ~index, key, value, weight ?? null);
    const wanted = typeof replaces === 'boolean' ? replaces : replaces(entryAt(run, index) as Entry<K, V, W>);
    return wanted ? replaceEntry(weights, run, index, value, weight) : run;
  });
}

export const insert = <K, V, W>(rules: Rules, root: Treap<K, V, W>, key: K, value: V, weight?: W): Treap<K, V, W> =>
  put(rules, root, key, value, weight, false);

export const upsert = <K, V, W>(rules: Rules, root: Treap<K, V, W>, key: K, value: V, weight?: W): Treap<K, V, W> =>
  put(rules, root, key, value, weight, true);

export function update<K, V, W>(rules: Rules, root: Treap<K, V, W>, key: K, change: (value: V) => V): Treap<K, V, W> {
  checkFunction('The callback', change);
  return edit(rules, root, key, (run, index) =>
    index < 0 ? run : replaceEntry(rules.weights, run, index, change(run.values[index] as V), undefined),
  );
}

export function setWeight<K, V, W>(rules: Rules, root: Treap<K, V, W>, key: K, weight: W): Treap<K, V, W> {
  checkWeight(rules.weights, weight);
  return edit(rules, root, key, (run, index) =>
    index < 0 ? run : replaceEntry(rules.weights, run, index, run.values[index], weight),
  );
}

/** The Handle's `delete`, which is a reserved word. */
export const remove = <K, V, W>(rules: Rules, root: Treap<K, V, W>, key: K): Treap<K, V, W> =>
  edit(rules, root, key, (run, index) => (index < 0 ? run : removeEntry(rules.weights, run, index)));

export function deleteRange<K, V, W>(rules: Rules, root: Treap<K, V, W>, range: Range<K>): Treap<K, V, W> {
  // A forgotten argument must not empty the tree.
  if (range === undefined) refuse('A range', 'given', range);
  const tree = treeOf(root);
  const { from, to } = spanOf(rules.keys, tree, range);
  if (from === to) return root;
  return rootOf(concat(rules, sliceTree(rules, tree, 0, from), sliceTree(rules, tree, to, Infinity))) as Treap<K, V, W>;
}

export function pop<K, V, W>(rules: Rules, root: Treap<K, V, W>): [Entry<K, V, W> | undefined, Treap<K, V, W>] {
  const tree = treeOf(root);
  const popped: [Entry | undefined, AnyRoot] = [undefined, null];
  if (tree !== null) popped[1] = rootOf(popLightest(rules, tree, popped));
  return popped as [Entry<K, V, W> | undefined, Treap<K, V, W>];
}

export function popUpTo<K, V, W>(rules: Rules, root: Treap<K, V, W>, limit: W): [Entry<K, V, W>[], Treap<K, V, W>] {
  if (limit === undefined) refuse('weight', 'given', limit);
  checkWeight(rules.weights, limit);
  const tree = treeOf(root);
  const stays = (weight: unknown): boolean => isLighter(rules.weights, limit, weight);
  const popped: Entry<K, V, W>[] = [];
  for (const entry of byWeight(rules, root)) {
    checkDateRestored(rules.weights, limit, entry.weight);
    if (stays(entry.weight)) break;
    popped.push(entry);
  }
  const rest = filterTree(
    rules,
    tree,
    (run, index) => stays(weightAt(run, index)),
    (node) => stays(node.least),
  );
  return [popped, nextRoot(root, tree, rest) as Treap<K, V, W>];
}
