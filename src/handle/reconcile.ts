/**
 * Three-way merges. They are functions beside the Handle, so that a bundler can drop them. Values and weights are
 * compared as data, because the changes or one side have often been saved or posted, which copies them.
 */
import { checkChanges, checkFunction, checkHandle, refuse } from '../base/arguments';
import { sameData } from '../base/equality';
import type { Change, Entry, Treap } from '../base/types';
import type { Handle } from './types';

/** A key that both sides changed, in different ways. A side is `undefined` where the key is absent. */
export interface Conflict<K = unknown, V = unknown, W = unknown> {
  readonly key: K;
  readonly base: Entry<K, V, W> | undefined;
  readonly mine: Entry<K, V, W> | undefined;
  readonly theirs: Entry<K, V, W> | undefined;
}

type Side<K, V, W> = Entry<K, V, W> | undefined;

const sameEntry = <K, V, W>(a: Side<K, V, W>, b: Side<K, V, W>): boolean =>
  a && b ? sameData(a.value, b.value) && sameData(a.weight ?? null, b.weight ?? null) : !a && !b;

/** `mine`, with each of their changes that it does not contradict. */
function mergeEntry<K, V, W>({ base, mine, theirs }: Conflict<K, V, W>): { entry: Side<K, V, W>; clashes: boolean } {
  if (sameEntry(base, theirs) || sameEntry(mine, theirs)) return { entry: mine, clashes: false };
  if (!base || !mine || !theirs) {
    const clashes = !sameEntry(base, mine);
    return { entry: clashes ? mine : theirs, clashes };
  }
  let clashes = false;
  function mergeField<T>(original: T, ours: T, other: T): T {
    if (sameData(original, other) || sameData(ours, other)) return ours;
    if (sameData(original, ours)) return other;
    clashes = true;
    return ours;
  }
  const value = mergeField(base.value, mine.value, theirs.value);
  const weight = mergeField(base.weight ?? null, mine.weight, theirs.weight ?? null) as W;
  return { entry: { key: mine.key, value, weight }, clashes };
}

/**
 * `current` without these changes from `diff`. A value or weight that has changed again since stays as it is, and so
 * does an added entry that was then edited. O(log n) for each change.
 * @example revert(tasks, now, tasks.diff(beforeMyEdit, afterMyEdit))
 */
export function revert<K, V, W>(
  handle: Handle<K, V, W>,
  current: Treap<K, V, W>,
  changes: Iterable<Change<K, V, W>>,
): Treap<K, V, W> {
  // Newest first, in case several diffs in a row change one key.
  const newestFirst = checkChanges(changes).reverse();
  return checkHandle(handle).batch(current, (draft) => {
    for (const { key, before, after } of newestFirst) {
      const { entry } = mergeEntry({ key, base: after, mine: draft.getEntry(key), theirs: before });
      if (entry) draft.upsert(key, entry.value, (entry.weight ?? null) as W);
      else draft.delete(key);
    }
  });
}

/**
 * Both sides' changes to `base`, and the conflicts among them in key order. Value and weight merge separately. In a
 * conflict, `resolve` gives the entry to keep or `undefined`; without it, `mine` wins. O(log n) for each of their changes.
 * @example const { root, conflicts } = reconcile(tasks, saved, here, otherTab);
 */
export function reconcile<K, V, W>(
  handle: Handle<K, V, W>,
  base: Treap<K, V, W>,
  mine: Treap<K, V, W>,
  theirs: Treap<K, V, W>,
  resolve?: (conflict: Conflict<K, V, W>) => { readonly value: V; readonly weight?: W | undefined } | undefined,
): { root: Treap<K, V, W>; conflicts: Conflict<K, V, W>[] } {
  const theirChanges = checkHandle(handle).diff(base, theirs);
  if (resolve !== undefined) checkFunction('resolve', resolve);
  if (mine === base) return { root: theirs, conflicts: [] };

  function settle(conflict: Conflict<K, V, W>, merged: Side<K, V, W>): Side<K, V, W> {
    if (resolve === undefined) return merged;
    const kept = resolve(conflict);
    if (kept === undefined) return undefined;
    if (!('value' in Object(kept))) refuse('The result of resolve', '{ value, weight? } or undefined', kept);
    const weight = kept.weight === undefined ? (merged ?? conflict.theirs)?.weight : kept.weight;
    return { key: conflict.key, value: kept.value, weight: weight as W };
  }

  const conflicts: Conflict<K, V, W>[] = [];
  const changes: Change<K, V, W>[] = [];
  for (const { key, before, after } of theirChanges) {
    const sides = { key, base: before, mine: handle.getEntry(mine, key), theirs: after };
    const { entry, clashes } = mergeEntry(sides);
    if (clashes) conflicts.push(sides);
    const kept = clashes ? settle(sides, entry) : entry;
    if (kept !== sides.mine) changes.push({ key, before: sides.mine, after: kept });
  }
  return { root: handle.applyChanges(mine, changes), conflicts };
}
