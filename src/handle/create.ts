import { checkFields, checkIterable, refuse } from '../base/arguments';
import type { HandleOptions } from '../base/types';
import { runBatch } from './batch';
import { rulesOf } from './options';
import { readMethods } from './reads';
import { treeMethods } from './trees';
import type { Handle } from './types';
import { writeMethods } from './writes';

const OPTIONS = ['compareKeys', 'compareWeights', 'runLength', 'balance'];

/**
 * Makes a Handle: the comparators, and every function that reads or edits a root with them. O(1).
 * @example
 * const tasks = createHandle<string, Task, number>();
 * const root = tasks.insert(null, 'write', task, 3);
 * const [next, rest] = tasks.pop(root);
 */
export function createHandle<K = unknown, V = unknown, W = number | null>(
  options: HandleOptions<K, W> = {},
): Handle<K, V, W> {
  const rules = rulesOf(checkFields('options', options, OPTIONS));
  const reads = readMethods(rules);
  const writes = writeMethods(rules);
  const handle: Handle<unknown, unknown, unknown> = {
    compareKeys: rules.keys.comparator,
    compareWeights: rules.weights.comparator,
    runLength: rules.maxRun,
    balance: rules.scheme,
    ...reads,
    ...writes,
    ...treeMethods(rules),
    batch: (root, recipe) => runBatch(rules, reads, writes, root, recipe),
    applyChanges: (root, changes) =>
      handle.batch(root, (draft) => {
        for (const change of checkIterable('changes', changes)) {
          const after = change?.after;
          if (typeof (after ?? change?.before ?? 0) !== 'object') refuse('A change', '{ key, before, after }', change);
          if (after) draft.upsert(change.key, after.value, after.weight ?? null);
          else draft.delete(change.key);
        }
      }),
  };
  return Object.freeze(handle) as unknown as Handle<K, V, W>;
}
