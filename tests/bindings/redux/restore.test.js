/** Saves with the real redux-persist, and starts again with `undoable` and the adapter. */
import {
  combineReducers,
  createEntityAdapter,
  createNextState,
  legacy_createStore as createStore,
} from '@reduxjs/toolkit';
import { canRedo, canUndo, revisions, undo, verify } from 'evertreap/history';
import { createTreapAdapter, undoable } from 'evertreap/redux';
import { autosave, keyValueBackend, openStorage, restorable } from 'evertreap/storage';
import { persistReducer, persistStore } from 'redux-persist';
import autoMergeLevel1 from 'redux-persist/es/stateReconciler/autoMergeLevel1.js';
import autoMergeLevel2 from 'redux-persist/es/stateReconciler/autoMergeLevel2.js';
import hardSet from 'redux-persist/es/stateReconciler/hardSet.js';
import reduxUndo from 'redux-undo';
import { describe, expect, test } from 'vitest';
import { throughJson } from '../../support/helpers.js';

const adapter = createTreapAdapter();
const { selectIds } = adapter.getSelectors();
const add = (id) => ({ type: 'add', id });
const UNDO = { type: 'history/undo' };

/** Its initial state has a sample entity, and `nextId` is also a field of a history. */
const listWith =
  ({ getInitialState, addOne, removeOne }) =>
  (state = getInitialState({ nextId: 1 }, [{ id: 'sample' }]), { type, id }) =>
    type === 'add' ? { ...addOne(removeOne(state, 'sample'), { id }), nextId: state.nextId + 1 } : state;
const [ours, toolkit] = [listWith(adapter), listWith(createEntityAdapter())];
const show = (state) => `${selectIds(state).join('')} ${state.nextId}`;
const stepsOf = (history) => revisions(history).map(({ state }) => show(state));

function createStorage() {
  const items = new Map();
  return { getItem: async (key) => items.get(key), setItem: async (key, text) => void items.set(key, text) };
}

/** Runs the app once. Gives its slice right after rehydration and after the actions, and the first as a history. */
async function session(reducer, { level, ...settings }, actions, early = []) {
  const config = { key: 'app', timeout: 0, ...settings };
  const store = createStore(
    level === 'root'
      ? persistReducer(config, combineReducers({ doc: reducer }))
      : combineReducers({ doc: persistReducer(config, reducer) }),
  );
  for (const action of early) store.dispatch(action);
  const persistor = await new Promise((resolve) => {
    const started = persistStore(store, null, () => resolve(started));
  });
  const opened = store.getState().doc;
  const selected = reducer.selectHistory?.(opened);
  for (const action of actions) store.dispatch(action);
  await persistor.flush();
  return [opened, store.getState().doc, selected];
}

const reconcilers = Object.entries({ autoMergeLevel1, autoMergeLevel2, hardSet });

