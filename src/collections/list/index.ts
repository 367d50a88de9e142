export { diff, type ListSplice } from './diff';
export { concat, from, insert, move, pop, push, remove, set, slice, splice, update } from './edits';
export { at, equals, findIndex, indexOf, size, toArray, type ValuesOptions, values, verify } from './reads';
export type { List } from './state';
export { filter, map } from './transform';
