import { checkFields } from '../base/arguments';
import type { HandleOptions } from '../base/types';
import { batchMethods } from './batch';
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
    ...batchMethods(rules, reads, writes),
  };
  return Object.freeze(handle) as unknown as Handle<K, V, W>;
}
