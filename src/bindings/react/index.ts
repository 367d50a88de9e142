export { type PageOptions, useEntries, useEntry, useKeys, usePeek, useSize } from './entries';
export { type HistoryControls, type UseHistoryOptions, useHistory, type WritableStateStore } from './history';
export { type Source, type StateStore, sourceOf } from './source';
export { useGroupSizes, useTotal } from './summaries';
