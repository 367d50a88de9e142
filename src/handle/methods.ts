/** Which free functions a Handle has, by their names there. A draft has those that read and those that edit. */
import type { Rules } from '../tree/rules';
import * as map from './functions';
import type { ReadMethods, TreeMethods, WriteMethods } from './types';

export type FreeFunction = (rules: Rules, ...rest: never[]) => unknown;
type Table<Methods> = Record<keyof Methods, FreeFunction>;

export const READS: Table<ReadMethods<never, never, never>> = {
  size: map.size,
  has: map.has,
  get: map.get,
  getEntry: map.getEntry,
  peek: map.peek,
  byWeight: map.byWeight,
  first: map.first,
  last: map.last,
  floor: map.floor,
  ceiling: map.ceiling,
  lower: map.lower,
  higher: map.higher,
  at: map.at,
  indexOf: map.indexOf,
  count: map.count,
  entries: map.entries,
  keys: map.keys,
  values: map.values,
  forEach: map.forEach,
  reduce: map.reduce,
};

export const WRITES: Table<WriteMethods<never, never, never>> = {
  insert: map.insert,
  upsert: map.upsert,
  upsertIf: map.upsertIf,
  update: map.update,
  setWeight: map.setWeight,
  delete: map.remove,
  deleteRange: map.deleteRange,
  pop: map.pop,
  popUpTo: map.popUpTo,
};

export const WHOLE_TREES: Table<TreeMethods<never, never, never>> = {
  from: map.from,
  slice: map.slice,
  split: map.split,
  merge: map.merge,
  union: map.union,
  intersection: map.intersection,
  difference: map.difference,
  filter: map.filter,
  mapValues: map.mapValues,
  equals: map.equals,
  diff: map.diff,
  height: map.height,
  verify: map.verify,
};
