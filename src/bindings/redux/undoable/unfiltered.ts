/**
 * With `syncFilter: false`, filtered changes belong to the next step, and an undo before then drops them. Meanwhile the
 * history's `unfiltered` field holds the present as it was without them.
 */
import { amend } from '../../../versions/history/record';
import type { History, HistoryState } from '../../../versions/history/state';

export const hasFilteredChanges = (history: History<unknown>): boolean =>
  (history as HistoryState).unfiltered !== undefined;

export function withUnfiltered<State>(history: History<State>, state: State): History<State> {
  return { ...history, unfiltered: { at: (history as HistoryState).at, state } } as HistoryState<State>;
}

/** Makes the filtered changes a part of the present step. */
export function keepFilteredChanges<State>(history: History<State>): History<State> {
  if (!hasFilteredChanges(history)) return history;
  const { unfiltered, ...rest } = history as HistoryState<State>;
  return rest;
}

export function dropFilteredChanges<State>(history: History<State>): History<State> {
  const { unfiltered, at } = history as HistoryState<State>;
  const kept = keepFilteredChanges(history);
  return unfiltered?.at === at ? amend(kept, unfiltered.state) : kept;
}

export function addFilteredChange<State>(history: History<State>, state: State): History<State> {
  const recorded = dropFilteredChanges(history);
  return Object.is(state, recorded.present) ? recorded : withUnfiltered(amend(recorded, state), recorded.present);
}
