export { createTreapAdapter } from './adapter/adapter';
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
} from './adapter/types';
export { createOptimistic, type OptimisticUpdate } from './optimistic/optimistic';
export type { Preloaded, UndoActionCreator, UndoActions, UndoableOptions, UndoableReducer } from './undoable/types';
export { undoable } from './undoable/undoable';
export type { EntityView, EntityViewOptions, RowSelectors, TotalSelector, ViewSelectors } from './views/types';
