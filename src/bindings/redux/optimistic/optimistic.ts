/**
 * `revert` alone cannot settle two updates of one field: the second remembers the first's value as the one to go back
 * to. So a failure takes back later updates too, and then makes them again.
 */
import type { EntityId } from '@reduxjs/toolkit';
import { checkFunction, refuse } from '../../../base/arguments';
import { undrafted } from '../adapter/entities';
import type { EntityChange, TreapEntityState } from '../adapter/types';
import type { TreapAdapter } from '../types';

/**
 * Applies `change` at once, and takes it back if `outcome` rejects. `edit` replaces the state with what a function makes
 * of it, and `change` may be run again. Resolves to whether the update stands. O(log n) for each entity changed.
 */
export type OptimisticUpdate<T, Id extends EntityId> = <State extends TreapEntityState<T, Id>>(
  edit: (next: (state: State) => State) => unknown,
  change: (state: NoInference<State>) => NoInference<State>,
  outcome: PromiseLike<unknown>,
) => Promise<boolean>;

/** `NoInfer`, for compilers older than 5.4 too. */
type NoInference<T> = [T][T extends unknown ? 0 : never];

interface Update {
  /** The ids that it changed when last applied. */
  readonly ids: () => EntityId[];
  readonly apply: () => void;
  readonly takeBack: () => void;
  isPending: boolean;
}

/** The first later update that may have built on `failed`, and all after it. One that changed nothing may have. */
function dependantsOf(failed: Update, later: readonly Update[]): Update[] {
  const touched = new Set(failed.ids());
  const first = later.findIndex(({ ids }) => ids().length === 0 || ids().some((id) => touched.has(id)));
  return first < 0 ? [] : later.slice(first);
}

/**
 * Makes a function for optimistic updates that roll back independently, however they overlap. O(1).
 * @example await optimistically(edit, (tasks) => adapter.removeOne(tasks, id), queryFulfilled);
 */
export function createOptimistic<T, Id extends EntityId>(adapter: TreapAdapter<T, Id>): OptimisticUpdate<T, Id> {
  if (typeof adapter?.revert !== 'function') refuse('adapter', 'from createTreapAdapter', adapter);
  const { selectChanges } = adapter.getSelectors();
  /** Every update since the oldest pending one, in order. */
  const updates: Update[] = [];

  function rollBack(failed: Update): void {
    const index = updates.indexOf(failed);
    updates.splice(index, 1);
    const dependants = dependantsOf(failed, updates.slice(index));
    for (const update of [failed, ...dependants].reverse()) update.takeBack();
    for (const update of dependants) update.apply();
  }

  return async (edit, change, outcome) => {
    checkFunction('edit', edit);
    checkFunction('change', change);
    if (typeof outcome?.then !== 'function') refuse('outcome', 'a promise', outcome);
    let changes: EntityChange<T, Id>[] = [];
    const update: Update = {
      ids: () => changes.map(({ id }) => id),
      apply: () =>
        edit((state) => {
          // Editing RTK Query's draft would have immer copy the whole table.
          const before = undrafted(state);
          const after = change(before);
          changes = selectChanges(before, after);
          return after;
        }),
      takeBack: () => edit((state) => adapter.revert(undrafted(state), changes)),
      isPending: true,
    };
    update.apply();
    updates.push(update);
    try {
      await outcome;
      return true;
    } catch {
      rollBack(update);
      return false;
    } finally {
      update.isPending = false;
      while (updates[0]?.isPending === false) updates.shift();
    }
  };
}
