export { concat, from, insert, move, remove, set, slice, splice } from './edits';
export { at, diff, type ListSplice, size, type ValuesOptions, values, verify } from './reads';
export type { List } from './state';
