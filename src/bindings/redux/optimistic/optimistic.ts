import type { EntityId } from '@reduxjs/toolkit';
import { checkFunction, refuse } from '../../../base/arguments';
import { undrafted } from '../adapter/entities';
import type { TreapEntityState } from '../adapter/types';
import type { TreapAdapter } from '../types';
import type { NoInference } from '../undoable/types';
import { type Change, createLog, type Log, type State, type Update, withoutLogId } from './log';
import { LOG_FIELD, logIdOf, logs } from './pending';

/**
 * Applies `change` at once, and takes it back if `outcome` rejects. `edit` replaces the state with what a function makes
 * of it, and `change` may be run again. Resolves to whether the update stands. O(log n) for each entity changed.
 */
export type OptimisticUpdate<T, Id extends EntityId> = <State extends TreapEntityState<T, Id>>(
  edit: (next: (state: State) => State) => unknown,
  change: (state: NoInference<State>) => NoInference<State>,
  outcome: PromiseLike<unknown>,
) => Promise<boolean>;

type Edit = (next: (state: State) => State) => unknown;

const inverse = ({ id, before, after }: Change): Change => ({ id, before: after, after: before });

/**
 * Makes a function for optimistic updates that roll back independently, however they overlap, and that outlast a fetch
 * through `syncAll` or `setAll` while they are pending. O(1).
 * @example await optimistically(edit, (tasks) => adapter.removeOne(tasks, id), queryFulfilled);
 */
export function createOptimistic<T, Id extends EntityId>(adapter: TreapAdapter<T, Id>): OptimisticUpdate<T, Id> {
  if (typeof adapter?.revert !== 'function') refuse('adapter', 'from createTreapAdapter', adapter);
  const rows = adapter as unknown as TreapAdapter<unknown, EntityId>;

  /** Reverts these changes in the table, and ends the log if it has no update left. */
  function finish(edit: Edit, log: Log, changes: readonly Change[]): void {
    const hasEnded = log.isEmpty() && logs.delete(log.id);
    if (changes.length === 0 && !hasEnded) return;
    edit((draft) => {
      const state = undrafted(draft);
      const reverted = rows.revert(state, changes);
      const next = hasEnded && logIdOf(state) === log.id ? withoutLogId(reverted) : reverted;
      return next === state ? draft : next;
    });
  }

  async function optimistically(edit: Edit, change: Update['change'], outcome: PromiseLike<unknown>): Promise<boolean> {
    checkFunction('edit', edit);
    checkFunction('change', change);
    if (typeof outcome?.then !== 'function') refuse('outcome', 'a promise', outcome);
    let made: { readonly log: Log; readonly update: Update } | undefined;
    let stands: boolean | undefined;

    // RTK Query does not call this if it has no such entry. React's `setState` calls it late, and may call it twice.
    edit((draft) => {
      // Editing RTK Query's draft would have immer copy the whole table.
      const state = undrafted(draft);
      if (stands !== undefined) return stands ? change(state) : draft;
      if (made !== undefined) return { ...change(withoutLogId(state)), [LOG_FIELD]: made.log.id };
      const log = (logs.get(logIdOf(state)) as Log | undefined) ?? createLog(rows);
      made = { log, update: log.add(change, withoutLogId(state)) };
      logs.set(log.id, log);
      return { ...made.update.after, [LOG_FIELD]: log.id };
    });

    stands = await outcome.then(
      () => true,
      () => false,
    );
    if (made === undefined) return stands;
    const { log, update } = made;
    update.status = stands ? 'confirmed' : 'refused';
    if (stands) {
      // Rows that were fetched in some other way may have brought back a value that this update replaced.
      finish(edit, log, log.confirm(update).map(inverse));
    } else {
      // Updates that fail together, as when the network goes, are taken back in one pass.
      await undefined;
      finish(edit, log, log.rollBack());
    }
    return stands;
  }

  return optimistically as unknown as OptimisticUpdate<T, Id>;
}
