/** Makes a history of what `undoable` was given: a history of ours or of redux-undo's, a part of one, or a bare state. */
import { checkFormat } from '../../../base/formats';
import * as map from '../../../handle/functions';
import { amend, setLimit } from '../../../versions/history/record';
import { isHistory, isWhole, rebuild } from '../../../versions/history/restore';
import { type History, type HistoryState, isShared, SHARED, withFields } from '../../../versions/history/state';
import { rules } from '../../../versions/history/trees';
import { hasField, isRoot, withMergedState } from './rehydrate';

/** The history in the format of `blank`, which depends on whether the reducer has `merge`. */
function inFormatOf<State>(blank: HistoryState, history: HistoryState<State>): HistoryState<State> {
  if (history.history === blank.history) return history;
  const { unfiltered, skipped, ...rest } = history;
  const steps = isShared(blank) ? rest.steps : map.mapValues(rules, rest.steps, ({ changes, ...step }) => step);
  return withFields(rest, { history: blank.history, steps });
}

/** `blank` is an empty history with the reducer's settings. A whole history with those settings comes back as it is. */
export function openPreloaded<State>(
  preloaded: unknown,
  blank: HistoryState<State>,
  initial: () => State,
): History<State> {
  const fields = Object(preloaded);
  const merged = withMergedState(fields, blank, initial);
  if (merged !== undefined) return merged;

  let history: HistoryState<State> = fields;
  if (!(isWhole(history) && 'present' in fields)) {
    // The state of a reducer may have a field called `present` too.
    const looksLikeState = (): boolean =>
      !isRoot(fields.steps) && !hasField(fields.present, 'present') && hasField(initial(), 'present');
    if (!isHistory(fields) || looksLikeState()) return amend(blank, preloaded as State);
    if (fields.history !== undefined) checkFormat(fields, 'history', 'createHistory()', SHARED);
    history = rebuild({ ...fields, limit: blank.limit }, blank);
  }
  history = inFormatOf(blank, history);
  return history.limit === blank.limit ? history : setLimit(history, blank.limit ?? Infinity);
}
