import type { Action } from '@reduxjs/toolkit';
import { checkFields, checkFunction, refuse } from '../../../base/arguments';
import { sameData } from '../../../base/equality';
import { amend, clear, commit, createHistory, setLimit } from '../../../versions/history/record';
import { type History, type HistoryState, revisionCount } from '../../../versions/history/state';
import { hasFields } from '../adapter/entities';
import { createActions, typesOf } from './actions';
import { openPreloaded, type Rehydration } from './preloaded';
import type { Preloaded, UndoableOptions, UndoableReducer, UnknownAction } from './types';

const CALLBACKS = ['filter', 'groupBy', 'timeOf', 'labelOf'] as const;
const FLAGS = ['syncFilter', 'ignoreInitialState', 'neverSkipReducer'] as const;
const TYPES = [
  'initTypes',
  'clearHistoryType',
  'undoType',
  'redoType',
  'jumpType',
  'jumpToPastType',
  'jumpToFutureType',
];

function checkOptions<State, A extends Action>(options: UndoableOptions<State, A>): void {
  checkFields('options', options, ['limit', 'groupWithin', 'branches', 'name', ...CALLBACKS, ...FLAGS, ...TYPES]);
  for (const name of CALLBACKS) if (options[name] !== undefined) checkFunction(name, options[name]);
  for (const name of FLAGS) if (typeof (options[name] ?? false) !== 'boolean') refuse(name, 'a boolean', options[name]);
  if (options.groupWithin !== undefined && options.timeOf === undefined)
    refuse('timeOf', 'given along with groupWithin', undefined);
}

function noted<State>(history: History<State>, state: State): History<State> {
  return { ...history, unfiltered: { at: (history as HistoryState<State>).at, state } } as HistoryState<State>;
}

function withoutNote<State>(history: History<State>): History<State> {
  if ((history as HistoryState<State>).unfiltered === undefined) return history;
  const { unfiltered, ...rest } = history as HistoryState<State>;
  return rest;
}

function withoutFilteredChanges<State>(history: History<State>): History<State> {
  const { unfiltered, at } = history as HistoryState<State>;
  return unfiltered?.at === at ? amend(withoutNote(history), unfiltered.state) : withoutNote(history);
}

const isUntouched = (history: HistoryState): boolean => history.open === null && revisionCount(history) === 1;

/**
 * Wraps a reducer so that its state is a history, with the reducer's own state in `present`. Adds O(log n) to each
 * action, in the number of revisions.
 * @example
 * const reducer = undoable(slice.reducer, { limit: 100 });
 * store.dispatch(reducer.actions.undo());
 */
export function undoable<State, A extends Action = UnknownAction, Extra extends unknown[] = []>(
  reducer: (state: State | undefined, action: A, ...extra: Extra) => State,
  options: UndoableOptions<State, A> = {},
): UndoableReducer<State, A, Extra> {
  checkFunction('reducer', reducer);
  checkOptions(options);
  const { name = 'history', limit, groupWithin, branches, filter, groupBy, timeOf, labelOf } = options;
  const { syncFilter = true, ignoreInitialState, neverSkipReducer } = options;
  const blank = createHistory(undefined as State, { limit, groupWithin, branches }) as HistoryState<State>;
  const initTypes = typesOf('initTypes', options.initTypes);
  const { actions, travels, clearTypes } = createActions(name, options);
  /** redux-persist merges after the reducer has run, so the result is seen only with the next action. */
  let rehydration: Rehydration<State> | undefined;
  /** What it gave last needs no second look. */
  let latest: History<State> | undefined;

  function open(state: Preloaded<State> | undefined, extra: Extra): History<State> {
    if (latest !== undefined && state === latest) return latest;
    const initial = (): State => reducer(undefined, { type: `${name}/init` } as A, ...extra);
    if (state === undefined) return amend(blank, initial());
    const history = openPreloaded(state, blank, initial, rehydration);
    if (syncFilter || history === state) return history;
    const saved = (state as { _latestUnfiltered?: State } | null)?._latestUnfiltered ?? history.present;
    return sameData(saved, history.present) ? history : noted(history, saved);
  }

  function filtered(history: History<State>, next: State): History<State> {
    if (Object.is(next, history.present)) return history;
    if (syncFilter) return amend(withoutNote(history), next);
    const recorded = withoutFilteredChanges(history);
    return Object.is(next, recorded.present) ? recorded : noted(amend(recorded, next), recorded.present);
  }

  function recorded(history: History<State>, next: State, action: A): History<State> {
    const committed = commit(withoutFilteredChanges(history), next, {
      time: timeOf?.(action, next, history),
      group: groupBy?.(action, next, history) ?? undefined,
      label: labelOf === undefined ? action.type : labelOf(action, next, history),
    });
    if (!ignoreInitialState || !isUntouched(history as HistoryState)) return committed;
    return setLimit(setLimit(committed, 0), limit ?? Infinity);
  }

  /** Gives `undefined` unless the action is one of the history's own. */
  function moved(history: History<State>, { type, payload, index }: UnknownAction): History<State> | undefined {
    if (clearTypes.includes(type)) return clear(withoutNote(history));
    const travel = travels.get(type);
    if (travel === undefined) return undefined;
    const start = withoutFilteredChanges(history);
    // redux-undo's actions carry an `index`.
    const end = travel(start, (payload ?? index) as number);
    return end === start ? history : end;
  }

  function step(state: Preloaded<State> | undefined, input: A | UnknownAction, ...extra: Extra): History<State> {
    const action = input as A;
    const history = open(initTypes.includes(action.type) ? undefined : state, extra);
    if (initTypes.includes(action.type)) return history;
    const after = moved(history, input as UnknownAction);
    if (after !== undefined)
      return neverSkipReducer ? filtered(after, reducer(after.present, action, ...extra)) : after;
    const next = reducer(history.present, action, ...extra);
    // An action that passes the filter records the filtered changes before it, even if it adds none, as a drop does.
    if (Object.is(next, history.present) && (history as HistoryState<State>).unfiltered === undefined) return history;
    return filter === undefined || filter(action, next, history)
      ? recorded(history, next, action)
      : filtered(history, next);
  }

  const reduce: typeof step = (state, action, ...extra) => {
    const history = step(state, action, ...extra);
    rehydration =
      action.type === 'persist/REHYDRATE' ? { payload: (action as UnknownAction).payload, history } : undefined;
    latest = history;
    return history;
  };

  function openPersisted(state: Preloaded<State>, extra: Extra): History<State> {
    if (!hasFields(state) || !('_persist' in state)) return open(state, extra);
    // The reducer never sees redux-persist's own field.
    const { _persist, ...slice } = state;
    const history = open(slice as State, extra);
    return history === (slice as unknown) ? (state as unknown as History<State>) : history;
  }

  const selected = new WeakMap<object, History<State>>();
  let lastScalar: History<State> | undefined;

  function selectHistory(state: Preloaded<State>, ...extra: Extra): History<State> {
    if (typeof state !== 'object' || state === null) {
      if (lastScalar === undefined || !Object.is(lastScalar.present, state)) lastScalar = open(state, extra);
      return lastScalar;
    }
    if (state === latest) return latest;
    if (!selected.has(state)) selected.set(state, openPersisted(state, extra));
    return selected.get(state) as History<State>;
  }

  return Object.assign(reduce, { actions, selectHistory });
}
