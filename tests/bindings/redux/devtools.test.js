import { ActionCreators, instrument } from '@redux-devtools/instrument';
import { configureStore, createSlice } from '@reduxjs/toolkit';
import { createHandle } from 'evertreap';
import { book, createCalendar } from 'evertreap/calendar';
import { verify } from 'evertreap/history';
import { createIntervals } from 'evertreap/intervals';
import * as list from 'evertreap/list';
import { createMultimap } from 'evertreap/multimap';
import { createQueue } from 'evertreap/queue';
import { createTreapAdapter, developmentChecks, storeSettings, undoable } from 'evertreap/redux';
import * as text from 'evertreap/text';
import jsan from 'jsan';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { range } from '../../support/helpers.js';

const adapter = createTreapAdapter({ sortComparer: (a, b) => a.due - b.due });
const { selectAll } = adapter.getSelectors();
const rows = (count) => range(count, (i) => ({ id: `task ${i}`, due: i }));
const { reducer: tasks, actions } = createSlice({
  name: 'tasks',
  initialState: adapter.getInitialState({ loading: false }),
  reducers: {
    loaded: adapter.setAll,
    edited: adapter.updateOne,
    stamped: (state, { payload }) => adapter.updateOne(state, { id: payload, changes: { at: new Date(0) } }),
  },
});
const edit = (i) => actions.edited({ id: `task ${i}`, changes: { due: -1 - i } });

// Redux Toolkit warns of slow checks by the clock, which a busy machine sets off.
beforeEach(() => void vi.spyOn(console, 'warn').mockImplementation(() => {}));
afterEach(() => vi.restoreAllMocks());

/** A store under the extension's instrument, and the messages that the extension's page script makes of it. */
function open() {
  const { middleware, devTools } = storeSettings();
  const reducer = { tasks: undoable(tasks) };
  const store = configureStore({ reducer, middleware, enhancers: (defaults) => defaults().concat(instrument()) });
  const send = (value) => jsan.stringify(value, undefined, undefined, devTools.serialize);
  const lifted = () => store.liftedStore.getState();
  return {
    ...store,
    shown: () => send(devTools.stateSanitizer(store.getState())),
    allShown: () => send(lifted().computedStates.map(({ state }) => devTools.stateSanitizer(state))),
    exported: () => ({
      payload: send(
        lifted()
          .stagedActionIds.slice(1)
          .map((id) => lifted().actionsById[id].action),
      ),
      preloadedState: send(lifted().committedState),
    }),
  };
}

test('10,000 entities and 100 undo steps are shown flat, in about the size of the entities', () => {
  const store = open();
  store.dispatch(actions.loaded(rows(10_000)));
  for (let i = 0; i < 100; i++) store.dispatch(edit(i));
  store.dispatch({ type: 'history/undo' });
  const { present, undo, redo } = jsan.parse(store.shown()).tasks;
  expect([present.ids[0], present.entities['task 5'], present.loading]).toEqual([
    'task 98',
    { id: 'task 5', due: -6 },
    false,
  ]);
  expect([undo.length, undo[0], redo]).toEqual([100, 'tasks/loaded', ['tasks/edited']]);
  expect(store.shown().length).toBeLessThan(2.2 * JSON.stringify(rows(10_000)).length);
});

test('a slice that actions leave alone is sent once', () => {
  const store = open();
  store.dispatch(actions.loaded(rows(1000)));
  for (let i = 0; i < 30; i++) store.dispatch({ type: 'other' });
  expect(store.allShown().length).toBeLessThan(1.1 * store.shown().length);
});

test('time travel, skipping, export and import keep the real state', () => {
  const store = open();
  store.dispatch(actions.loaded(rows(500)));
  for (let i = 0; i < 50; i++) store.dispatch(edit(i));
  store.liftedStore.dispatch(ActionCreators.commit());
  const committed = store.getState();
  for (const action of [edit(60), edit(61), { type: 'history/undo' }, edit(62)]) store.dispatch(action);
  const final = store.getState();
  const copy = structuredClone(final);
  store.allShown();

  store.liftedStore.dispatch(ActionCreators.jumpToState(0));
  expect(store.getState()).toBe(committed);
  store.liftedStore.dispatch(ActionCreators.jumpToState(4));
  store.liftedStore.dispatch(ActionCreators.toggleAction(1));
  expect(
    selectAll(store.getState().tasks.present)
      .slice(0, 2)
      .map(({ id }) => id),
  ).toEqual(['task 62', 'task 49']);
  store.liftedStore.dispatch(ActionCreators.toggleAction(1));
  expect([store.getState(), final].map((state) => selectAll(state.tasks.present))).toEqual(
    range(2, () => selectAll(copy.tasks.present)),
  );

  const { payload, preloadedState } = store.exported();
  expect(preloadedState.length).toBeLessThan(JSON.stringify(committed).length / 3);
  const other = open();
  other.liftedStore.dispatch({
    type: 'IMPORT_STATE',
    nextLiftedState: jsan.parse(payload),
    preloadedState: jsan.parse(preloadedState),
  });
  verify(other.getState().tasks);
  for (let steps = 0; steps < 5; steps++) {
    adapter.verify(other.getState().tasks.present);
    expect(selectAll(other.getState().tasks.present)).toEqual(selectAll(store.getState().tasks.present));
    for (const each of [store, other]) each.dispatch({ type: 'history/undo' });
  }
});

