export type { CustomType, Types } from '../persist/types';
export { type Autosave, type AutosaveOptions, autosave, type SaveStatus } from './autosave/autosave';
export { restorable } from './autosave/stores';
export { type IndexedDbOptions, indexedDbBackend } from './backends/indexed-db';
export { type KeyValueEngine, type KeyValueOptions, keyValueBackend } from './backends/key-value';
export { type LevelDatabase, type LevelOptions, levelBackend } from './backends/level';
export type { Backend, RecordWrite } from './backends/types';
export { openStorage } from './open';
export type { Merge, Progress, SharedStorage, StateStorage, StorageOptions } from './types';
