/** The default `select` and `restore` of `autosave`, and how it tells that a selection has changed. */

import { tagOf } from '../../../base/errors';
import { sameItems } from '../../../base/shallow';

const isRecord = (value: unknown): value is Record<string, unknown> =>
  tagOf(value) === 'Object' && Object.getPrototypeOf(Object.getPrototypeOf(value) ?? Object.prototype) === null;

const isAction = ([, value]: [string, unknown]): boolean => typeof value === 'function';

/** A zustand store keeps its actions in its state. */
export function withoutActions(state: unknown): unknown {
  if (!isRecord(state) || !Object.entries(state).some(isAction)) return state;
  return Object.fromEntries(Object.entries(state).filter((field) => !isAction(field)));
}

export function withActions(state: unknown, saved: unknown): unknown {
  const actions = isRecord(state) && isRecord(saved) ? Object.entries(state).filter(isAction) : [];
  return actions.length === 0 ? saved : { ...(saved as object), ...Object.fromEntries(actions) };
}

/** A slice that was added to the program since the save keeps its initial state. */
export function withNewFields(state: unknown, saved: unknown): unknown {
  if (!isRecord(state) || !isRecord(saved)) return saved;
  return Object.keys(state).every((name) => name in saved) ? saved : { ...state, ...saved };
}

/** Whether two selections hold the same things, though `select` may build a new object each time. */
export function sameFields(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (Array.isArray(a) && Array.isArray(b)) return sameItems(a, b);
  if (!isRecord(a) || !isRecord(b)) return false;
  return sameItems(Object.values(a), Object.values(b)) && sameItems(Object.keys(a), Object.keys(b));
}
