import { checkFields } from '../base/arguments';
import type { HandleOptions } from '../base/types';
import { applyChanges } from './apply';
import { batch } from './batch';
import { type FreeFunction, READS, WHOLE_TREES, WRITES } from './methods';
import { rulesOf } from './options';
import type { Handle } from './types';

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
  const fields = {
    compareKeys: rules.keys.comparator,
    compareWeights: rules.weights.comparator,
    runLength: rules.maxRun,
    balance: rules.scheme,
  };
  const methods = Object.entries<FreeFunction>({ ...READS, ...WRITES, ...WHOLE_TREES, batch, applyChanges }).map(
    ([name, method]) => [name, method.bind(null, rules)],
  );
  return Object.freeze({ ...fields, ...Object.fromEntries(methods) }) as unknown as Handle<K, V, W>;
}
