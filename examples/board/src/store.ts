import { configureStore, createSlice, type PayloadAction } from '@reduxjs/toolkit';
import type { History } from 'evertreap/history';
import { undoable } from 'evertreap/redux';
import { useSelector } from 'react-redux';
import { load, save } from './storage';
import { adapter, select, type Tasks, tasks } from './tasks';

const history = undoable(tasks.reducer);
export const { undo, redo, jump } = history.actions;

const view = createSlice({
  name: 'view',
  initialState: { selected: 0, notice: '' },
  reducers: {
    selected(state, { payload }: PayloadAction<number>) {
      state.selected = payload;
    },
    noticed(state, { payload }: PayloadAction<string>) {
      state.notice = payload;
    },
  },
});
export const { selected } = view.actions;

function preload(): { tasks: History<Tasks> | undefined; view: ReturnType<typeof view.reducer> } {
  try {
    return { tasks: load(tasks.getInitialState()), view: view.getInitialState() };
  } catch (error) {
    const notice = `Your saved changes could not be opened. ${(error as Error).message}`;
    return { tasks: undefined, view: { selected: 0, notice } };
  }
}

export const store = configureStore({
  reducer: { tasks: history, view: view.reducer },
  preloadedState: preload(),
  middleware: (defaults) => defaults({ serializableCheck: { ignoredPaths: [/(^|\.)treap$/], disableCache: true } }),
});

export type State = ReturnType<typeof store.getState>;
export const useBoard = useSelector.withTypes<State>();
export const board = adapter.getSelectors((state: State) => state.tasks.present);

/** The selected position, which an undo or a finished task may have left past the end. */
export const selectPosition = (state: State): number =>
  Math.max(0, Math.min(state.view.selected, board.selectTotal(state) - 1));

let last = store.getState().tasks;
store.subscribe(() => {
  const [before, now] = [last, store.getState().tasks];
  if (now === before) return;
  last = now;
  try {
    save(now);
  } catch (error) {
    store.dispatch(view.actions.noticed(`Your changes are not being saved. ${(error as Error).message}`));
  }
  // The selection follows the task that changed, wherever in the list it has landed.
  const changed = select.selectChanges(before.present, now.present).find(({ after }) => after !== undefined);
  if (changed !== undefined) store.dispatch(selected(select.selectIndex(now.present, changed.id)));
});
