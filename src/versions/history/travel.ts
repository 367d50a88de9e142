import { checkCount } from '../../base/arguments';
import { describe, TreapError } from '../../base/errors';
import * as map from '../../handle/functions';
import { checkTime } from './record';
import { stateOf } from './restore';
import {
  childOf,
  type History,
  type HistoryState,
  idAt,
  isShared,
  type Step,
  stepOf,
  trim,
  undoDepth,
  withFields,
} from './state';
import { append, lastUpTo, rules, sliceAt } from './trees';

/** One state that a history remembers. */
export interface Revision<T> {
  readonly id: number;
  /** The revision that undo leads to; `undefined` for the oldest. */
  readonly parent: number | undefined;
  readonly state: T;
  /** The time of the last commit that went into it. */
  readonly time: number | undefined;
  readonly label: string | undefined;
  /** Whether this is the present revision. */
  readonly current: boolean;
}

/** Refuses a history in which a return to an old state would lose other people's changes. */
function unshared<T>(history: History<T>): HistoryState<T> {
  const state = stateOf(history);
  if (!isShared(state)) return state;
  throw new TreapError(
    'INVALID_ARGUMENT',
    "This history holds other people's changes. Move it with createSelectiveUndo(merge), which leaves them in place.",
  );
}

function movedTo<T>(history: HistoryState<T>, id: number): History<T> {
  return trim(withFields(history, { at: id, present: stepOf(history, id).state as T, open: null }));
}

function moved<T>(history: History<T>, count: number, direction: number): History<T> {
  const before = unshared(history);
  checkCount('steps', count);
  const index = Math.min(undoDepth(before) + direction * count, map.size(rules, before.line) - 1);
  const id = idAt(before, Math.max(0, index));
  return id === before.at ? history : movedTo(before, id);
}

/** Goes back by `count` undo steps, or as far as there are any. O(log n). */
export function undo<T>(history: History<T>, count = 1): History<T> {
  return moved(history, count, -1);
}

/** Goes forward by `count` steps, or as far as there are any, along the branch last visited. O(log n). */
export function redo<T>(history: History<T>, count = 1): History<T> {
  return moved(history, count, 1);
}

/** Whether undo or redo has emptied this step, on finding that others had overwritten all that it changed. */
export const isSpent = (step: Step): boolean => step.changes?.length === 0;

function hasStepToward(history: HistoryState, direction: number): boolean {
  const size = map.size(rules, history.line);
  for (let index = undoDepth(history) + Math.max(0, direction); index > 0 && index < size; index += direction)
    if (!isSpent(stepOf(history, idAt(history, index)))) return true;
  return false;
}

/** Whether there is a step to undo. O(log n). */
export function canUndo(history: History<unknown>): boolean {
  return hasStepToward(stateOf(history), -1);
}

/** Whether there is a step to redo. O(log n). */
export function canRedo(history: History<unknown>): boolean {
  return hasStepToward(stateOf(history), 1);
}

export function revisionOf<T>(history: HistoryState<T>, id: number, step: Step, isOldest: boolean): Revision<T> {
  const current = id === history.at;
  return {
    id,
    parent: isOldest ? undefined : (step.parent as number),
    state: current ? history.present : (step.state as T),
    time: step.time ?? undefined,
    label: step.label ?? undefined,
    current,
  };
}

/** Every revision kept, on all branches, oldest first. O(n). */
export function revisions<T>(history: History<T>): Revision<T>[] {
  const state = stateOf(history);
  const all: Revision<T>[] = [];
  map.forEach(rules, state.steps, (step, id) => all.push(revisionOf(state, id, step, all.length === 0)));
  return all;
}

/** The line, led through revision `id` and from there along the newest children. Refuses an unknown id. */
export function lineThrough(history: HistoryState, id: number): HistoryState['line'] {
  const { line, forks } = history;
  if (!Number.isInteger(id) || !map.has(rules, history.steps, id)) {
    throw new TreapError(
      'UNKNOWN_REVISION',
      `There is no revision ${describe(id)}. Take an id from revisions(history).`,
    );
  }
  if (map.has(rules, line, id)) return line;

  const branch: number[] = [];
  let fork = id;
  for (; !map.has(rules, line, fork); fork = stepOf(history, fork).parent as number) branch.push(fork);
  branch.reverse();
  for (let child = childOf(forks, id, -1); child !== undefined; child = childOf(forks, child, -1)) branch.push(child);
  const trunk = sliceAt(line, 0, map.indexOf(rules, line, fork) + 1);
  return branch.reduce((longer, next) => append(longer, next, null, null), trunk);
}

/** Makes any revision the present. O(log n), and on another branch O(log n) for each revision of that branch. */
export function goTo<T>(history: History<T>, id: number): History<T> {
  const before = unshared(history);
  return id === before.at ? history : movedTo(withFields(before, { line: lineThrough(before, id) }), id);
}

/** The state of the latest commit at or before `time`, or `undefined` if that is no longer kept. O(log n). */
export function asOf<T>(history: History<T>, time: number): T | undefined {
  if (Math.abs(time) !== Infinity) checkTime(time);
  return lastUpTo(stateOf(history).steps, time)?.state as T | undefined;
}
