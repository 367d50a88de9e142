export { createTreapAdapter } from './adapter';
export type {
  EntityChange,
  EntityReducer,
  TreapAdapter,
  TreapAdapterOptions,
  TreapEntityState,
  TreapSelectors,
} from './types';
export { type UndoActions, type UndoableOptions, type UndoableReducer, undoable } from './undoable';
