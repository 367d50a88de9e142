import { deepStrictEqual as same } from 'node:assert';
import { configureStore, createReducer, isAnyOf } from '@reduxjs/toolkit';
import { asOf, canRedo, canUndo, mapStates, revisions, skippedSteps, verify } from 'evertreap/history';
import { createMerge } from 'evertreap/merge';
import { createTreapAdapter, undoable } from 'evertreap/redux';
import fc from 'fast-check';
import reduxUndo, { ActionCreators, ActionTypes, excludeAction } from 'redux-undo';
import { expect, test } from 'vitest';
import { failure, throughJson } from '../../support/helpers.js';

const total = (state = 0, { type, payload }) => (type === 'add' || type === 'quietly' ? state + payload : state);
const add = (payload, more) => ({ type: 'add', payload, ...more });
const statesOf = (history) => revisions(history).map(({ state }) => state);

test('moves as redux-undo does, under the documented mapping of options', () => {
  const filter = ({ type }) => type !== 'quietly';
  const groupBy = ({ group }) => group ?? null;
  const edit = fc
    .tuple(fc.nat(3), fc.constantFrom(undefined, 'a', 'b'))
    .map(([amount, group]) => add(amount, { group }));
  const travel = fc.constantFrom('undo', 'redo', 'undo', 'jump', 'clear');
  fc.assert(
    fc.property(
      fc.integer({ min: 1, max: 8 }),
      fc.array(fc.oneof(edit, edit, travel), { size: 'medium' }),
      (limit, steps) => {
        const ours = undoable(total, { limit, filter, groupBy });
        const theirs = reduxUndo(total, { limit: limit + 1, filter, groupBy });
        let [history, model] = [ours, theirs].map((reducer) => reducer(undefined, { type: 'start' }));
        for (const step of steps) {
          const creators = { ...ActionCreators, clear: ActionCreators.clearHistory };
          const distance = model.future.length || -model.past.length;
          history = ours(history, step.type ? step : ours.actions[step](distance));
          model = theirs(model, step.type ? step : creators[step](distance));
          same([history.present, statesOf(history)], [model.present, [...model.past, model.present, ...model.future]]);
          same([canUndo(history), canRedo(history)], [model.past.length > 0, model.future.length > 0]);
        }
      },
    ),
  );
});

test('a filtered action changes the present, makes no step and keeps the redo', () => {
  const reducer = undoable(total, { filter: ({ type }) => type !== 'quietly' });
  const actions = [add(1), add(2), reducer.actions.undo(), { type: 'quietly', payload: 10 }];
  expect(statesOf(actions.reduce((state, action) => reducer(state, action), undefined))).toEqual([0, 11, 3]);
});

test('groups by the time in the actions, and labels steps', () => {
  const reducer = undoable(total, { groupWithin: 100, timeOf: ({ time }) => time });
  const history = [0, 50, 500].reduce((state, time) => reducer(state, add(1, { time })), undefined);
  expect(revisions(history).map(({ state, label }) => [state, label])).toEqual([
    [0, undefined],
    [2, 'add'],
    [3, 'add'],
  ]);
  expect([asOf(history, 499), reducer(history, reducer.actions.goTo(1)).present]).toEqual([2, 2]);
});

test('two named reducers in one store undo apart', () => {
  const reducer = { a: undoable(total, { name: 'a' }), b: undoable(total, { name: 'b' }) };
  const store = configureStore({ reducer });
  store.dispatch(add(5));
  store.dispatch(reducer.a.actions.undo());
  expect([store.getState().a.present, store.getState().b.present]).toEqual([0, 5]);
});

test('preloaded state may be bare, or saved by redux-undo', () => {
  const load = (preloadedState) =>
    configureStore({ reducer: undoable(total, { limit: 2 }), preloadedState }).getState();
  expect(statesOf(load(7))).toEqual([7]);
  const history = load({ past: [0, 1, 1], present: 2, future: [3, 4, 5] });
  expect([history.present, statesOf(history)]).toEqual([2, [1, 1, 2, 3, 4, 5]]);
});

test('refuses bad options at once', () => {
  for (const options of [
    { limit: false },
    { debug: true },
    { syncFilter: 1 },
    { initTypes: [1] },
    { undoType: 1 },
    { groupWithin: 5 },
    { filter: ['add'] },
  ]) {
    expect(failure(() => undoable(total, options)).code).toBe('INVALID_ARGUMENT');
  }
});

