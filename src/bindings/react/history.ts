import { useMemo } from 'react';
import { checkFields, checkFunction, refuse } from '../../base/arguments';
import { type CommitOptions, commit } from '../../versions/history/record';
import type { SelectiveUndo } from '../../versions/history/selective';
import type { History } from '../../versions/history/state';
import { canRedo, canUndo, goTo, redo, undo } from '../../versions/history/travel';
import type { Store } from '../../versions/store';
import { type Source, type StateStore, sourceOf, useDerived } from './source';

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

/** A zustand store, or the hook that its `create` gives. */
export interface WritableStateStore<State> extends StateStore<State> {
  readonly setState: (state: never, replace: true) => unknown;
}

/** The options of `useHistory`. */
export interface UseHistoryOptions<T> {
  /**
   * What `createSelectiveUndo` gave, for a history that others change too. Undo and redo then take back only a step's
   * own changes. Make it once, outside the component.
   */
  readonly selectiveUndo?: SelectiveUndo<T> | undefined;
}

type AnyStore<State> = (Store<State> & Source<State>) | WritableStateStore<State>;
type PresentOf<H> = H extends History<infer T> ? T : never;
type Fields = Readonly<Record<PropertyKey, unknown>>;
type Writers = Pick<HistoryControls<unknown>, 'commit' | 'undo' | 'redo' | 'goTo'>;

const PLAIN_UNDO: SelectiveUndo<unknown> = { undo, redo, goTo, canUndo, canRedo };

function historyIn(state: Fields, field: PropertyKey | undefined): History<unknown> {
  const history = (field === undefined ? state : state?.[field]) as History<unknown> | undefined;
  if (typeof history?.history === 'number') return history;
  if (field !== undefined) refuse(`The field ${String(field)}`, 'a history', history);
  return refuse("The store's state", 'a history, unless `field` says where that is', state);
}

type Update = (change: (state: Fields) => Fields) => unknown;

function zustandUpdate(store: WritableStateStore<Fields>): Update {
  const setState = checkFunction("The store's setState", store.setState);
  // It is given a state, because the immer middleware would run a function on a draft.
  return (change) => setState.call(store, change(store.getState()) as never, true);
}

function writersOf(update: Update, field: PropertyKey | undefined, moves: SelectiveUndo<unknown>): Writers {
  function write(edit: (history: History<unknown>) => History<unknown>): void {
    update((state) => {
      const before = historyIn(state, field);
      const after = edit(before);
      if (after === before) return state;
      return field === undefined ? (after as object as Fields) : { ...state, [field]: after };
    });
  }
  return {
    commit: (change, options) => write((now) => commit(now, checkFunction('The change', change)(now.present), options)),
    undo: () => write(moves.undo),
    redo: () => write(moves.redo),
    goTo: (id) => write((now) => moves.goTo(now, id)),
  };
}

/**
 * Undo and redo over a store whose state is a history. Renders on every change of that history. O(log n).
 * @example const { present, commit, undo } = useHistory(store);
 */
export function useHistory<T>(
  store: (Store<History<T>> & Source<History<T>>) | WritableStateStore<History<T>>,
  options?: UseHistoryOptions<T>,
): HistoryControls<T>;
/**
 * The same for a history in one field of the state. Changes to the other fields cause no render. O(log n).
 * @example const { present, commit, undo } = useHistory(useDrawing, { field: 'shapes' });
 */
export function useHistory<State, Field extends keyof State>(
  store: AnyStore<State>,
  options: UseHistoryOptions<PresentOf<State[Field]>> & { readonly field: Field },
): HistoryControls<PresentOf<State[Field]>>;
export function useHistory(given: object, options: object = {}): HistoryControls<unknown> {
  const store = given as AnyStore<Fields>;
  const settings: UseHistoryOptions<unknown> & { readonly field?: PropertyKey } = options;
  const { field, selectiveUndo: moves = PLAIN_UNDO } = checkFields('options', settings, ['field', 'selectiveUndo']);
  if (typeof moves?.undo !== 'function') refuse('selectiveUndo', 'from createSelectiveUndo', moves);
  const history = useDerived(
    sourceOf(store, (state) => state),
    (state) => historyIn(state, field),
  );
  const update = 'update' in store ? store.update : undefined;
  const zustand = 'update' in store ? undefined : store;
  const writers = useMemo(
    () => writersOf(zustand === undefined ? (update as Update) : zustandUpdate(zustand), field, moves),
    [update, zustand, field, moves],
  );
  // Selective undo finds these by trying the move, so they are worked out once for each history.
  const can = useMemo(() => ({ canUndo: moves.canUndo(history), canRedo: moves.canRedo(history) }), [moves, history]);
  return { history, present: history.present, ...can, ...writers };
}
