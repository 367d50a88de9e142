import type { Action } from '@reduxjs/toolkit';
import { checkFunction } from '../../../base/arguments';
import { sameData } from '../../../base/equality';
import { amend, clear, commitTo, createHistory, setLimit } from '../../../versions/history/record';
import { stateOf } from '../../../versions/history/restore';
import { applyRemote } from '../../../versions/history/selective';
import { type History, type HistoryState, revisionCount, SHARED } from '../../../versions/history/state';
import { createActions } from './actions';
import { checkOptions, typesOf } from './options';
import { openPreloaded } from './preloaded';
import { awaitRehydration, hasField } from './rehydrate';
import type { ExtraOf, Preloaded, Undoable, UndoableInput, UndoableOptions, UnknownAction } from './types';
import {
  addFilteredChange,
  dropFilteredChanges,
  hasFilteredChanges,
  keepFilteredChanges,
  withUnfiltered,
} from './unfiltered';

const isUntouched = (history: HistoryState): boolean => history.open === null && revisionCount(history) === 1;

/** Whether these are the index and the array that an array's `reduce` adds, which are not meant for the reducer. */
const isFromReduce = (action: unknown, extra: readonly unknown[]): boolean =>
  extra.length === 2 && typeof extra[0] === 'number' && Array.isArray(extra[1]) && extra[1][extra[0]] === action;

/**
 * Wraps a reducer so that its state is a history, with the reducer's own state in `present`. Adds O(log n) to each
 * action, in the number of revisions. With `merge`, an undo or redo also costs a merge for each step.
 * @example
 * const reducer = undoable(slice.reducer, { limit: 100 });
 * store.dispatch(reducer.actions.undo());
 */
export function undoable<State, A extends Action = UnknownAction, R = unknown>(
  // With `never` here, a further parameter such as `step = 1` takes its type from its default.
  reducer: R & ((state: State | undefined, action: A, ...extra: never[]) => State),
  options?: UndoableInput<State, A>,
): Undoable<State, A, ExtraOf<R>>;
/** The same, with the types of the reducer's further arguments given by hand. */
export function undoable<State, A extends Action = UnknownAction, Extra extends unknown[] = []>(
  reducer: (state: State | undefined, action: A, ...extra: Extra) => State,
  options?: UndoableInput<State, A>,
): Undoable<State, A, Extra>;
export function undoable<State, A extends Action>(
  reducer: (state: State | undefined, action: A, ...extra: unknown[]) => State,
  input: UndoableInput<State, A> = {},
): Undoable<State, A, unknown[]> {
  checkFunction('reducer', reducer);
  const options = checkOptions(input as UndoableOptions<State, A>);
  const { name = 'history', limit, groupWithin, branches, filter, merge, groupBy, timeOf, labelOf } = options;
  const { syncFilter = true, ignoreInitialState, neverSkipReducer } = options;
  const empty = createHistory(undefined as State, { limit, groupWithin, branches }) as HistoryState<State>;
  const blank = merge === undefined ? empty : { ...empty, history: SHARED };
  const initTypes = typesOf('initTypes', options.initTypes);
  const { actions, travels, clearTypes } = createActions(name, options);
  /** What it gave last is a whole history, and needs no second look. */
  let latest: History<State> | undefined;
  /** In what it committed last, the present step also holds the present. */
  let committed: HistoryState<State> | undefined;

  function open(state: Preloaded<State> | undefined, extra: unknown[]): History<State> {
    if (latest !== undefined && state === latest) return latest;
    const initial = (): State => reducer(undefined, { type: `${name}/init` } as A, ...extra);
    if (state === undefined) return amend(blank, initial());
    const history = openPreloaded(state, blank, initial);
    if (syncFilter || history === state) return history;
    const saved = (state as { _latestUnfiltered?: State } | null)?._latestUnfiltered ?? history.present;
    return sameData(saved, history.present) ? history : withUnfiltered(history, saved);
  }

  function applyFiltered(history: History<State>, next: State): History<State> {
    if (Object.is(next, history.present)) return history;
    if (merge !== undefined) return applyRemote(history, next);
    return syncFilter ? amend(keepFilteredChanges(history), next) : addFilteredChange(history, next);
  }

  function record(history: History<State>, next: State, action: A): History<State> {
    const before = history === committed ? committed : stateOf(dropFilteredChanges(history));
    committed = commitTo(before, next, {
      time: timeOf?.(action, next, history),
      group: groupBy?.(action, next, history) ?? undefined,
      label: labelOf === undefined ? action.type : labelOf(action, next, history),
    });
    if (!ignoreInitialState || !isUntouched(history as HistoryState)) return committed;
    return setLimit(setLimit(committed, 0), limit ?? Infinity);
  }

  /** Gives `undefined` unless the action is one of the history's own. */
  function move(history: History<State>, action: UnknownAction): History<State> | undefined {
    if (clearTypes.includes(action.type)) return clear(keepFilteredChanges(history));
    const travel = travels.get(action.type);
    if (travel === undefined) return undefined;
    const start = dropFilteredChanges(history);
    // redux-undo's actions carry an `index`.
    const end = travel(start, (action.payload ?? action.index) as number);
    return end === start ? history : end;
  }

  function apply(state: Preloaded<State> | undefined, action: A, extra: unknown[]): History<State> {
    if (initTypes.includes(action.type)) return open(undefined, extra);
    const history = open(state, extra);
    const moved = move(history, action as UnknownAction);
    if (moved !== undefined)
      return neverSkipReducer ? applyFiltered(moved, reducer(moved.present, action, ...extra)) : moved;
    const next = reducer(history.present, action, ...extra);
    // An action that passes the filter records the filtered changes before it, even if it adds none, as a drop does.
    if (Object.is(next, history.present) && !hasFilteredChanges(history)) return history;
    const isStep = filter === undefined || filter(action, next, history);
    return isStep ? record(history, next, action) : applyFiltered(history, next);
  }

  function reduce(state: Preloaded<State> | undefined, action: A | UnknownAction, ...extra: unknown[]): History<State> {
    latest = apply(state, action as A, isFromReduce(action, extra) ? [] : extra);
    if (action.type === 'persist/PERSIST') latest = awaitRehydration(latest);
    return latest;
  }

  function openPersisted(state: Preloaded<State>, extra: unknown[]): History<State> {
    if (!hasField(state, '_persist')) return open(state, extra);
    // The reducer never sees redux-persist's own field.
    const { _persist, ...slice } = state as { _persist: unknown };
    const history = open(slice as State, extra);
    return history === (slice as unknown) ? (state as History<State>) : history;
  }

  const selected = new WeakMap<object, History<State>>();
  let lastScalar: History<State> | undefined;

  function selectHistory(state: Preloaded<State>, ...extra: unknown[]): History<State> {
    if (typeof state !== 'object' || state === null) {
      if (lastScalar === undefined || !Object.is(lastScalar.present, state)) lastScalar = open(state, extra);
      return lastScalar;
    }
    if (!selected.has(state)) selected.set(state, openPersisted(state, extra));
    return selected.get(state) as History<State>;
  }

  return Object.assign(reduce, { actions, selectHistory });
}
