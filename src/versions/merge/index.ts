export { createMerge } from './create';
export type { Merge, MergeConflict, MergeOptions, MergeShape } from './types';
