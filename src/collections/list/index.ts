export { concat, from, insert, move, remove, set, slice, splice } from './edits';
export { at, size, type ValuesOptions, values, verify } from './reads';
export type { List } from './state';