describe.each(reconcilers.flatMap((pair) => ['slice', 'root'].map((level) => [level, ...pair])))(
  'at %s level with %s',
  (level, _, stateReconciler) => {
    async function saved(reducer, more) {
      const config = { level, stateReconciler, storage: createStorage(), ...more };
      await session(reducer, config, [add('a'), add('b')]);
      return config;
    }

    test.each([
      ['its own', ours],
      ['Redux Toolkit’s', toolkit],
    ])('the adapter opens %s state, through several restarts', async (_, old) => {
      const config = await saved(old);
      await session(ours, config, []);
      const [opened, edited] = await session(ours, config, [add('c')]);
      const [again] = await session(ours, config, []);
      expect([opened, edited, again].map(show)).toEqual(['ab 3', 'abc 4', 'abc 4']);
      expect(
        Object.keys(again)
          .filter((name) => name !== '_persist')
          .sort(),
      ).toEqual(['nextId', 'treap']);
    });

    test.each([
      ['its own', () => undoable(ours)],
      ['redux-undo’s', () => reduxUndo(ours)],
      ['redux-undo’s and Redux Toolkit’s', () => reduxUndo(toolkit)],
    ])('undoable opens %s history', async (_, old) => {
      for (const early of [[], [add('x'), add('y'), add('z')]]) {
        const config = await saved(old());
        const [opened, edited] = await session(undoable(ours), config, [add('c'), UNDO], early);
        expect([show(opened.present), canUndo(opened), canRedo(opened)]).toEqual(['ab 3', true, false]);
        expect(show(undo(opened).present)).toBe('a 2');
        verify(edited);
        const [again] = await session(undoable(ours), config, []);
        expect([show(again.present), stepsOf(again)]).toEqual(['ab 3', ['sample 1', 'a 2', 'ab 3', 'abc 4']]);
      }
    });

    test.each([
      ['the adapter’s', ours],
      ['Redux Toolkit’s', toolkit],
    ])('undoable opens %s bare state', async (_, old) => {
      for (const early of [[], [add('x')]]) {
        const config = await saved(old);
        const reducer = undoable(ours);
        const [opened, edited, selected] = await session(reducer, config, [add('c'), UNDO], early);
        expect([show(selected.present), canRedo(selected)]).toEqual(['ab 3', false]);
        expect(reducer.selectHistory(opened)).toBe(selected);
        expect(reducer.selectHistory(edited)).toBe(edited);
        verify(edited);
        const [, again] = await session(undoable(ours), config, [{ type: 'other' }]);
        expect([show(again.present), stepsOf(again).slice(-2)]).toEqual(['ab 3', ['ab 3', 'abc 4']]);
      }
    });

    test.each([
      [null, { name: 'ann' }],
      [
        { nextId: 0, todos: [] },
        { nextId: 1, todos: ['a'] },
      ],
      [{}, { open: [1], done: [2] }],
      [{ limit: 10 }, { limit: 50 }],
      [
        { at: 5, open: 'a', n: 0 },
        { at: 0, open: null, n: 1 },
      ],
      [
        { present: [], absent: [] },
        { present: ['ann'], absent: ['bo'] },
      ],
    ])('undoable over %j opens the bare state %j', async (initial, bare) => {
      const reducer = (state = initial, { type }) => (type === 'set' ? bare : state);
      const config = { level, stateReconciler, storage: createStorage() };
      await session(reducer, config, [{ type: 'set' }]);
      const [, history, selected] = await session(undoable(reducer), config, [{ type: 'other' }]);
      verify(history);
      expect([selected.present, history.present]).toEqual([bare, bare]);
    });

    if (level === 'slice')
      test.each([
        [{ whitelist: ['present'] }, undoable],
        [{ whitelist: ['present', 'at', 'history'] }, undoable],
        [{ blacklist: ['steps'] }, undoable],
        [{ blacklist: ['line'] }, undoable],
        [{ blacklist: ['nextId', 'history', 'open'] }, undoable],
        [{ whitelist: ['present'] }, reduxUndo],
        [{ whitelist: ['present', 'past'] }, reduxUndo],
        [{ blacklist: ['past', 'future'] }, reduxUndo],
      ])('undoable opens a history saved with %j', async (fields, wrap) => {
        const config = await saved(wrap(ours), fields);
        const [opened, edited] = await session(undoable(ours), config, [add('c'), add('d'), UNDO, UNDO]);
        expect([stepsOf(opened).at(-1), show(edited.present)]).toEqual(['ab 3', 'ab 3']);
        expect(stepsOf(edited).slice(-3)).toEqual(['ab 3', 'abc 4', 'abcd 5']);
        verify(edited);
      });
  },
);

