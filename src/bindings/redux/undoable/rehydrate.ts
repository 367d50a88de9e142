/**
 * redux-persist merges what it loaded over the reducer's state, after the reducer has run. If that was saved before the
 * slice had undo, the fields of a bare state end up among those of the history. This file moves them under `present`,
 * judging by the state alone, so that the reducer stays pure.
 */
import { sameData } from '../../../base/equality';
import type { Fields } from '../../../base/structures';
import * as map from '../../../handle/functions';
import { amend, commit } from '../../../versions/history/record';
import { OWN_FIELDS, REDUX_UNDO_FIELDS } from '../../../versions/history/restore';
import { type History, type HistoryState, idAt, type Step, stepOf, withFields } from '../../../versions/history/state';
import { rules } from '../../../versions/history/trees';

type Merged = HistoryState & Fields;
type MarkedStep = Step & { readonly awaitsRehydration?: undefined };

export const isRoot = (value: unknown): boolean => (value as Fields | undefined)?.evertreap !== undefined;

export const hasField = (value: unknown, name: string): boolean => typeof value === 'object' && name in (value ?? {});

/** The fields that belong neither to a history of ours nor to one of redux-undo's. */
function foreignFieldsOf(merged: Merged): string[] {
  const isReduxUndo = ['_latestUnfiltered', 'past', 'future'].some(
    (name) => name in merged && !hasField(merged.present, name),
  );
  const known = ['_persist', ...OWN_FIELDS, ...(isReduxUndo ? REDUX_UNDO_FIELDS : [])];
  return Object.keys(merged).filter((name) => !known.includes(name));
}

/**
 * Marks a history over which redux-persist is about to merge, so that any foreign field is known to have been loaded.
 * The mark lies in the oldest step, where a loaded history replaces it, and is `undefined`, so that it is never saved.
 */
export function awaitRehydration<State>(history: History<State>): History<State> {
  const state = history as HistoryState<State> & Fields;
  if (foreignFieldsOf(state).length > 0) return history;
  const oldest = idAt(state, 0);
  const marked: MarkedStep = { ...stepOf(state, oldest), awaitsRehydration: undefined };
  return withFields(state, { steps: map.upsert(rules, state.steps, oldest, marked) });
}

/** Whether a field of a history holds what it never could, because a bare state had one of that name. */
function isOverwritten({ history, steps, line, open, at, nextId }: Merged): boolean {
  const isOpen = open === null || hasField(open, 'group');
  return !(isRoot(steps) && isRoot(line) && isOpen && [history, at, nextId].every(Number.isInteger));
}

/** `state` with these fields over it, as redux-persist would have left it without undo. */
function withLoaded(state: unknown, loaded: Fields): unknown {
  if (Array.isArray(state)) return Object.values(loaded);
  return typeof state === 'string' ? Object.values(loaded).join('') : { ...(state as object), ...loaded };
}

/**
 * The fields of the bare state, given what the history's `own` fields were and the `state` that it held. Merging two
 * levels deep spreads a loaded field over the history's field of that name, and the two are taken apart again here.
 */
function loadedFields(merged: Merged, own: Fields, state: unknown): Fields {
  const loaded: Fields = Object.fromEntries(foreignFieldsOf(merged).map((name) => [name, merged[name]]));
  for (const name of Object.keys(own)) {
    const value = merged[name];
    const ours =
      name === 'present' ? (state as Fields) : isRoot(value) && { evertreap: 1, node: (value as Fields).node };
    if (
      ours &&
      Object.keys(ours).every((key) => hasField(value, key) && (value as Fields)[key] === ours[key as never])
    ) {
      const added = Object.entries(value as Fields).filter(([key]) => !(key in ours));
      if (added.length > 0) loaded[name] = withLoaded((state as Fields)?.[name], Object.fromEntries(added));
    } else if (!hasField(value, 'group') && !sameData(value, own[name]) && name in merged) {
      loaded[name] = value;
    }
  }
  return loaded;
}

/** The history, with the bare state that was merged over it as its present. Gives `undefined` if there is none. */
export function withMergedState<State>(
  merged: Merged,
  blank: HistoryState<State>,
  initial: () => State,
): History<State> | undefined {
  const hasSteps = isRoot(merged.steps);
  if (!hasSteps && !isRoot(merged.line)) return undefined;
  const newest = hasSteps ? map.last(rules, merged.steps) : undefined;
  const hasMoved = newest !== undefined && newest.key !== 0;
  const isMarked = hasSteps && hasField(map.first(rules, merged.steps)?.value, 'awaitsRehydration');
  // Beside a history that has been in use, other fields are stale or someone else's.
  if (hasMoved && !isMarked) return undefined;

  const recorded = newest?.value.state;
  const foreign = foreignFieldsOf(merged);
  const lostPresent =
    isMarked && hasField(recorded, 'present') && (foreign.length > 0 || !hasField(merged.present, 'present'));
  const state = lostPresent ? recorded : merged.present;
  const isInState = (name: string): boolean =>
    Array.isArray(state)
      ? /^\d+$/.test(name)
      : hasField(state, name) || (name === 'entities' && hasField(state, 'treap'));
  const isPossible = isMarked
    ? foreign.length > 0 || (!hasMoved && Object.is(state, recorded))
    : (foreign.some(isInState) || (isOverwritten(merged) && OWN_FIELDS.some(isInState))) && sameData(state, initial());
  if (!isPossible) return undefined;

  const own: Fields = { ...blank, present: state, ...(hasMoved && { at: newest.key, nextId: newest.key + 1 }) };
  const loaded = loadedFields(merged, own, state);
  if (isMarked && foreign.length === 0 && !isOverwritten(merged) && !Object.keys(loaded).some(isInState))
    return undefined;
  // A field that both have may have been loaded with the history's very value. It was, if the save left nothing out.
  const names = Object.keys(state ?? {});
  if (isMarked && names.every((name) => name in merged))
    for (const name of names) if (Object(merged[name]) !== merged[name]) loaded[name] = merged[name];

  const present = withLoaded(state, loaded) as State;
  if (!hasMoved || !isRoot(merged.line)) return amend(blank, present);
  const steps = map.mapValues(rules, merged.steps, ({ awaitsRehydration, ...step }: MarkedStep) => step);
  return commit({ ...own, steps, line: merged.line, forks: merged.forks } as unknown as History<State>, present);
}
