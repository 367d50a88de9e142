/**
 * Works out what a history holds after it was saved. redux-persist may have kept only some of its fields, and merges
 * them over a fresh history, so no field vouches for another. Only `present` is sure, because the user sees it.
 */

import { describe, TreapError } from '../../base/errors';
import { checkFormat } from '../../base/formats';
import * as map from '../../handle/functions';
import { type History, type HistoryState, historyOf, isShared, type Settings, SHARED, type Step } from './state';
import { rules } from './trees';

type Fields = Readonly<Record<string, unknown>>;

export const OWN_FIELDS = [
  ...['history', 'present', 'at', 'nextId', 'steps', 'line', 'forks', 'open', 'limit', 'groupWithin', 'branches'],
  'unfiltered',
  'skipped',
];
export const REDUX_UNDO_FIELDS = ['past', 'present', 'future', 'group', '_latestUnfiltered', 'index', 'limit'];

/** The others, such as `group` and `limit`, are too common in states of any kind to show that one is a history. */
const TELLING_FIELDS = ['past', 'future', '_latestUnfiltered', 'steps', 'line', 'at'];

const NO_SETTINGS: Settings = { limit: null, groupWithin: null, branches: false };

/** The present step, if the trees fit `at` and each other. O(log n). */
function presentStep(history: HistoryState): Step | undefined {
  const { at, branches } = history;
  if (!history.steps || !history.line || !Number.isInteger(at)) return undefined;
  const count = map.size(rules, history.steps);
  const fits = branches
    ? map.size(rules, history.forks ?? null) === count - 1
    : map.size(rules, history.line) === count;
  return fits && map.has(rules, history.line, at) ? map.get(rules, history.steps, at) : undefined;
}

const isComplete = (history: HistoryState): boolean =>
  (history.history === 1 || isShared(history)) &&
  history.nextId !== undefined &&
  history.forks !== undefined &&
  history.open !== undefined &&
  history.limit !== undefined &&
  history.groupWithin !== undefined;

const hasArrays = ({ past, future }: Fields): boolean => Array.isArray(past) || Array.isArray(future);

/** Whether this is a history of ours or of redux-undo's, or at least the `present` of one. */
export function isHistory(value: unknown): boolean {
  const fields = Object(value) as Fields;
  if (typeof fields.history === 'number' && (fields.steps as Fields | undefined)?.evertreap !== undefined) return true;
  if (!('present' in fields)) return false;
  if (typeof fields.history === 'number' || (Array.isArray(fields.past) && Array.isArray(fields.future))) return true;
  const isKnown = (name: string): boolean => OWN_FIELDS.includes(name) || REDUX_UNDO_FIELDS.includes(name);
  const others = Object.keys(fields).filter((name) => name !== 'present' && name !== '_persist');
  return others.every(isKnown) && (others.length === 0 || others.some((name) => TELLING_FIELDS.includes(name)));
}

/** Whether `stateOf` has nothing to do but let `present` win. */
export function isWhole(value: unknown): value is HistoryState {
  const history = Object(value) as HistoryState & Fields;
  return isComplete(history) && !hasArrays(history) && presentStep(history) !== undefined;
}

function withPresent<T>(history: HistoryState<T>, step: Step): HistoryState<T> {
  if (Object.is(step.state, history.present) || isShared(history)) return history;
  return { ...history, steps: map.upsert(rules, history.steps, history.at, { ...step, state: history.present }) };
}

/** Enough for what redux-persist saved, and far smaller than `sameData`. */
function sameJson(a: unknown, b: unknown): boolean {
  try {
    return a === b || JSON.stringify(a) === JSON.stringify(b);
  } catch {
    return false;
  }
}

/** The history that these fields stand for. `settings` stand in for those that were not saved. */
export function rebuild<T>(fields: Fields, settings = NO_SETTINGS): HistoryState<T> {
  const { past, future, group, _latestUnfiltered, index, ...rest } = fields;
  const history = {
    history: 1,
    nextId: 1,
    forks: null,
    open: null,
    ...settings,
    ...rest,
  } as unknown as HistoryState<T>;
  const step = presentStep(history);
  const present = 'present' in fields ? history.present : (step?.state as T);
  // redux-undo's `limit` is the length of its history.
  const limit = 'index' in fields || '_latestUnfiltered' in fields ? settings.limit : history.limit;
  // Format 1 once ignored redux-undo's arrays and carried them along. They are stale if it has gone on from there.
  const hasGoneOn = (): boolean => map.last(rules, history.steps)?.key !== 0 && sameJson(step?.state, present);
  if (step !== undefined && (!hasArrays(fields) || hasGoneOn()))
    return withPresent({ ...history, present, limit }, step);
  const [before, after] = [past, future].map((states) => (Array.isArray(states) ? (states as T[]) : []));
  const { unfiltered, skipped, ...others } = rest;
  return { ...others, ...historyOf([...before, present, ...after], before.length, { ...history, limit }) };
}

/** Reading a history that redux-undo saved must not convert it again for each render. */
const conversions = /* @__PURE__ */ new WeakMap<object, HistoryState>();

/** The history behind `value`, with its present step holding `present`. O(log n), or O(n) once for redux-undo's. */
export function stateOf<T>(value: History<T>): HistoryState<T> {
  const history = Object(value) as HistoryState<T> & Fields;
  const step = isComplete(history) && !hasArrays(history) ? presentStep(history) : undefined;
  if (step !== undefined && 'present' in history) return withPresent(history, step);
  if (history.history !== undefined) checkFormat(value, 'history', 'createHistory()', SHARED);
  if (!isHistory(value))
    throw new TreapError('INVALID_ROOT', `${describe(value)} is not a history. Start from createHistory().`);
  const known = conversions.get(history);
  if (known !== undefined && Object.is(known.present, history.present)) return known as HistoryState<T>;
  const converted = rebuild<T>(history);
  conversions.set(history, converted);
  return converted;
}
