/** Programs written against either release, and the types that `undoable` must infer for them. They only compile. */
import {
  type Action,
  configureStore,
  createEntityAdapter,
  createReducer,
  createSlice,
  isAnyOf,
  type Reducer,
} from '@reduxjs/toolkit';
import type { History } from 'evertreap/history';
import { createMerge } from 'evertreap/merge';
import {
  createTreapAdapter,
  developmentChecks,
  storeSettings,
  type UndoActions,
  type UndoableOptions,
  type UndoableReducer,
  undoable,
} from 'evertreap/redux';
import { openStorage } from 'evertreap/storage';
import { combineFilters, excludeAction, groupByActionTypes, includeAction } from 'redux-undo';

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function is<Expected>(): <Actual>(
  value: Actual,
  ...wrong: Same<Actual, Expected> extends true ? [] : [never]
) => void;
declare const actions: Action[];

const stepping = undoable((s: number = 0, _a, step = 1) => s + step);
is<number>()(stepping(undefined, actions[0], 5).present);
actions.reduce(
  undoable<number>((s = 0, _a, step = 1) => s + step),
  undefined,
);
undoable<number, Action, [number]>((s = 0, _a, step) => s + step)(0, actions[0], 1);
actions.reduce(stepping, undefined);
const typed = undoable((s: number | undefined = 0, _a: Action, step: number = 1) => s + step);
is<number>()(typed(undefined, actions[0], 5).present);
actions.reduce(typed, undefined);
const configured = undoable(
  (s: number | undefined = 0, _a: Action, options?: { step: number }) => s + (options?.step ?? 1),
);
actions.reduce(configured, undefined);
configured(undefined, actions[0], { step: 2 });
const needy = undoable((s: number | undefined, _a: Action, start: number) => s ?? start);
needy(undefined, actions[0], 1);
// @ts-expect-error The third argument is required.
needy(undefined, actions[0]);
const inferred = undoable((s: number = 0, _a, step: number) => s + step);
inferred(undefined, actions[0], 1);

export const byHand: UndoActions = {
  undo: () => ({ type: 'undo' }),
  redo: () => ({ type: 'redo' }),
  jump: (payload) => ({ type: 'jump', payload }),
  goTo: (payload) => ({ type: 'goTo', payload }),
  clear: () => ({ type: 'clear' }),
};
export const standIn: UndoableReducer<number> = Object.assign(() => typed(0, actions[0]), { actions: byHand });
export const use = (reducer: UndoableReducer<number>): Reducer<History<number>> => {
  reducer(undefined, reducer.actions.undo());
  return reducer;
};

interface Doc {
  title: string;
}
const slice = createSlice({ name: 'doc', initialState: { title: '' } as Doc, reducers: {} });
const annotated: UndoableReducer<Doc> = undoable(slice.reducer);
is<Doc>()(annotated.selectHistory({ title: '' }).present);
createReducer(0, (builder) => builder.addCase(annotated.actions.undo, (count) => count + 1));
isAnyOf(annotated.actions.undo, typed.actions.jump);

const options: UndoableOptions<Doc> = { filter: (_action, state, history) => state !== history.present };
options.filter?.({ type: 'a' }, { title: '' }, annotated(undefined, actions[0]));
const doc = undoable(slice.reducer, {
  filter: combineFilters(excludeAction('a'), includeAction(['b'])),
  groupBy: groupByActionTypes('b'),
  merge: createMerge(),
});
const store = configureStore({
  reducer: {
    doc,
    typed,
    plain: undoable(slice.reducer, options),
    one: undoable(slice.reducer, { filter: excludeAction('a'), merge: createMerge<Doc>() }),
  },
});
is<History<Doc>>()(store.getState().doc);
is<History<Doc>>()(store.getState().one);
is<History<number>>()(store.getState().typed);
// @ts-expect-error A history has no array of past states.
undoable(slice.reducer, { filter: (_action, _state, history) => history.past.length > 0 });

export function wrap<S, A extends Action, Extra extends unknown[]>(
  plain: Reducer<S>,
  further: (state: S | undefined, action: A, ...extra: Extra) => S,
): [UndoableReducer<S>, UndoableReducer<S, A, Extra>, History<S>] {
  return [undoable(plain), undoable(further), undoable(plain)(undefined, actions[0])];
}
export const contextual: UndoableReducer<number> = undoable((s = 0, _a, step = 1) => s + step);
export const inStore = configureStore({ reducer: { n: undoable((s: number = 0, { type }) => s + type.length) } });
is<History<number>>()(inStore.getState().n);

const rows = createTreapAdapter<{ id: string; likes: number }>();
type Rows = ReturnType<typeof rows.getInitialState<object>>;
const table = createSlice({ name: 'rows', initialState: rows.getInitialState(), reducers: { added: rows.addOne } });
const shared = undoable(table.reducer, { merge: createMerge(rows) });
rows.removeAll(shared(undefined, actions[0]).present);
declare const backend: Parameters<typeof openStorage>[0];
openStorage(backend, { merge: createMerge({ rows }) });
openStorage<{ rows: Rows }>(backend, { merge: createMerge({ rows }) });
createMerge<{ rows: Rows }>({ rows: { ...rows, '*': { likes: (base = 0, a = 0, b = 0) => a + b - base } } });
const toolkit = createEntityAdapter<{ id: string }>();
createMerge<{ rows: ReturnType<typeof toolkit.getInitialState> }>({ rows: toolkit });
createMerge<{ likes: number }>({ likes: (base = 0, mine, theirs) => mine + theirs - base });
// @ts-expect-error The state has no such field.
createMerge<{ rows: Rows }>({ rose: rows });

const withSettings = configureStore({ reducer: { typed }, ...storeSettings() });
is<number>()(withSettings.dispatch((_dispatch, getState) => getState().typed.present));
configureStore({ reducer: { typed }, ...storeSettings(), middleware: (defaults) => defaults(developmentChecks()) });
// @ts-expect-error The settings would overwrite this middleware.
configureStore({ reducer: { typed }, middleware: (defaults) => defaults(), ...storeSettings() });