test.each([
  [
    { past: [], future: [] },
    { past: ['standup'], future: ['launch'] },
  ],
  [{ present: false }, { present: true }],
  [
    { past: [], present: '', future: [] },
    { past: ['was'], present: 'is', future: [] },
  ],
  [
    { history: 0, title: '' },
    { history: 5, title: 'x' },
  ],
  [
    { steps: [], open: false },
    { steps: ['mix'], open: true },
  ],
  [[], ['a', 'b']],
])('a bare state like %j becomes the present', (initial, bare) => {
  const reducer = undoable((state = initial) => state);
  const merged = { ...reducer(undefined, { type: 'start' }), ...bare };
  for (const state of 'present' in bare ? [bare] : [bare, merged]) {
    const history = reducer(state, { type: 'start' });
    expect(revisions(history).map((revision) => revision.state)).toEqual([bare]);
    expect(reducer(history, { type: 'again' })).toBe(history);
  }
});

test.each([0, '', null, Number.NaN])('selectHistory gives one history for the bare state %j', (bare) => {
  const { selectHistory } = undoable((state = 1) => state);
  expect([selectHistory(7).present, selectHistory(bare).present]).toEqual([7, bare]);
  expect(selectHistory(bare)).toBe(selectHistory(bare));
});

test('fields that an older release carried along in a history do not take it back in time', () => {
  const reducer = undoable(ours);
  const history = [add('a'), add('b')].reduce((state, action) => reducer(state, action), undefined);
  const old = ours(undefined, add('old'));
  for (const stale of [{ past: [old], future: [], index: 1 }, { treap: old.treap }]) {
    const opened = reducer(throughJson({ ...history, ...stale }), add('c'));
    expect(stepsOf(reducer(opened, { type: 'other' }))).toEqual(['sample 1', 'a 2', 'ab 3', 'abc 4']);
    const cleared = throughJson({ ...reducer(history, reducer.actions.clear()), ...stale });
    expect(stepsOf(reducer(cleared, { type: 'other' }))).toEqual(['ab 3']);
  }
});

test('entities that format 1 left beside its table are kept with those added since', () => {
  const slot = { entity: { id: 'new' }, tie: 1 };
  const rootOf = (key, value) => {
    const run = { keys: [key], values: [value], weights: null, lightest: 0, least: null, rank: 0 };
    return { evertreap: 1, node: { left: null, right: null, low: key, run, size: 1, least: null } };
  };
  const treap = { collection: 1, byId: rootOf('new', slot), order: rootOf(slot, 'new'), ties: 1 };
  expect(selectIds({ treap, ids: ['old'], entities: { old: { id: 'old' } } })).toEqual(['old', 'new']);
});

test('untidy or partial ids and entities open, and an extra field of either name is left alone', () => {
  const entities = { a: { id: 'a' }, b: { id: 'b' } };
  expect(selectIds({ ids: ['b', 'gone', 'b'], entities })).toEqual(['b', 'a']);
  expect(selectIds({ ...adapter.getInitialState(), entities })).toEqual(['a', 'b']);
  expect(selectIds({ ...ours(undefined, { type: 'start' }), ids: [], entities: {} })).toEqual([]);
  const other = createTreapAdapter();
  const state = other.addOne(other.getInitialState({ entities }), { id: 'c' });
  expect([other.getSelectors().selectIds(state), state.entities]).toEqual([['c'], entities]);
});

test('a field beside a history that has moved on stays beside it', () => {
  const reducer = undoable((state = { title: '' }, { title }) => (title ? { title } : state), {
    filter: ({ type }) => type !== 'quiet',
  });
  for (const type of ['loud', 'quiet']) {
    const opened = reducer(
      { ...throughJson(reducer(undefined, { type, title: 'new' })), title: 'old' },
      { type: 'other' },
    );
    expect([opened.present, opened.title]).toEqual([{ title: 'new' }, 'old']);
  }
  const bare = { group: '7b', present: ['ann'] };
  expect(undoable((state = null) => state)(bare, { type: 'start' }).present).toBe(bare);
});

test('ids and entities of the user’s own are not taken for a table', () => {
  const own = createTreapAdapter();
  const state = own.addOne({ ...own.getInitialState({ ids: [] }, [{ id: 1 }]), entities: { 7: { id: 7 } } }, { id: 3 });
  expect([own.getSelectors().selectIds(state), state.entities]).toEqual([[1, 3], { 7: { id: 7 } }]);
});

