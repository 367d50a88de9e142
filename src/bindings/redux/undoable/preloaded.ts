/**
 * Works out what `undoable` was given. Beyond what any history can tell of itself, it knows the reducer's initial state
 * and what redux-persist last loaded. Those show a bare state for what it is, even one that was merged into a history.
 */

import { sameData } from '../../../base/equality';
import { checkFormat } from '../../../base/formats';
import * as map from '../../../handle/functions';
import { amend, commit, setLimit } from '../../../versions/history/record';
import { isHistory, isWhole, OWN_FIELDS, REDUX_UNDO_FIELDS, rebuilt } from '../../../versions/history/restore';
import { type History, type HistoryState, historyOf, rules } from '../../../versions/history/state';
import { type Fields, hasFields, sameEntity } from '../adapter/entities';

/** A rehydration: what redux-persist loaded, and the history over which it may have merged some of that. */
export interface Rehydration<State> {
  readonly payload: unknown;
  readonly history: History<State>;
}

const ownFields = /* @__PURE__ */ new Set([...OWN_FIELDS, '_persist']);

const isRoot = (value: unknown): boolean => (value as Fields | undefined)?.evertreap !== undefined;
const hasPresent = (value: unknown): boolean => hasFields(value) && 'present' in value;

const isBare = (fields: Fields, initial: () => unknown): boolean =>
  !isHistory(fields) || (!isRoot(fields.steps) && !hasPresent(fields.present) && hasPresent(initial()));

/** `present` with the fields of a bare state over it, as redux-persist would have left it without undo. */
function withBareFields<State>(present: State, { _persist, ...bare }: Fields, isArray = Array.isArray(present)): State {
  return (isArray ? Object.values(bare) : { ...present, ...bare }) as State;
}

/** The payload, or the slice of it, that accounts for every difference between `fields` and the history before. */
function mergedPartOf(fields: Fields, { payload, history }: Rehydration<unknown>): Fields | undefined {
  const before = history as unknown as Fields;
  const changed = Object.keys(fields).filter((name) => name !== '_persist' && !Object.is(fields[name], before[name]));
  if (changed.length === 0 || !Object.keys(before).every((name) => name in fields)) return undefined;
  // Two levels of merging make a new object of a field that both have.
  const arrived = (part: Fields, name: string): boolean =>
    name === '_persist' || Object.is(fields[name], part[name]) || (name in fields && hasFields(before[name]));
  const explains = (part: unknown): part is Fields =>
    typeof part === 'object' &&
    part !== null &&
    changed.every((name) => name in part) &&
    Object.keys(part).every((name) => arrived(part as Fields, name));
  return [payload, ...Object.values(Object(payload))].find(explains);
}

function hasForeignField(fields: Fields): boolean {
  for (const name in fields) if (!ownFields.has(name)) return true;
  return false;
}

/** Whether a field of a history holds what it never could, because a bare state had one of that name. */
function isOverwritten({ history, steps, line, open, at, nextId }: Fields): boolean {
  const isOpen = open === null || (open as Fields | undefined)?.group !== undefined;
  return !(isRoot(steps) && isRoot(line) && isOpen && [history, at, nextId].every(Number.isInteger));
}

/**
 * The fields of a bare state that lie in a history which has not moved from its initial state, as when it was saved
 * straight after such a merge. In a history that has moved on, they are stale or someone else's.
 */
function strandedFieldsOf(fields: Fields, blank: Fields, initial: () => unknown): Fields | undefined {
  const { present } = fields;
  if (!(hasForeignField(fields) || isOverwritten(fields))) return undefined;
  if (typeof present !== 'object' || present === null || !(isRoot(fields.steps) || isRoot(fields.line)))
    return undefined;
  if (isRoot(fields.steps) && map.last(rules, fields.steps as HistoryState['steps'])?.key !== 0) return undefined;
  const isReduxUndo =
    '_latestUnfiltered' in fields || ['past', 'future'].some((name) => name in fields && !(name in present));
  const foreign = Object.keys(fields).filter(
    (name) => !ownFields.has(name) && !(isReduxUndo && REDUX_UNDO_FIELDS.includes(name)),
  );
  const shared = OWN_FIELDS.filter((name) => name !== 'present' && name in present && name in fields);
  const belongs = (name: string): boolean =>
    Array.isArray(present) ? /^\d+$/.test(name) : name in present || (name === 'entities' && 'treap' in present);
  if (!foreign.some(belongs) && !(shared.length > 0 && isOverwritten(fields))) return undefined;
  if (!sameEntity(present, initial())) return undefined;
  // A name that both use is the state's if a fresh history would not have that value.
  const isTaken = (name: string): boolean => !isRoot(fields[name]) && !sameData(fields[name], blank[name]);
  return Object.fromEntries([...foreign, ...shared.filter(isTaken)].map((name) => [name, fields[name]]));
}

/** `blank` is an empty history with the reducer's settings. A whole history comes back as it is. */
export function openPreloaded<State>(
  preloaded: unknown,
  blank: HistoryState,
  initial: () => State,
  rehydration: Rehydration<State> | undefined,
): History<State> {
  const fields = Object(preloaded) as Fields;
  const limited = (history: History<State>): History<State> =>
    (history as HistoryState).limit === blank.limit ? history : setLimit(history, blank.limit ?? Infinity);

  const merged = rehydration && mergedPartOf(fields, rehydration);
  if (rehydration && merged && isBare(merged, initial)) {
    const history = rehydration.history as HistoryState<State>;
    const state = withBareFields(history.present, merged, Array.isArray(merged) || Array.isArray(history.present));
    return map.size(rules, history.steps) === 1 ? amend(history, state) : commit(history, state);
  }
  const stranded = strandedFieldsOf(fields, blank as unknown as Fields, initial);
  if (stranded !== undefined) return historyOf([withBareFields(fields.present as State, stranded)], 0, blank);
  if (isWhole(fields) && 'present' in fields) return limited(fields as History<State>);
  if (isBare(fields, initial)) return amend(blank as History<State>, preloaded as State);
  if (fields.history !== undefined) checkFormat(fields, 'history', 'createHistory()');
  return limited(rebuilt({ ...fields, limit: blank.limit }, blank));
}
