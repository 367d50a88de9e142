/** The methods that a Handle and a draft share, by their names there. */
import { checkFunction } from '../base/arguments';
import type { Entry } from '../base/types';
import type { AnyRoot } from '../tree/root';
import type { Rules } from '../tree/rules';
import * as map from './functions';
import type { ReadMethods, WriteMethods } from './types';

export type FreeFunction = (rules: Rules, ...rest: never[]) => unknown;
export type Table<Methods> = Record<keyof Methods, FreeFunction>;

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
  reduce(
    rules,
    root: AnyRoot,
    step: (result: unknown, value: unknown, key: unknown, weight: unknown) => unknown,
    result: unknown,
  ) {
    checkFunction('The callback', step);
    map.forEach(rules, root, (value, key, weight) => {
      result = step(result, value, key, weight);
    });
    return result;
  },
};

export const WRITES: Table<WriteMethods<never, never, never>> = {
  insert: map.insert,
  upsert: map.upsert,
  upsertIf: (rules, root: AnyRoot, key: unknown, value: unknown, weight: unknown, test: (existing: Entry) => boolean) =>
    map.put(rules, root, key, value, weight, checkFunction('The condition', test)),
  update: map.update,
  setWeight: map.setWeight,
  delete: map.remove,
  deleteRange: map.deleteRange,
  pop: map.pop,
  popUpTo: map.popUpTo,
};
