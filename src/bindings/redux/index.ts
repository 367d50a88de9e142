export { createTreapAdapter } from './adapter';
export type { Entities, EntityFilter } from './operations';
export type {
  EntityChange,
  EntityReducer,
  TreapAdapter,
  TreapAdapterOptions,
  TreapEntityState,
  TreapSelectors,
} from './types';
export { type Preloaded, type UndoActions, type UndoableOptions, type UndoableReducer, undoable } from './undoable';