test('every structure is shown as plain data, in a state and in an action', () => {
  const [handle, queue] = [createHandle(), createQueue()];
  const notes = text.splice(text.from('one\ntwo'), 3, 0, '!');
  const state = {
    root: handle.from([['__proto__', { notes }]]),
    heap: handle.from([[1, 'a', 5]]),
    nested: new Map([['items', [list.from([1, notes])]]]),
    jobs: queue.push(queue.push(null, 'first', 2, 'id'), 'second', 1),
    tags: createMultimap().add(null, 'k', 'v'),
    spans: createIntervals().add(null, 1, 2, 'v'),
    calendar: book(createCalendar(), { start: 1, end: 2, priority: 1 }),
    lookalike: { list: 1, node: 'mine', history: 2, text: 1 },
  };
  const shown = {
    root: { ['__proto__']: { notes: 'one!\ntwo' } },
    heap: { 1: { value: 'a', weight: 5 } },
    nested: new Map([['items', [[1, 'one!\ntwo']]]]),
    jobs: [
      { id: 'id', value: 'first', weight: 2 },
      { value: 'second', weight: 1 },
    ],
    tags: [{ key: ['k', 0], value: 'v' }],
    spans: [{ key: [1, 2, 0], value: 'v', weight: 2 }],
    calendar: { bookings: [{ start: 1, end: 2, priority: 1 }] },
    lookalike: state.lookalike,
  };
  const { stateSanitizer, actionSanitizer } = storeSettings().devTools;
  expect(stateSanitizer(state)).toEqual(shown);
  expect(actionSanitizer({ type: 'restored', payload: state })).toEqual({ type: 'restored', payload: shown });
  const cyclic = { n: 1 };
  cyclic.self = cyclic;
  expect(stateSanitizer(cyclic)).toBe(cyclic);
});

test('the checks look at what is new, from the first action on', () => {
  const reducer = undoable(tasks);
  const history = range(100).reduce(
    (state, i) => reducer(state, edit(i)),
    reducer(undefined, actions.loaded(rows(20_000))),
  );
  const preloadedState = { tasks: history, items: list.from(rows(20_000)) };
  const complaints = vi.spyOn(console, 'error');
  const store = configureStore({
    reducer: { tasks: reducer, items: (state = null) => state },
    preloadedState,
    ...storeSettings(),
  });
  // Both checks list the fields of each object they visit, so the count stands in for their time.
  const walks = ['entries', 'values', 'isFrozen'].map((name) => vi.spyOn(Object, name));
  const visitsOf = (action) => {
    for (const spy of walks) spy.mockClear();
    store.dispatch(action);
    return walks.reduce((sum, spy) => sum + spy.mock.calls.length, 0);
  };
  expect(visitsOf({ type: 'other' })).toBeLessThan(10_000);
  expect(visitsOf(edit(5000))).toBeLessThan(1000);
  expect(visitsOf({ type: 'history/undo' })).toBeLessThan(100);
  expect(complaints).not.toHaveBeenCalled();
});

test('they still find a value that cannot be serialized, and a mutation', () => {
  const complaints = vi.spyOn(console, 'error').mockImplementation(() => {});
  const store = configureStore({
    reducer: { tasks: undoable(tasks), plain: (state = { n: 0 }) => state },
    middleware: (defaults) => defaults(developmentChecks({ ignoredActions: ['allowed'] })),
  });
  store.dispatch(actions.loaded(rows(1000)));
  store.dispatch({ type: 'allowed', payload: () => {} });
  expect(complaints).not.toHaveBeenCalled();
  store.dispatch(actions.stamped('task 700'));
  expect(complaints.mock.calls[0][0]).toContain('tasks.present.treap.byId.task 700.at');
  store.getState().plain.n++;
  expect(() => store.dispatch({ type: 'other' })).toThrow(/mutation.*plain\.n/);
});
