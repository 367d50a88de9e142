import { deepStrictEqual as same } from 'node:assert';
import { configureStore, createSlice, type UnknownAction } from '@reduxjs/toolkit';
import { createHandle } from 'evertreap';
import { commit, createHistory, type History, redo, undo } from 'evertreap/history';
import { produceValue } from 'evertreap/immer';
import { useEntry, useHistory } from 'evertreap/react';
import { createTreapAdapter, type UndoActions, undoable } from 'evertreap/redux';
import { createStore } from 'evertreap/store';
import { createElement } from 'react';
import { renderToString } from 'react-dom/server';

interface Task {
  id: string;
  due: number;
}
const adapter = createTreapAdapter<Task>({ sortComparer: (a, b) => a.due - b.due });
const slice = createSlice({
  name: 'tasks',
  initialState: adapter.getInitialState({ loading: false }),
  reducers: { added: adapter.addOne, updated: adapter.updateOne },
});
const tasks = undoable(slice.reducer, { limit: 10 });
const redux = configureStore({ reducer: { tasks } });
const { selectIds } = adapter.getSelectors((state: ReturnType<typeof redux.getState>) => state.tasks.present);
redux.dispatch(slice.actions.added({ id: 'a', due: 2 }));
redux.dispatch(slice.actions.added({ id: 'b', due: 3 }));
redux.dispatch(slice.actions.updated({ id: 'b', changes: { due: 1 } }));
same(selectIds(redux.getState()), ['b', 'a']);
redux.dispatch(tasks.actions.undo());
same(selectIds(redux.getState()), ['a', 'b']);

const counter = undoable((count: number = 0, action: UnknownAction, step: number = 1) =>
  action.type === 'add' ? count + step : count,
);
const fourActions = [1, 2, 3, 4].map(() => ({ type: 'add' }));
same(fourActions.reduce<History<number> | undefined>(counter, undefined)?.present, 4);
const handWritten: UndoActions = {
  undo: () => ({ type: 'history/undo' }),
  redo: () => ({ type: 'history/redo' }),
  jump: (payload) => ({ type: 'history/jump', payload }),
  goTo: (payload) => ({ type: 'history/goTo', payload }),
  clear: () => ({ type: 'history/clear' }),
};
same(handWritten.undo().type, counter.actions.undo().type);

class Account {
  readonly #secret = 7;
  id = 'a';
  name = 'old';
  get secret(): number {
    return this.#secret;
  }
}
const accounts = createTreapAdapter<Account>();
const opened = accounts.getInitialState({}, [new Account()]);
const renamed = accounts.updateOne(opened, { id: 'a', changes: { name: 'new' } });
const account = accounts.getSelectors().selectById(renamed, 'a');
same([account?.name, [7, undefined].includes(account?.secret)], ['new', true]);

const notes = createHandle<string, string[]>();
const root = produceValue(notes, notes.insert(null, 'key', []), 'key', (lines) => void lines.push('drafted'));
const [roots, versions] = [createStore(root), createStore(redo(undo(commit(createHistory('one'), 'two'))))];
const Page = () => `${useEntry(notes, roots, 'key')?.value[0]} ${useHistory(versions).present}`;
same(renderToString(createElement(Page)), 'drafted two');
