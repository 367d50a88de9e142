import { checkIterable, refuse } from '../arguments';
import type { Entry, EntryInput } from '../types';
import { glue } from './join';
import type { Tree } from './node';
import { checkKey, checkWeight, compare, precedes } from './order';
import type { Rules } from './rules';
import { type Run, RunBuilder } from './run';

export function buildTree(rules: Rules, entries: Iterable<EntryInput>): Tree {
  const builder = new RunBuilder();
  let sorted = true;
  let previous: unknown;
  for (const input of checkIterable('entries', entries)) {
    if (typeof input !== 'object' || input === null) refuse('An entry', '{ key, value } or [key, value]', input);
    const isTuple = Array.isArray(input);
    const key = isTuple ? input[0] : (input as Entry).key;
    const weight = isTuple ? input[2] : (input as Entry).weight;
    checkKey(rules.keys, key);
    checkWeight(rules.weights, weight);
    sorted &&= previous === undefined || precedes(rules.keys, previous, key);
    previous = key;
    builder.add(key, isTuple ? input[1] : (input as Entry).value, weight ?? null);
  }
  const run = builder.finish(rules.weights, 0);
  return glue(rules, null, sorted ? run : sortRun(rules, run), null);
}

/** Sorts by key, and keeps the last of each set of duplicates. */
function sortRun(rules: Rules, run: Run): Run {
  const { keys } = run;
  const indexes = keys.map((_, index) => index).sort((a, b) => compare(rules.keys, keys[a], keys[b]));
  const builder = new RunBuilder();
  for (let i = 0; i < indexes.length; i++) {
    const isLast = i + 1 === indexes.length || precedes(rules.keys, keys[indexes[i]], keys[indexes[i + 1]]);
    if (isLast) builder.copy(run, indexes[i]);
  }
  return builder.finish(rules.weights, 0);
}
