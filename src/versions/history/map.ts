import { checkFunction } from '../../base/arguments';
import * as map from '../../handle/functions';
import { stateOf } from './restore';
import { type Change, type History, type HistoryState, type Step, withFields } from './state';
import { rules } from './trees';

/** V8 hashes a longer string by its length alone, so a Map of many such strings is searched one by one. */
const LONGEST_HASHED = 16_383;

/** Calls `convert` once for each state. A long string is looked up piece by piece, in a trie of Maps. */
function memoize<U>(convert: (state: unknown) => U): (state: unknown) => U {
  interface Trie {
    readonly results: Map<unknown, U>;
    next?: Map<string, Trie>;
  }
  const top: Trie = { results: new Map() };
  return (state) => {
    let [trie, key] = [top, state];
    for (; typeof key === 'string' && key.length > LONGEST_HASHED; key = key.slice(LONGEST_HASHED)) {
      const piece = key.slice(0, LONGEST_HASHED);
      trie.next ??= new Map();
      if (!trie.next.has(piece)) trie.next.set(piece, { results: new Map() });
      trie = trie.next.get(piece) as Trie;
    }
    if (!trie.results.has(key)) trie.results.set(key, convert(state));
    return trie.results.get(key) as U;
  };
}

/**
 * Converts every state of a history, as a change to your app's data needs, and keeps its steps, branches and times.
 * `convert` is called once for each state, oldest first. If it changes none, the history stays the same. O(n).
 * @example mapStates(saved, (state) => ({ ...state, tags: [] }));
 */
export function mapStates<T, U>(history: History<T>, convert: (state: T) => U): History<U> {
  const before = stateOf(history);
  checkFunction('convert', convert);
  let changed = false;
  const converted = memoize((state) => {
    const result = convert(state as T);
    changed ||= !Object.is(result, state);
    return result;
  });
  const steps = map.mapValues(rules, before.steps, (step): Step => {
    const changes = step.changes?.map(([from, to]): Change => [converted(from), converted(to)]);
    return { ...step, state: converted(step.state), ...(changes && { changes }) };
  });
  const { unfiltered } = before;
  const note = unfiltered && { unfiltered: { ...unfiltered, state: converted(unfiltered.state) } };
  const present = converted(before.present);
  const after = changed ? withFields(before as HistoryState, { present, steps, ...note }) : history;
  return after as History<U>;
}
