import { useMemo } from 'react';
import { checkFunction } from '../../base/arguments';
import { type CommitOptions, commit } from '../../versions/history/record';
import type { History } from '../../versions/history/state';
import { canRedo, canUndo, goTo, redo, undo } from '../../versions/history/travel';
import type { Store } from '../../versions/store';
import { type Source, useDerived } from './source';

/** A history, and functions that write to its store. The functions keep their identity between renders. */
export interface HistoryControls<T> {
  readonly history: History<T>;
  readonly present: T;
  readonly canUndo: boolean;
  readonly canRedo: boolean;
  /** Commits what `change` makes of the latest state, which may be newer than the one rendered. */
  readonly commit: (change: (present: T) => T, options?: CommitOptions) => void;
  /** Goes back one step. It takes no argument, so it can be an event handler. */
  readonly undo: () => void;
  /** Goes forward one step. */
  readonly redo: () => void;
  /** Goes to a revision by its id. */
  readonly goTo: (id: number) => void;
}

/** Undo and redo over a store that holds a history. Renders on every change of that history. O(log n). */
export function useHistory<T>(store: Store<History<T>> & Source<History<T>>): HistoryControls<T> {
  const history = useDerived<History<T>, History<T>>(store, (state) => state);
  const { update } = store;
  const writers = useMemo<Pick<HistoryControls<T>, 'commit' | 'undo' | 'redo' | 'goTo'>>(
    () => ({
      commit: (change, options) =>
        void update((latest) => commit(latest, checkFunction('The change', change)(latest.present), options)),
      undo: () => void update((latest) => undo(latest)),
      redo: () => void update((latest) => redo(latest)),
      goTo: (id) => void update((latest) => goTo(latest, id)),
    }),
    [update],
  );
  return { history, present: history.present, canUndo: canUndo(history), canRedo: canRedo(history), ...writers };
}
