export type {
  Entities,
  EntityChange,
  EntityConflict,
  EntityFilter,
  EntityReducer,
  ExtraConflict,
  Reconciled,
  SelectorOptions,
  TreapAdapterOptions,
  TreapEntityState,
  TreapSelectors,
} from './adapter/types';
export { createTreapAdapter } from './create-adapter';
export { type DevelopmentChecks, developmentChecks } from './devtools/checks';
export { type StoreSettings, storeSettings } from './devtools/settings';
export { createOptimistic, type OptimisticUpdate } from './optimistic/optimistic';
export type { FullTreapAdapter, TreapAdapter } from './types';
export type {
  Preloaded,
  UndoActionCreator,
  UndoActionCreators,
  UndoActions,
  Undoable,
  UndoableOptions,
  UndoableReducer,
} from './undoable/types';
export { undoable } from './undoable/undoable';
export type {
  ChainableEntityView,
  ChainableTotalSelector,
  ChainableViewSelectors,
  EntityView,
  EntityViewOptions,
  GroupSelectors,
  GroupTotalSelector,
  RowSelectors,
  TotalSelector,
  ViewSelectors,
} from './views/types';
