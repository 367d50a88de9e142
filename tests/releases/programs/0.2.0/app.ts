import { rejects, deepStrictEqual as same } from 'node:assert';
import { combineReducers, configureStore, createSlice } from '@reduxjs/toolkit';
import { createHandle } from 'evertreap';
import { commit, createHistory, mapStates, undo } from 'evertreap/history';
import { produceTreap } from 'evertreap/immer';
import { sourceOf, useSize } from 'evertreap/react';
import { createOptimistic, createTreapAdapter, undoable } from 'evertreap/redux';
import {
  type Autosave,
  autosave,
  keyValueBackend,
  openStorage,
  restorable,
  type StateStorage,
} from 'evertreap/storage';
import { createStore } from 'evertreap/store';
import { createElement } from 'react';
import { renderToString } from 'react-dom/server';

const records = new Map<string, string>();
const engine = {
  getItem: (key: string) => records.get(key) ?? null,
  setItem: (key: string, item: string) => void records.set(key, item),
  removeItem: (key: string) => void records.delete(key),
};

const adapter = createTreapAdapter<{ id: string; done: boolean }>();
const slice = createSlice({
  name: 'tasks',
  initialState: adapter.getInitialState(),
  reducers: { added: adapter.addOne, synced: adapter.syncAll },
});
const tasks = undoable(slice.reducer);
const reducer = combineReducers({ tasks });
type State = ReturnType<typeof reducer>;

async function start() {
  const store = configureStore({ reducer: restorable(reducer) });
  const saving: Autosave = await autosave(await openStorage<State>(keyValueBackend(engine)), store, { delay: 0 });
  return { store, saving };
}
const first = await start();
first.store.dispatch(slice.actions.added({ id: 'a', done: false }));
await first.saving.stop();
const second = await start();
const open = adapter.createView({ where: ({ done }) => !done }).getSelectors((state: State) => state.tasks.present);
same(open.selectIds(second.store.getState()), ['a']);
same(tasks.actions.undo.match({ type: tasks.actions.undo.type }), true);
await second.saving.stop();

// What autosave stored is the state itself, and a storage without a merge refuses to overwrite it unseen.
const plain: StateStorage<State> = await openStorage<State>(keyValueBackend(engine));
await rejects(plain.save(reducer(undefined, { type: 'start' })), { code: 'SAVE_CONFLICT' });
same(open.selectIds((await plain.load()) as State), ['a']);
await plain.clear();

let stored: number | undefined;
const handWritten: StateStorage<number> = {
  load: async () => stored,
  save: async (state) => {
    stored = state;
  },
  subscribe: () => () => {},
  merge: undefined,
  clear: async () => {},
  close: async () => {},
};
const count = createStore(1);
const counting = await autosave(handWritten, count);
count.update((n) => n + 1);
await counting.stop();
same(stored, 2);

let table = adapter.getInitialState({}, [{ id: 'a', done: false }]);
const edit = (next: (state: typeof table) => typeof table): void => {
  table = next(table);
};
const stands = await createOptimistic(adapter)(edit, (state) => adapter.removeOne(state, 'a'), Promise.reject());
same([stands, adapter.getSelectors().selectTotal(table)], [false, 1]);

same(undo(mapStates(commit(createHistory(1), 2), String)).present, '1');
const counts = createHandle<string, { n: number }>();
const root = produceTreap(counts, counts.insert(null, 'a', { n: 1 }), (draft) => void draft.delete('b'));
const source = sourceOf(configureStore({ reducer: () => ({ root }) }), (state) => state.root);
same(renderToString(createElement(() => useSize(counts, source))), '1');