test('saved entities open over a seeded table, and under a key that is not their id', () => {
  expect(selectIds({ ...ours(undefined, { type: 'start' }), entities: { a: { id: 'a' } } })).toEqual(['a']);
  expect(
    selectIds({ ...adapter.getInitialState(), ids: [1, 'draft'], entities: { 1: { id: 1 }, draft: { id: 7 } } }),
  ).toEqual([1, 7]);
});

test('an entity whose id was overwritten with another’s stays under its saved id', () => {
  const entities = { draft: { id: 99, title: 'draft' }, 2: { id: 2 }, 99: { id: 99, title: 'fetched' } };
  const edited = adapter.removeOne({ ids: ['draft', 2, 99], entities }, 2);
  for (const state of [edited, throughJson(edited)]) {
    expect(selectIds(state)).toEqual(['draft', 99]);
    expect(adapter.getSelectors().selectAll(adapter.removeOne(state, 'draft'))).toEqual([entities[99]]);
  }
  const byTitle = createTreapAdapter({ selectId: ({ title = 'draft' }) => title.length });
  expect(() => byTitle.getSelectors().selectAll(throughJson({ ids: [2], entities }))).toThrow(/entities the id 5/);
});

test('entities open under their saved ids when JSON has lost what selectId reads', () => {
  const selectId = ({ day }) => day.getTime();
  const days = [5, 3].map((time) => ({ day: new Date(time) }));
  for (const make of [createTreapAdapter, createEntityAdapter]) {
    const reader = createTreapAdapter({ selectId });
    const saved = throughJson(make({ selectId }).getInitialState({}, days));
    expect(reader.getSelectors().selectIds(reader.addOne(reader.removeOne(saved, 3), { day: new Date(9) }))).toEqual([
      5, 9,
    ]);
  }
});

test('a reducer may write to an entity that it has added or updated, and the restored state stays', () => {
  const { selectById, selectAll } = adapter.getSelectors();
  const before = throughJson(adapter.getInitialState({}, [{ id: 1, tags: [] }]));
  const after = createNextState(before, (draft) => {
    adapter.addOne(draft, { id: 2, tags: [] });
    adapter.updateOne(draft, { id: 1, changes: { seen: true } });
    for (const id of [1, 2]) selectById(draft, id).tags.push('new');
  });
  expect([before, after].map((state) => selectAll(state).map(({ tags }) => tags))).toEqual([[[]], [['new'], ['new']]]);
});

test('a slice that was saved without undo can be read as soon as autosave has restored it', async () => {
  const storage = await openStorage(keyValueBackend({ ...createStorage(), removeItem() {} }));
  await storage.save({ doc: toolkit(undefined, add('a')) });
  const store = createStore(restorable(combineReducers({ doc: undoable(ours) })));
  const { stop } = await autosave(storage, store);
  expect(show(store.getState().doc.present)).toBe('a 2');
  await stop();
});

test.each([{ ids: [] }, { entities: {} }])(
  'a slice that declares %j does not hide another’s saved entities',
  (extra) => {
    const shared = createTreapAdapter();
    const read = shared.getSelectors().selectIds;
    const saved = { ids: ['a'], entities: { a: { id: 'a' } } };
    const initials = [shared.getInitialState(), shared.getInitialState({}, [{ id: 'sample' }])];
    const own = shared.addOne(shared.getInitialState(extra), { id: 'own' });
    for (const initial of [...initials, ...throughJson(initials)]) {
      expect(read({ ...initial, ...saved })).toEqual(['a']);
      expect(read(shared.addOne({ ...initial, ...saved }, { id: 'b' }))).toEqual(['a', 'b']);
    }
    expect(read({ ...initials[0], entities: saved.entities })).toEqual(['a']);
    expect([own, throughJson(own), { ...own, ...saved }].map(read)).toEqual([['own'], ['own'], ['own']]);
  },
);
