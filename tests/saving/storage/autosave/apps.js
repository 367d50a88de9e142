import { combineReducers, configureStore } from '@reduxjs/toolkit';
import { autosave, restorable } from 'evertreap/storage';
import { createStore } from 'evertreap/store';
import { createStore as createZustand } from 'zustand/vanilla';

/** A reducer for the slice `name`, which runs the edits that are dispatched for it. */
export const sliceOf =
  (name, initial) =>
  (state = initial, { type, change }) =>
    type === name ? change(state) : state;

export const reduxStore = (reducer, more) => configureStore({ reducer, middleware: () => [], ...more });

/** Each makes a store of slices, with `get()` and `edit(name, change)`. */
export const STORES = {
  Redux(initial) {
    const slices = Object.entries(initial).map(([name, state]) => [name, sliceOf(name, state)]);
    const store = reduxStore(restorable(combineReducers(Object.fromEntries(slices))));
    return { store, get: store.getState, edit: (type, change) => store.dispatch({ type, change }) };
  },
  zustand(initial) {
    const store = createZustand(() => initial);
    const edit = (name, change) => store.setState((state) => ({ [name]: change(state[name]) }));
    return { store, get: store.getState, edit };
  },
  evertreap(initial) {
    const store = createStore(initial);
    const edit = (name, change) => store.update((state) => ({ ...state, [name]: change(state[name]) }));
    return { store, get: store.get, edit };
  },
};

/** Starts an app on `disk`. It saves only when it is flushed, or hears of another tab. */
export async function startApp(disk, kind, initial, { merge, validate, types, ...options } = {}) {
  const app = STORES[kind](initial);
  const storage = await disk.open({ merge, validate, types });
  const saving = await autosave(storage, app.store, { delay: 60_000, ...options });
  const save = (name, change) => {
    app.edit(name, change);
    return saving.flush();
  };
  return { ...app, ...saving, storage, save };
}

export const to = (value) => () => value;
export const withField = (fields) => (object) => ({ ...object, ...fields });
export const without = (name) => (object) => Object.fromEntries(Object.entries(object).filter(([key]) => key !== name));
export const textOn = (disk) => [...disk.items.values()].join();
