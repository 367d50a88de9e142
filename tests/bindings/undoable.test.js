import { deepStrictEqual as same } from 'node:assert';
import { configureStore } from '@reduxjs/toolkit';
import { asOf, canRedo, canUndo, revisions } from 'evertreap/history';
import { undoable } from 'evertreap/redux';
import fc from 'fast-check';
import reduxUndo, { ActionCreators } from 'redux-undo';
import { expect, test } from 'vitest';
import { failure } from '../support/helpers.js';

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
  for (const options of [{ limit: false }, { syncFilter: true }, { groupWithin: 5 }, { filter: ['add'] }]) {
    expect(failure(() => undoable(total, options)).code).toBe('INVALID_ARGUMENT');
  }
});
