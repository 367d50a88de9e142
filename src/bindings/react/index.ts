export { type PageOptions, useEntries, useEntry, useKeys, usePeek, useSize } from './entries';
export { type HistoryControls, useHistory } from './history';
export { type Source, type StateStore, sourceOf } from './source';
