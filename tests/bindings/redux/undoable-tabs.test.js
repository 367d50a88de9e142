import { combineReducers, legacy_createStore as createStore } from '@reduxjs/toolkit';
import { createMerge } from 'evertreap/merge';
import { undoable } from 'evertreap/redux';
import { autosave, keyValueBackend, openStorage, restorable } from 'evertreap/storage';
import { expect, test } from 'vitest';

const fields = (state = { a: 0, b: 0, c: 0 }, { set }) => (set ? { ...state, ...set } : state);

/** Two tabs on one engine. Each saves when told to, and takes in the other's edits if its save meets them. */
async function openTabs(options) {
  const items = new Map();
  const engine = {
    getItem: (key) => items.get(key) ?? null,
    setItem: (key, text) => void items.set(key, text),
    removeItem: (key) => void items.delete(key),
  };
  async function openTab() {
    const reducer = undoable(fields, { filter: ({ type }) => type !== 'server', merge: createMerge() });
    const store = createStore(restorable(combineReducers({ doc: reducer })));
    const storage = await openStorage(keyValueBackend(engine), { merge: createMerge() });
    const saving = await autosave(storage, store, { delay: 60_000, ...options });
    return {
      saving,
      edit: (set, type = 'user') => store.dispatch({ type, set }),
      undo: () => store.dispatch(reducer.actions.undo()) && store.getState().doc.present,
      close: () => saving.stop().then(() => storage.close()),
    };
  }
  const first = await openTab();
  first.edit({ c: 1 }, 'server');
  await first.saving.flush();
  return [first, await openTab()];
}

test('tabs that save the whole slice share one history, in which the server’s changes stay', async () => {
  const [first, second] = await openTabs();
  first.edit({ a: 1 });
  second.edit({ b: 1 });
  second.edit({ c: 2 }, 'server');
  for (const tab of [first, second]) await tab.saving.flush();
  expect([second.undo(), second.undo()]).toEqual([
    { a: 1, b: 0, c: 2 },
    { a: 0, b: 0, c: 2 },
  ]);
  for (const tab of [first, second]) await tab.close();
});

test('tabs that save only the present each undo their own edits', async () => {
  const [first, second] = await openTabs({
    select: (state) => state.doc.present,
    restore: (state, present) => ({ ...state, doc: { ...state.doc, present } }),
  });
  first.edit({ a: 1 });
  second.edit({ b: 1 });
  for (const tab of [first, second]) await tab.saving.flush();
  expect([second.undo(), second.undo()]).toEqual([
    { a: 1, b: 0, c: 1 },
    { a: 1, b: 0, c: 1 },
  ]);
  for (const tab of [first, second]) await tab.close();
});
