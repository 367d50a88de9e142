/**
 * Three-way merges. They are functions beside the Handle, so that a bundler can drop them. Values and weights are
 * compared as data, because the changes or one side have often been saved or posted, which copies them.
 */
import { checkChanges, checkFunction, checkHandle, refuse } from '../base/arguments';
import { type MergeValues, mergeEntry, mergeValue } from '../base/three-way';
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

/** `mine`, with each of their changes that it does not contradict. */
function mergeSides<K, V, W>({ base, mine, theirs }: Conflict<K, V, W>): { entry: Side<K, V, W>; clashes: boolean } {
  let clashes = false;
  function keepMine<T>(_: T, ours: T): T {
    clashes = true;
    return ours;
  }
  const whole: MergeValues = (original, ours, other) => mergeValue(original, ours, other, keepMine);
  const entry = mergeEntry(base, mine, theirs, { value: whole, weight: whole, presence: keepMine });
  return { entry: entry as Side<K, V, W>, clashes };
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
      const { entry } = mergeSides({ key, base: after, mine: draft.getEntry(key), theirs: before });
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

  function resolved(conflict: Conflict<K, V, W>, merged: Side<K, V, W>): Side<K, V, W> {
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
    const { entry, clashes } = mergeSides(sides);
    if (clashes) conflicts.push(sides);
    const kept = clashes ? resolved(sides, entry) : entry;
    if (kept !== sides.mine) changes.push({ key, before: sides.mine, after: kept });
  }
  return { root: handle.applyChanges(mine, changes), conflicts };
}
