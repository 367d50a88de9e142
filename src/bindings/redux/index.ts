export { createTreapAdapter } from './adapter';
export { createOptimistic, type OptimisticUpdate } from './optimistic';
export type {
  Entities,
  EntityChange,
  EntityConflict,
  EntityFilter,
  EntityReducer,
  ExtraConflict,
  Reconciled,
  TreapAdapter,
  TreapAdapterOptions,
  TreapEntityState,
  TreapSelectors,
} from './types';
export { undoable } from './undoable';
export type { Preloaded, UndoActionCreator, UndoActions, UndoableOptions, UndoableReducer } from './undoable-types';
export type { EntityView, EntityViewOptions, RowSelectors, TotalSelector, ViewSelectors } from './view-types';
