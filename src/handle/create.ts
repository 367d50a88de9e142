import { checkFields } from '../base/arguments';
import type { HandleOptions } from '../base/types';
import { type FreeFunction, READS, WRITES } from './methods';
import { rulesOf } from './options';
import type { Handle } from './types';
import { WHOLE_TREES } from './whole-trees';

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
  const rules = rulesOf(checkFields('options', options, ['compareKeys', 'compareWeights', 'runLength', 'balance']));
  const methods = Object.entries<FreeFunction>({ ...READS, ...WRITES, ...WHOLE_TREES });
  return Object.freeze({
    compareKeys: rules.keys.comparator,
    compareWeights: rules.weights.comparator,
    runLength: rules.maxRun,
    balance: rules.scheme,
    ...Object.fromEntries(methods.map(([name, method]) => [name, method.bind(null, rules)])),
  }) as unknown as Handle<K, V, W>;
}