test('with redux-undo’s options and actions, it moves as redux-undo does', () => {
  const amount = fc.integer({ min: 1, max: 3 });
  const step = fc.oneof(
    amount.map((payload) => add(payload)),
    amount.map((payload) => ({ type: 'quietly', payload })),
    fc.constantFrom({ type: 'drop' }, ActionCreators.undo(), ActionCreators.redo(), ActionCreators.jump(-1)),
    fc.nat(3).chain((index) => fc.constantFrom(ActionCreators.jumpToPast(index), ActionCreators.jumpToFuture(index))),
    fc.constantFrom({ type: 'saved' }, { type: 'logout' }, add(1)),
  );
  fc.assert(
    fc.property(fc.boolean(), fc.array(step, { size: 'medium' }), (syncFilter, steps) => {
      const options = {
        syncFilter,
        filter: excludeAction('quietly'),
        initTypes: 'logout',
        clearHistoryType: ['saved'],
        undoType: ActionTypes.UNDO,
        redoType: ActionTypes.REDO,
        jumpType: ActionTypes.JUMP,
        jumpToPastType: ActionTypes.JUMP_TO_PAST,
        jumpToFutureType: ActionTypes.JUMP_TO_FUTURE,
      };
      const [ours, theirs] = [undoable(total, options), reduxUndo(total, options)];
      let [history, model] = [ours, theirs].map((reducer) => reducer(reducer(undefined, { type: 'a' }), { type: 'b' }));
      for (const action of steps) {
        [history, model] = [ours(throughJson(history), action), theirs(model, action)];
        verify(history);
        same([history.present, statesOf(history)], [model.present, [...model.past, model.present, ...model.future]]);
      }
    }),
  );
});

const run = (reducer, actions, start) => actions.reduce((state, action) => reducer(state, action), start);

test('without syncFilter, undo after a drag returns to where it began, also across a restart', () => {
  const position = (state = 0, { type, to }) => (type === 'move' || type === 'drop' ? to : state);
  const options = { filter: excludeAction('move'), syncFilter: false };
  const reducer = undoable(position, options);
  const drag = [5, 9].map((to) => ({ type: 'move', to }));
  const rest = [{ type: 'drop', to: 9 }, reducer.actions.undo()];
  for (const dragged of [run(reducer, drag), run(reduxUndo(position, options), drag)]) {
    const undone = run(reducer, rest, throughJson(dragged));
    expect([undone.present, statesOf(undone)]).toEqual([0, [0, 9]]);
  }
});

test('ignoreInitialState makes the first step the oldest, after a clear too', () => {
  const reducer = undoable(total, { ignoreInitialState: true });
  expect(statesOf(run(reducer, [add(1), add(1)]))).toEqual([1, 2]);
  expect(statesOf(run(reducer, [add(1), reducer.actions.clear(), add(1), add(1)]))).toEqual([2, 3]);
});

test('neverSkipReducer shows the reducer an undo, after it has happened', () => {
  const marking = (state = { n: 0 }, { type }) =>
    type === 'add' ? { n: state.n + 1 } : type === 'history/undo' ? { ...state, undone: true } : state;
  const presentAfter = (options) => run(undoable(marking, options), [add(), add(), { type: 'history/undo' }]).present;
  expect([presentAfter({ neverSkipReducer: true }), presentAfter({})]).toEqual([{ n: 1, undone: true }, { n: 1 }]);
});

test('further arguments reach the reducer', () => {
  const reducer = undoable((state, { type }, start, step) => (state ?? start) + (type === 'add' ? step : 0));
  expect(reducer(undefined, add(), 100, 5).present).toBe(105);
});

test('its action creators work where Redux Toolkit’s do', () => {
  const { undo, redo, jump } = undoable(total, { name: 'doc' }).actions;
  const undos = createReducer(0, (builder) => builder.addCase(undo, (count) => count + 1));
  expect([undo.type, `${jump}`, undo('an event'), undos(0, undo())]).toEqual([
    'doc/undo',
    'doc/jump',
    { type: 'doc/undo' },
    1,
  ]);
  expect([undo(), redo(), jump(1), null].map(isAnyOf(undo, jump))).toEqual([true, false, true, false]);
});

