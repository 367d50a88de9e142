import { checkFunction } from '../base/arguments';
import type { Entry } from '../base/types';
import { checkWeight } from '../tree/order';
import type { Rules } from '../tree/rules';
import { entryAt } from '../tree/run';
import { insertEntry, type RunEdit, removeEntry, replaceEntry } from '../tree/run-edits';

interface Edits<Target, Result> {
  insert(target: Target, key: unknown, value: unknown, weight?: unknown): Result;
  upsert(target: Target, key: unknown, value: unknown, weight?: unknown): Result;
  upsertIf(target: Target, key: unknown, value: unknown, weight: unknown, test: (existing: Entry) => boolean): Result;
  update(target: Target, key: unknown, change: (value: unknown) => unknown): Result;
  setWeight(target: Target, key: unknown, weight: unknown): Result;
  delete(target: Target, key: unknown): Result;
}

/** The edits of one entry, written once for a Handle and a draft, which differ only in how they `apply` one. */
export function editMethods<Target, Result>(
  { weights }: Rules,
  apply: (target: Target, key: unknown, edit: RunEdit) => Result,
): Edits<Target, Result> {
  function put(key: unknown, value: unknown, weight: unknown, replaces: boolean | ((old: Entry) => boolean)): RunEdit {
    checkWeight(weights, weight);
    return (run, index, owned) => {
      if (index < 0) return insertEntry(weights, run, ~index, key, value, weight ?? null, owned);
      const wanted = typeof replaces === 'boolean' ? replaces : replaces(entryAt(run, index));
      return wanted ? replaceEntry(weights, run, index, value, weight, owned) : run;
    };
  }
  const remove: RunEdit = (run, index, owned) => (index < 0 ? run : removeEntry(weights, run, index, owned));

  return {
    insert: (target, key, value, weight) => apply(target, key, put(key, value, weight, false)),
    upsert: (target, key, value, weight) => apply(target, key, put(key, value, weight, true)),
    upsertIf: (target, key, value, weight, test) =>
      apply(target, key, put(key, value, weight, checkFunction('The condition', test))),
    update(target, key, change) {
      checkFunction('The callback', change);
      return apply(target, key, (run, index, owned) =>
        index < 0 ? run : replaceEntry(weights, run, index, change(run.values[index]), undefined, owned),
      );
    },
    setWeight(target, key, weight) {
      checkWeight(weights, weight);
      return apply(target, key, (run, index, owned) =>
        index < 0 ? run : replaceEntry(weights, run, index, run.values[index], weight, owned),
      );
    },
    delete: (target, key) => apply(target, key, remove),
  };
}
