import { deepStrictEqual as same } from 'node:assert';
import { types } from 'node:util';
import { configureStore, createSlice } from '@reduxjs/toolkit';
import { createHandle } from 'evertreap';
import { commit, createHistory, undo } from 'evertreap/history';
import { createQueue } from 'evertreap/queue';
import fc from 'fast-check';
import { produce } from 'immer';
import { persistReducer, persistStore } from 'redux-persist';
import { expect, onTestFinished, test, vi } from 'vitest';
import { immer } from 'zustand/middleware/immer';
import { createStore } from 'zustand/vanilla';
import { newObjects, objectsIn, range } from '../../support/helpers.js';

const h = createHandle({ runLength: 3 });
const start = () => h.from(range(30, (i) => [i, { i }, i % 4]));
const proxiesIn = (value) => [...objectsIn(value)].filter(types.isProxy);

test('every edit of an immer draft gives what it gives on a plain root, without proxies', () => {
  const edits = [
    (root, key) => h.upsert(root, key, { key }, 1),
    (root, key) => h.update(root, key, (value) => ({ value })),
    (root, key) => h.setWeight(root, key, 9),
    (root, key) => h.delete(root, key),
    (root, key) => h.insert(h.pop(root)[1], key, h.peek(root)),
    (root, key) => h.merge(...h.split(root, key)),
    (root, key) => h.union(root, h.from([[key, 'new']])),
    (root, key) => h.filter(root, (entry) => entry.key !== key),
    (root, key) => h.batch(root, (draft) => void draft.upsert(key, [...h.values(root, { lt: 2 })])),
    // Something that has walked into the draft leaves proxies all through it.
    (root, key) => JSON.stringify(root) && h.insert(root, key, 'walked'),
  ];
  const recipe = fc.array(fc.tuple(fc.constantFrom(...edits), fc.nat(35)), { maxLength: 3 });
  fc.assert(
    fc.property(fc.array(recipe, { maxLength: 6 }), (recipes) => {
      let state = { tree: start() };
      let plain = start();
      for (const steps of recipes) {
        state = produce(state, (draft) => {
          for (const [edit, key] of steps) draft.tree = edit(draft.tree, key);
        });
        for (const [edit, key] of steps) plain = edit(plain, key);
        same([proxiesIn(state), state.tree], [[], plain]);
      }
    }),
  );
});

test('in a default store, a root draws no complaint, shares its nodes and keeps a no-op’s identity', () => {
  const complaints = [vi.spyOn(console, 'warn'), vi.spyOn(console, 'error')];
  onTestFinished(() => vi.restoreAllMocks());
  const slice = createSlice({
    name: 'tasks',
    initialState: { tree: start(), template: { tags: ['new'] } },
    reducers: {
      added(state, { payload }) {
        state.tree = h.insert(state.tree, payload, state.template, 0);
      },
    },
  });
  const store = configureStore({ reducer: slice.reducer });
  const before = store.getState();
  store.dispatch(slice.actions.added(3));
  expect(store.getState()).toBe(before);
  store.dispatch(slice.actions.added(99));
  expect([h.get(store.getState().tree, 99), proxiesIn(store.getState())]).toEqual([{ tags: ['new'] }, []]);
  expect(newObjects(before, store.getState())).toBeLessThan(20);
  expect(complaints.flatMap((spy) => spy.mock.calls)).toEqual([]);
});

test('queues and histories work as drafts too', () => {
  const q = createQueue();
  const before = { queue: q.push(null, { job: 1 }, 5, 'a'), history: commit(createHistory({ n: 0 }), { n: 1 }) };
  const after = produce(before, (draft) => {
    draft.queue = q.push(draft.queue, q.peek(draft.queue).value, 1);
    draft.history = commit(draft.history, { n: draft.history.present.n + 1 });
  });
  expect([proxiesIn(after), q.peek(after.queue).value, undo(after.history).present]).toEqual([
    [],
    { job: 1 },
    { n: 1 },
  ]);
});

test('a root works in zustand, with and without its immer middleware', () => {
  const plain = createStore(() => ({ tree: start() }));
  const drafted = createStore(immer(() => ({ tree: start() })));
  plain.setState(({ tree }) => ({ tree: h.setWeight(tree, 7, -1) }));
  drafted.setState((state) => {
    state.tree = h.setWeight(state.tree, 7, -1);
  });
  expect([plain, drafted].map((store) => h.peek(store.getState().tree).key)).toEqual([7, 7]);
});

test('a root comes back from redux-persist', async () => {
  const saved = new Map();
  const storage = {
    getItem: async (key) => saved.get(key),
    setItem: async (key, text) => void saved.set(key, text),
  };
  const reducer = (state = { tree: null }, { type }) => (type === 'fill' ? { tree: start() } : state);
  async function launch() {
    const store = configureStore({ reducer: persistReducer({ key: 'app', storage }, reducer), middleware: () => [] });
    const persistor = await new Promise((resolve) => {
      const started = persistStore(store, null, () => resolve(started));
    });
    return { store, persistor };
  }
  const first = await launch();
  first.store.dispatch({ type: 'fill' });
  await first.persistor.flush();
  const { tree } = (await launch()).store.getState();
  h.verify(tree);
  expect([...h.byWeight(tree)]).toEqual([...h.byWeight(start())]);
});