test('an action that changes nothing leaves a restored history as it is', () => {
  const reducer = undoable((state = { n: 0 }) => state);
  const restored = throughJson(reducer(undefined, { type: 'start' }));
  expect(run(reducer, [{ type: 'other' }, reducer.actions.undo()], restored)).toBe(restored);
});

test('mapStates reaches the state from before the filtered changes', () => {
  const reducer = undoable((state = 0, { to = state }) => to, { syncFilter: false, filter: (action) => !action.quiet });
  const dragging = reducer(reducer(undefined, { type: 'go', to: 1 }), { type: 'go', to: 2, quiet: true });
  const dropped = reducer(mapStates(dragging, String), { type: 'go', to: '3' });
  expect(revisions(dropped).map(({ state }) => state)).toEqual(['0', '1', '3']);
});

test('an array’s reduce does not pass its index on to the reducer', () => {
  const reducer = undoable((state = -1, _action, step = 1) => state + step);
  expect([add(), add(), add(), add()].reduce(reducer, undefined).present).toBe(4);
});

test('it gives the same for a state and an action, whatever it has seen before', () => {
  const reducer = undoable((state = { title: '' }, { title }) => (title ? { title } : state));
  const history = reducer(undefined, { type: 'set', title: 'new' });
  const merged = { ...history, title: 'saved' };
  const first = reducer(merged, { type: 'other' });
  reducer(history, { type: 'persist/REHYDRATE', payload: { title: 'saved' } });
  expect(reducer(merged, { type: 'other' })).toEqual(first);
});

const adapter = createTreapAdapter();
const rowsOf = (history) => adapter.getSelectors().selectAll(history.present);
const rows = (state = adapter.getInitialState(), { edit, payload }) => (edit ? adapter[edit](state, payload) : state);
const shared = { filter: ({ type }) => type !== 'server', merge: createMerge(adapter) };
const [user, server] = ['user', 'server'].map((type) => (edit, payload) => ({ type, edit, payload }));

test('with merge, undo and redo leave what a filtered action changed, also across a restart', () => {
  const reducer = undoable(rows, shared);
  const { undo, redo, jump, goTo } = reducer.actions;
  const edited = run(reducer, [
    server('setAll', [{ id: 1, title: 'a', done: false }, { id: 2 }]),
    user('removeOne', 2),
    user('updateOne', { id: 1, changes: { title: 'mine', done: true } }),
    server('upsertMany', [{ id: 1, title: 'theirs' }, { id: 3 }]),
  ]);
  for (const history of [edited, throughJson(edited)]) {
    const original = [{ id: 1, title: 'theirs', done: false }, { id: 2 }, { id: 3 }];
    for (const back of [[undo(), undo()], [jump(-5)], [goTo(0)]]) {
      const undone = throughJson(run(reducer, back, history));
      expect(rowsOf(undone)).toEqual(original);
      expect(rowsOf(run(reducer, [redo(), redo()], undone))).toEqual(rowsOf(edited));
    }
  }
});

test('with merge, a step that the server overwrote is skipped', () => {
  const reducer = undoable(rows, shared);
  const actions = [
    user('addOne', { id: 1 }),
    user('addOne', { id: 2 }),
    server('removeOne', 2),
    reducer.actions.undo(),
  ];
  const history = run(reducer, actions);
  expect([rowsOf(history), skippedSteps(history).map(({ id }) => id)]).toEqual([[], [2]]);
});

test('with merge, a present that was replaced from outside is someone else’s change', () => {
  const reducer = undoable(rows, shared);
  const history = reducer(undefined, user('addOne', { id: 1 }));
  const replaced = { ...history, present: adapter.addOne(history.present, { id: 2 }) };
  expect(rowsOf(reducer(replaced, reducer.actions.undo()))).toEqual([{ id: 2 }]);
});

test('a saved history opens after merge is added, and after it is taken away', () => {
  const [plain, merging] = [undoable(rows), undoable(rows, shared)];
  const old = throughJson(plain(undefined, user('addOne', { id: 1 })));
  const received = run(merging, [server('addOne', { id: 2 }), user('addOne', { id: 3 })], old);
  expect(rowsOf(merging(received, merging.actions.jump(-2)))).toEqual([{ id: 2 }]);
  const back = plain(throughJson(received), plain.actions.undo());
  verify(back);
  expect([back.history, rowsOf(back)]).toEqual([1, [{ id: 1 }]]);
  expect(failure(() => undoable(rows, { ...shared, syncFilter: false })).message).toMatch(/groupBy/);
});
