import { combineReducers, configureStore, createSlice, type PayloadAction, type UnknownAction } from '@reduxjs/toolkit';
import { storeSettings, undoable } from 'evertreap/redux';
import { restorable } from 'evertreap/storage';
import { useSelector } from 'react-redux';
import { adapter, select, type Task, tasks } from './tasks';
import { INITIAL_QUERY, type Query, rowsOf } from './views';

const history = undoable(tasks.reducer);
export const { undo, redo, jump } = history.actions;

const view = createSlice({
  name: 'view',
  initialState: { selected: 0, notice: '', saving: 'Not saved', query: INITIAL_QUERY },
  reducers: {
    selected(state, { payload }: PayloadAction<number>) {
      state.selected = payload;
    },
    queried(state, { payload }: PayloadAction<Partial<Query>>) {
      Object.assign(state.query, payload);
      state.selected = 0;
    },
    noticed(state, { payload }: PayloadAction<string>) {
      state.notice = payload;
    },
    savingChanged(state, { payload }: PayloadAction<string>) {
      state.saving = payload;
    },
  },
});
export const { selected, queried, noticed, savingChanged } = view.actions;

const combined = combineReducers({ tasks: history, view: view.reducer });
export type State = ReturnType<typeof combined>;
export const useBoard = useSelector.withTypes<State>();
export const board = adapter.getSelectors((state: State) => state.tasks.present);

export const selectCount = (state: State): number => rowsOf(state.view.query).selectTotal(state.tasks.present);

export const selectRows = (state: State, offset: number, limit: number): Task[] =>
  rowsOf(state.view.query).selectPage(state.tasks.present, offset, limit);

/** The selected position, which an undo or a finished task may have left past the end. */
export const selectPosition = (state: State): number =>
  Math.max(0, Math.min(state.view.selected, selectCount(state) - 1));

export const selectTask = (state: State): Task | undefined => selectRows(state, selectPosition(state), 1).at(0);

function selecting(state: State, task: Task | undefined): State {
  const index = task === undefined ? -1 : rowsOf(state.view.query).selectIndex(state.tasks.present, task.id);
  return index < 0 ? state : { ...state, view: { ...state.view, selected: index } };
}

/** Puts in saved tasks. Another tab's edit leaves the selection on its task, which may be half renamed. */
export function withTasks(state: State, saved: State['tasks']): State {
  const isStarting = state.view.saving === view.getInitialState().saving;
  return selecting({ ...state, tasks: saved }, isStarting ? undefined : selectTask(state));
}

/** The selection follows the task that changed, wherever in the list it has landed. */
function reducer(before: State | undefined, action: UnknownAction): State {
  const state = combined(before, action);
  if (before === undefined || before.tasks === state.tasks) return state;
  return selecting(
    state,
    select.selectChanges(before.tasks.present, state.tasks.present).find(({ after }) => after)?.after,
  );
}

export const store = configureStore({ reducer: restorable(reducer), ...storeSettings() });
