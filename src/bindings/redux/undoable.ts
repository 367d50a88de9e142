import type { Action, PayloadAction, UnknownAction } from '@reduxjs/toolkit';
import { checkFields, checkFunction, checkInteger, refuse } from '../../base/arguments';
import { amend, clear, commit, createHistory, type HistoryOptions, setLimit } from '../../versions/history/record';
import type { Group, History } from '../../versions/history/state';
import { goTo, redo, undo } from '../../versions/history/travel';

/** What a callback knows of an action: itself, the state it gave, and the history before it. */
type ActionCallback<State, A, Result> = (action: A, state: State, history: History<State>) => Result;

export interface UndoableOptions<State, A extends Action = UnknownAction> extends HistoryOptions {
  /** Starts the type of each of its actions. Give each undoable reducer in a store its own. Default: `'history'`. */
  readonly name?: string | undefined;
  /** Whether an action makes an undo step. One that does not still changes the present. Default: all do. */
  readonly filter?: ActionCallback<State, A, boolean> | undefined;
  /** Actions of one group, one after another, make one undo step. */
  readonly groupBy?: ActionCallback<State, A, Group | null | undefined> | undefined;
  /** The time of an action, for `groupWithin` and `asOf`. A reducer must not read a clock, so put it in the action. */
  readonly timeOf?: ActionCallback<State, A, number | undefined> | undefined;
  /** The label of an undo step. Default: the type of its first action. */
  readonly labelOf?: ActionCallback<State, A, string | undefined> | undefined;
}

/** Action creators. Their actions cost what the functions of `evertreap/history` do. */
export interface UndoActions {
  readonly undo: () => Action;
  readonly redo: () => Action;
  /** Redoes a positive number of steps, or undoes a negative one. */
  readonly jump: (steps: number) => PayloadAction<number>;
  /** Goes to a revision by its id. */
  readonly goTo: (id: number) => PayloadAction<number>;
  /** Forgets all but the present. */
  readonly clear: () => Action;
}

/** What a store may be preloaded with: a history, a bare state, or what redux-undo saved. */
export type Preloaded<State> =
  | History<State>
  | State
  | { readonly past: readonly State[]; readonly present: State; readonly future: readonly State[] };

export interface UndoableReducer<State, A extends Action = UnknownAction> {
  (state: Preloaded<State> | undefined, action: A | UnknownAction): History<State>;
  readonly actions: UndoActions;
}

const OPTIONS = ['limit', 'groupWithin', 'branches', 'name', 'filter', 'groupBy', 'timeOf', 'labelOf'];

function historyOf<State>(preloaded: unknown, options: HistoryOptions): History<State> {
  const { history, past, present, future } = Object(preloaded);
  const limit = options.limit ?? Infinity;
  if (typeof history === 'number' && 'present' in Object(preloaded))
    return setLimit(preloaded as History<State>, limit);
  if (!Array.isArray(past) || !Array.isArray(future)) return createHistory(preloaded as State, options);
  // Each step starts as a placeholder, because a commit skips a state that equals the last.
  const [oldest, ...later]: State[] = [...past, present, ...future];
  let rebuilt = createHistory(oldest, { ...options, limit: undefined });
  for (const state of later) rebuilt = amend(commit(rebuilt, {} as State), state);
  return setLimit(undo(rebuilt, future.length), limit);
}

/**
 * Wraps a reducer so that its state is a history, with the reducer's own state in `present`. Adds O(log n) to each
 * action, in the number of revisions.
 * @example
 * const reducer = undoable(slice.reducer, { limit: 100 });
 * store.dispatch(reducer.actions.undo());
 */
export function undoable<State, A extends Action = UnknownAction>(
  reducer: (state: State | undefined, action: A) => State,
  options: UndoableOptions<State, A> = {},
): UndoableReducer<State, A> {
  checkFunction('reducer', reducer);
  const { name = 'history', filter, groupBy, timeOf, labelOf, ...settings } = checkFields('options', options, OPTIONS);
  for (const [option, callback] of Object.entries({ filter, groupBy, timeOf, labelOf })) {
    if (callback !== undefined) checkFunction(option, callback);
  }
  if (settings.groupWithin !== undefined && timeOf === undefined)
    refuse('timeOf', 'given along with groupWithin', timeOf);
  const blank = createHistory(undefined as State, settings);

  const jump = (history: History<State>, steps: number): History<State> =>
    steps < 0 ? undo(history, -steps) : redo(history, steps);
  const travels = new Map<string, (history: History<State>, payload: number) => History<State>>([
    [`${name}/undo`, (history) => undo(history)],
    [`${name}/redo`, (history) => redo(history)],
    [`${name}/jump`, jump],
    [`${name}/goTo`, goTo],
    [`${name}/clear`, clear],
  ]);

  function reduce(state: Preloaded<State> | undefined, input: A | UnknownAction): History<State> {
    const action = input as A;
    const history =
      state === undefined
        ? amend(blank, reducer(undefined, { type: `${name}/init` } as A))
        : historyOf<State>(state, settings);
    const travel = travels.get(action.type);
    if (travel !== undefined) return travel(history, (input as PayloadAction<number>).payload);
    const next = reducer(history.present, action);
    if (Object.is(next, history.present)) return history;
    if (filter !== undefined && !filter(action, next, history)) return amend(history, next);
    return commit(history, next, {
      time: timeOf?.(action, next, history),
      group: groupBy?.(action, next, history) ?? undefined,
      label: labelOf === undefined ? action.type : labelOf(action, next, history),
    });
  }

  const actions: UndoActions = {
    undo: () => ({ type: `${name}/undo` }),
    redo: () => ({ type: `${name}/redo` }),
    jump: (steps) => ({ type: `${name}/jump`, payload: checkInteger('steps', steps) }),
    goTo: (id) => ({ type: `${name}/goTo`, payload: id }),
    clear: () => ({ type: `${name}/clear` }),
  };
  return Object.assign(reduce, { actions });
}
