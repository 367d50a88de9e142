/**
 * Undo among other people's edits. Their changes are recorded nowhere: they are just what sets the present apart from
 * the state that a step left. So undo is a three-way merge, whose base is the state after the step and whose sides are
 * the present and the state before it. The step is then rewritten to what the undo really changed, so that a redo gives
 * back exactly that, and never a value that someone else had already replaced.
 */
import { checkCount, checkFunction } from '../../base/arguments';
import { sameItems, shallowEqual } from '../../base/shallow';
import * as map from '../../handle/functions';
import { changesOf } from './changes';
import { stateOf } from './restore';
import {
  type Change,
  type History,
  type HistoryState,
  idAt,
  isShared,
  redoDepth,
  SHARED,
  stepOf,
  trim,
  undoDepth,
  withFields,
} from './state';
import { canRedo, canUndo, goTo, isSpent, lineThrough, type Revision, redo, revisionOf, undo } from './travel';
import { rules } from './trees';

/**
 * A three-way merge of states, such as `createMerge` gives. Undo passes the present as `mine`, which must win a
 * conflict; `options.resolve` says so to a merge that would decide otherwise. What does not change must keep its
 * identity, since that shows that a step has nothing left to take back.
 */
export type MergeStates<T> = (
  base: T,
  mine: T,
  theirs: T,
  options?: { readonly resolve: (conflict: { readonly mine: unknown }) => unknown },
) => T;

/** The moves of a history, taking back and repeating only each step's own changes. Each costs a merge for each step. */
export interface SelectiveUndo<T> {
  /** Takes back `count` steps. A step that has nothing left to take back is skipped, and does not count. */
  readonly undo: (history: History<T>, count?: number) => History<T>;
  /** Repeats what `count` undos took back, skipping in the same way. */
  readonly redo: (history: History<T>, count?: number) => History<T>;
  /** Undoes and redoes every step on the way to a revision. */
  readonly goTo: (history: History<T>, id: number) => History<T>;
  /** Whether `undo` would change the present. */
  readonly canUndo: (history: History<T>) => boolean;
  /** Whether `redo` would change the present. */
  readonly canRedo: (history: History<T>) => boolean;
}

export const KEEP_MINE = { resolve: ({ mine }: { readonly mine: unknown }): unknown => mine };

/** Makes `state` the present as someone else's change, which selective undo leaves in place. It makes no step. O(log n). */
export function applyRemote<T>(history: History<T>, state: T): History<T> {
  const before = stateOf(history);
  return Object.is(state, before.present) ? history : withFields(before, { history: SHARED, present: state });
}

/** `state` with these changes taken back (-1) or made again (1). */
export function replay<T>(merge: MergeStates<T>, state: T, changes: readonly Change[], direction: number): T {
  const edits = direction > 0 ? changes : changes.map(([before, after]) => [after, before]).reverse();
  let result = state;
  for (const [from, to] of edits as [T, T][])
    result = Object.is(from, result) ? to : merge(from, result, to, KEEP_MINE);
  return result;
}

/** A merge that was written by hand may well copy the top of the state, even when it changes nothing in it. */
const isSameState = (a: unknown, b: unknown): boolean =>
  Object.is(a, b) || (a?.constructor === Object && b?.constructor === Object && shallowEqual(a, b));

/** Undoes (-1) or redoes (1) the step into revision `id`. One that changes nothing is added to `skipped`. */
function cross<T>(
  merge: MergeStates<T>,
  history: HistoryState<T>,
  id: number,
  direction: number,
  skipped: number[],
): HistoryState<T> {
  const step = stepOf(history, id);
  const old = changesOf(history, id);
  const replayed = replay(merge, history.present, old, direction);
  const isEmpty = isSameState(replayed, history.present);
  const present = isEmpty ? history.present : replayed;
  if (isEmpty) skipped.push(id);

  const change: Change = direction > 0 ? [history.present, present] : [present, history.present];
  const isAsRecorded = isEmpty ? isSpent(step) : old.length === 1 && sameItems(old[0], change);
  const steps = isAsRecorded
    ? history.steps
    : map.upsert(rules, history.steps, id, { ...step, changes: isEmpty ? [] : [change] });
  return withFields(history, { present, steps, at: direction > 0 ? id : (step.parent as number) });
}

function move<T>(merge: MergeStates<T>, history: History<T>, count: number, direction: number): History<T> {
  let state = stateOf(history);
  const canMove = direction > 0 ? canRedo : canUndo;
  if (checkCount('steps', count) === 0 || !canMove(state)) return history;
  const nextStep = (): number => (direction > 0 ? idAt(state, undoDepth(state) + 1) : state.at);
  const depth = direction > 0 ? redoDepth : undoDepth;
  const skipped: number[] = [];
  for (let crossed = 0; crossed - skipped.length < count && depth(state) > 0; crossed++)
    state = cross(merge, state, nextStep(), direction, skipped);
  // A redo ends where its undo began, beyond the steps that the undo skipped.
  while (direction > 0 && depth(state) > 0 && isSpent(stepOf(state, nextStep())))
    state = withFields(state, { at: nextStep() });
  return trim(withFields(state, { open: null, skipped }));
}

function moveTo<T>(merge: MergeStates<T>, history: History<T>, id: number): History<T> {
  let state = stateOf(history);
  if (id === state.at) return history;
  const line = lineThrough(state, id);
  const skipped: number[] = [];
  while (state.at > id || !map.has(rules, line, state.at)) state = cross(merge, state, state.at, -1, skipped);
  state = withFields(state, { line });
  while (state.at !== id) state = cross(merge, state, idAt(state, undoDepth(state) + 1), 1, skipped);
  return trim(withFields(state, { open: null, skipped }));
}

/**
 * Makes the moves for a history that others change too, through `applyRemote`. A value that someone else has changed
 * since a step stays as it is. O(1).
 * @example
 * const { undo } = createSelectiveUndo(createMerge<Doc>());
 * undo(applyRemote(commit(history, mine), withTheirs));
 */
export function createSelectiveUndo<T>(merge: MergeStates<T>): SelectiveUndo<T> {
  checkFunction('merge', merge);
  const shared = (history: History<T>): boolean => isShared(Object(history));
  const back: SelectiveUndo<T>['undo'] = (history, count = 1) =>
    shared(history) ? move(merge, history, count, -1) : undo(history, count);
  const forward: SelectiveUndo<T>['redo'] = (history, count = 1) =>
    shared(history) ? move(merge, history, count, 1) : redo(history, count);
  return {
    undo: back,
    redo: forward,
    goTo: (history, id) => (shared(history) ? moveTo(merge, history, id) : goTo(history, id)),
    canUndo: (history) => !Object.is(back(history).present, history.present),
    canRedo: (history) => !Object.is(forward(history).present, history.present),
  };
}

/** The steps that the last undo, redo or jump skipped, since others had overwritten them. A new step empties it. O(log n) each. */
export function skippedSteps<T>(history: History<T>): Revision<T>[] {
  const state = stateOf(history);
  const kept = (state.skipped ?? []).filter((id) => map.has(rules, state.steps, id));
  return kept.map((id) => revisionOf(state, id, stepOf(state, id), id === idAt(state, 0)));
}
