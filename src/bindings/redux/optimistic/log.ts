/**
 * The optimistic updates of one table, in the order in which they were made.
 *
 * `revert` alone cannot take back one of two updates of a field: the second has built on the first's value. So a
 * refused update's changes are carried down the log as a correction. Each later update that shares a row with it is run
 * again on the corrected row, and the correction becomes the difference that this made. What is left at the end is
 * reverted in the table, field by field, which leaves alone whatever someone else has written since.
 */
import type { EntityId } from '@reduxjs/toolkit';
import { ownField, sameData } from '../../../base/equality';
import type { EntityChange, TreapEntityState } from '../adapter/types';
import type { TreapAdapter } from '../types';
import { LOG_FIELD, logIdOf } from './pending';

export type State = TreapEntityState<unknown, EntityId>;
export type Change = EntityChange<unknown, EntityId>;

/** Changes by the id of their row, as a string. */
type Changes = Map<string, Change>;

export interface Update {
  readonly change: (state: State) => State;
  status: 'pending' | 'confirmed' | 'refused';
  /** The states on either side of its last run, and the rows in which they differ. */
  before: State;
  after: State;
  changes: Changes;
}

export interface Log {
  readonly id: string;
  /** Runs `change` on `state`, as the newest update. */
  readonly add: (change: Update['change'], state: State) => Update;
  /** Drops the refused updates, and gives the changes to revert in the table. */
  readonly rollBack: () => Change[];
  /** Drops what it can of the confirmed updates, and gives those changes of this one that no other has built on. */
  readonly confirm: (update: Update) => Change[];
  readonly rebase: (fetched: State) => unknown[];
  readonly isEmpty: () => boolean;
}

export function withoutLogId(state: State): State {
  if (logIdOf(state) === undefined) return state;
  const { [LOG_FIELD]: _, ...rest } = state as State & Record<typeof LOG_FIELD, unknown>;
  return rest;
}

const sharesRow = (a: Update, b: Update): boolean => [...a.changes.keys()].some((id) => b.changes.has(id));

/** Whether `row` has every value that leads from `before` to `after`, and there is one. */
function showsChange(row: unknown, before: unknown, after: unknown): boolean {
  if (sameData(before, after)) return false;
  if (row === undefined || after === undefined) return row === after;
  const [was, is, shown] = [before, after, row].map((entity): object => Object(entity));
  const has = (fields: object, name: string): boolean => sameData(ownField(fields, name), ownField(is, name));
  return Object.keys({ ...was, ...is }).every((name) => has(was, name) || has(shown, name));
}

export function createLog(adapter: TreapAdapter<unknown, EntityId>): Log {
  const { selectAll, selectById, selectChanges } = adapter.getSelectors();
  let updates: Update[] = [];

  const changesBetween = (before: State, after: State): Changes =>
    new Map(selectChanges(before, after).map((change) => [String(change.id), change]));

  function rerun(update: Update, before: State): void {
    update.before = before;
    try {
      update.after = update.status === 'refused' ? before : update.change(before);
    } catch {
      // It ran once, so what it needs has gone since, such as a row that the server has removed.
      update.after = before;
    }
    update.changes = changesBetween(before, update.after);
  }

  /** Carries a correction past one update. One that changed nothing may depend on any row. */
  function carry(correction: Changes, update: Update): void {
    const { after, changes } = update;
    const isRefused = update.status === 'refused';
    const shared = [...changes.keys()].flatMap((id) => correction.get(id) ?? []);
    if (shared.length === 0 && isRefused) for (const [id, change] of changes) correction.set(id, change);
    if (shared.length === 0 && (isRefused || changes.size > 0 || correction.size === 0)) return;

    rerun(update, adapter.revert(update.before, isRefused ? shared : [...correction.values()]));
    const differences = changesBetween(update.after, after);
    for (const id of [...changes.keys(), ...update.changes.keys()]) {
      const difference = differences.get(id);
      if (difference === undefined || sameData(difference.before, difference.after)) correction.delete(id);
      else correction.set(id, difference);
    }
  }

  /**
   * Nothing comes before the oldest update, so all that it needs is the correction that its refusal would make. That is
   * carried past the confirmed updates behind it now, so a request that never ends keeps none of them alive.
   */
  function compact(): void {
    while (updates[0]?.status === 'confirmed') updates.shift();
    while (updates[1]?.status === 'confirmed') carry(updates[0].changes, updates.splice(1, 1)[0]);
  }

  /** The pending updates, less those whose result was fetched: to run them again would count them twice. */
  function stillToApply(fetched: State): Update[] {
    const sums: Changes = new Map();
    for (const { changes, status } of updates) {
      for (const [id, change] of changes) {
        const before = status === 'pending' ? (sums.get(id) ?? change).before : change.after;
        sums.set(id, { ...change, before });
      }
    }
    const isFetched = (key: string): boolean => {
      const { id, before, after } = sums.get(key) as Change;
      return showsChange(selectById(fetched, id), before, after);
    };
    return updates.filter(
      ({ status, changes }) => status === 'pending' && !(changes.size > 0 && [...changes.keys()].every(isFetched)),
    );
  }

  return {
    // The id may be saved with the state, and must not name another log after a restart.
    id: Math.random().toString(36).slice(2),
    add(change, before) {
      const after = change(before);
      const update: Update = { change, status: 'pending', before, after, changes: changesBetween(before, after) };
      updates.push(update);
      return update;
    },
    rollBack() {
      const correction: Changes = new Map();
      for (const update of updates) if (correction.size > 0 || update.status === 'refused') carry(correction, update);
      updates = updates.filter(({ status }) => status !== 'refused');
      compact();
      return [...correction.values()];
    },
    confirm(update) {
      const index = updates.indexOf(update);
      if (index < 0) return [];
      const mayBeBuiltOn = (other: Update, at: number): boolean =>
        at < index && (sharesRow(update, other) || (at > 0 && other.changes.size === 0));
      const isLast = !updates.some((other, at) => at > index && sharesRow(update, other));
      const changes = isLast ? [...update.changes.values()] : [];
      if (update.changes.size > 0 && !updates.some(mayBeBuiltOn)) updates.splice(index, 1);
      compact();
      return changes;
    },
    rebase(fetched) {
      let state = withoutLogId(fetched);
      updates = stillToApply(state);
      for (const update of updates) {
        rerun(update, state);
        state = update.after;
      }
      return selectAll(state);
    },
    isEmpty: () => updates.length === 0,
  };
}
