import { checkIterable, refuse } from '../../base/arguments';
import type { Entry, EntryInput } from '../../base/types';
import { freshRunLength, joinRuns } from '../join/join';
import type { Tree } from '../node';
import { checkKey, checkWeight, compare, type Order, precedes } from '../order';
import type { Rules } from '../rules';
import { createRun, type Run } from '../run';

type Keyed = EntryInput | { readonly key: unknown };

const keyOf = (input: Keyed): unknown => (Array.isArray(input) ? input[0] : (input as Entry).key);

/** Gives whether the keys rise. */
function checkKeys(order: Order, inputs: readonly EntryInput[]): boolean {
  let sorted = true;
  let previous: unknown;
  for (let i = 0; i < inputs.length; i++) {
    const input = inputs[i];
    if (typeof input !== 'object' || input === null || !(Array.isArray(input) || 'value' in input))
      refuse('An entry', '{ key, value } or [key, value]', input);
    const key = keyOf(input);
    checkKey(order, key);
    sorted &&= i === 0 || precedes(order, previous, key);
    previous = key;
  }
  return sorted;
}

/** The inputs by key. The sort is stable, so the last of a set of duplicates is the one that came last. */
export function lastByKey<T extends Keyed>(order: Order, inputs: readonly T[]): T[] {
  return [...inputs]
    .sort((a, b) => compare(order, keyOf(a), keyOf(b)))
    .filter((input, i, all) => i + 1 === all.length || precedes(order, keyOf(input), keyOf(all[i + 1])));
}

export function buildTree(rules: Rules, entries: Iterable<EntryInput>): Tree {
  let inputs: readonly EntryInput[] = Array.isArray(entries) ? entries : [...checkIterable('entries', entries)];
  if (!checkKeys(rules.keys, inputs)) inputs = lastByKey(rules.keys, inputs);
  const length = freshRunLength(rules);
  const runAt = (index: number, rank: number): Run =>
    runOf(rules, inputs, index * length, Math.min(length, inputs.length - index * length), rank);
  return joinRuns(rules, inputs.length, runAt, 0, Math.ceil(inputs.length / length));
}

function runOf(rules: Rules, inputs: readonly EntryInput[], start: number, length: number, rank: number): Run {
  const keys: unknown[] = new Array(length);
  const values: unknown[] = new Array(length);
  let weights: unknown[] | null = null;
  for (let i = 0; i < length; i++) {
    const input = inputs[start + i];
    const isTuple = Array.isArray(input);
    keys[i] = keyOf(input);
    values[i] = isTuple ? input[1] : (input as Entry).value;
    const weight = isTuple ? input[2] : (input as Entry).weight;
    if (weight === undefined) continue;
    checkWeight(rules.weights, weight);
    weights ??= new Array(length).fill(null);
    weights[i] = weight;
  }
  return createRun(rules.weights, keys, values, weights, rank);
}
