/**
 * Works out what `undoable` was given. Beyond what any history can tell of itself, it knows the reducer's initial state,
 * which shows a bare state for what it is, even one that redux-persist has merged into a history.
 */
import { checkFormat } from '../../base/formats';
import { sameData } from '../../base/same-data';
import { amend, commit, setLimit } from '../../versions/history/record';
import { isHistory, isWhole, OWN_FIELDS, REDUX_UNDO_FIELDS, rebuilt } from '../../versions/history/restore';
import { type History, type HistoryState, historyOf, steps } from '../../versions/history/state';
import { type Fields, hasFields } from './entities';

const ownFields = /* @__PURE__ */ new Set([...OWN_FIELDS, '_persist']);

const isRoot = (value: unknown): boolean => (value as Fields | undefined)?.evertreap !== undefined;

function hasForeignField(fields: Fields): boolean {
  for (const name in fields) if (!ownFields.has(name)) return true;
  return false;
}

/** Whether a field of a history holds what it never could, because a bare state had one of that name. */
function isOverwritten({ history, steps, line, open, at, nextId }: Fields): boolean {
  const isOpen = open === null || (open as Fields | undefined)?.group !== undefined;
  return !(
    isRoot(steps) &&
    isRoot(line) &&
    isOpen &&
    Number.isInteger(history) &&
    Number.isInteger(at) &&
    Number.isInteger(nextId)
  );
}

/** The fields of a bare state that was merged into this history, or `undefined` if none was. */
function bareFieldsOf(fields: Fields, blank: Fields): Fields | undefined {
  const { present } = fields;
  if (typeof present !== 'object' || present === null || !(isRoot(fields.steps) || isRoot(fields.line)))
    return undefined;
  const isReduxUndo =
    '_latestUnfiltered' in fields || ['past', 'future'].some((name) => name in fields && !(name in present));
  const foreign = Object.keys(fields).filter(
    (name) => !ownFields.has(name) && !(isReduxUndo && REDUX_UNDO_FIELDS.includes(name)),
  );
  const shared = OWN_FIELDS.filter((name) => name !== 'present' && name in present && name in fields);
  const belongs = (name: string): boolean =>
    Array.isArray(present)
      ? /^\d+$/.test(name)
      : name in present || (name === 'entities' && 'treap' in present) || Object.keys(present).length === 0;
  if (!foreign.some(belongs) && !(shared.length > 0 && isOverwritten(fields))) return undefined;
  // A name that both use is the state's if a fresh history would not have that value.
  const isTaken = (name: string): boolean => !isRoot(fields[name]) && !sameData(fields[name], blank[name]);
  return Object.fromEntries([...foreign, ...shared.filter(isTaken)].map((name) => [name, fields[name]]));
}

function withBareFields<State>(fields: Fields, bare: Fields, blank: HistoryState): History<State> {
  const { present } = fields;
  const state = (Array.isArray(present) ? Object.values(bare) : { ...(present as Fields), ...bare }) as State;
  const tree = fields.steps as HistoryState['steps'];
  const newest = isRoot(tree) ? steps.last(tree) : undefined;
  if (newest === undefined || newest.key === 0) return historyOf([state], 0, blank);
  const own = Object.fromEntries(Object.entries(fields).filter(([name]) => ownFields.has(name)));
  // Steps that came through JSON were saved with these fields, which an older release carried along. They are stale.
  if (newest.value.state !== present) return rebuilt(own, blank);
  for (const name of Object.keys(bare)) delete own[name];
  return commit(rebuilt<State>(own, blank), state);
}

/** `blank` is an empty history with the reducer's settings. A whole history comes back as it is. */
export function openPreloaded<State>(preloaded: unknown, blank: HistoryState, initial: () => State): History<State> {
  const fields = Object(preloaded) as Fields;
  const limited = (history: History<State>): History<State> =>
    (history as HistoryState).limit === blank.limit ? history : setLimit(history, blank.limit ?? Infinity);
  const mayBeMerged = hasForeignField(fields) || isOverwritten(fields);
  const bare = mayBeMerged ? bareFieldsOf(fields, blank as unknown as Fields) : undefined;
  if (bare !== undefined) return limited(withBareFields(fields, bare, blank));
  if (isWhole(fields) && 'present' in fields) return limited(fields as History<State>);

  const hasPresent = (value: unknown): boolean => hasFields(value) && 'present' in value;
  const isBare = !isHistory(fields) || (!isRoot(fields.steps) && !hasPresent(fields.present) && hasPresent(initial()));
  if (isBare) return amend(blank as History<State>, preloaded as State);
  if (fields.history !== undefined) checkFormat(fields, 'history', 'createHistory()');
  return limited(rebuilt({ ...fields, limit: blank.limit }, blank));
}
