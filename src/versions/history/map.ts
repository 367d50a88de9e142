import { checkFunction } from '../../base/arguments';
import { stateOf } from './restore';
import { type History, type HistoryState, steps, withFields } from './state';

/**
 * Converts every state of a history, as a change to your app's data needs, and keeps its steps, branches and times.
 * `convert` is called once for each state, oldest first. If it changes none, the history stays the same. O(n).
 * @example mapStates(saved, (state) => ({ ...state, tags: [] }));
 */
export function mapStates<T, U>(history: History<T>, convert: (state: T) => U): History<U> {
  const before = stateOf(history);
  checkFunction('convert', convert);
  const results = new Map<unknown, U>();
  let changed = false;
  function converted(state: unknown): U {
    if (!results.has(state)) results.set(state, convert(state as T));
    changed ||= !Object.is(results.get(state), state);
    return results.get(state) as U;
  }
  const mapped = steps.mapValues(before.steps, (step) => ({ ...step, state: converted(step.state) }));
  const { unfiltered } = before;
  const note = unfiltered && { unfiltered: { ...unfiltered, state: converted(unfiltered.state) } };
  const present = converted(before.present);
  const after = changed ? withFields(before as HistoryState, { present, steps: mapped, ...note }) : history;
  return after as History<U>;
}
