import { checkCount } from '../../base/arguments';
import { describe, TreapError } from '../../base/errors';
import { checkTime } from './record';
import { stateOf } from './restore';
import {
  forks,
  forksFrom,
  type History,
  type HistoryState,
  idAt,
  line,
  stepOf,
  steps,
  trimmed,
  undoDepth,
  withFields,
} from './state';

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

function movedTo<T>(history: HistoryState<T>, id: number): History<T> {
  return trimmed(withFields(history, { at: id, present: stepOf(history, id).state as T, open: null }));
}

function moved<T>(history: History<T>, count: number, direction: number): History<T> {
  const before = stateOf(history);
  checkCount('steps', count);
  const index = Math.min(undoDepth(before) + direction * count, line.size(before.line) - 1);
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

/** Whether `undo` would move. O(log n). */
export function canUndo(history: History<unknown>): boolean {
  return undoDepth(stateOf(history)) > 0;
}

/** Whether `redo` would move. O(log n). */
export function canRedo(history: History<unknown>): boolean {
  const state = stateOf(history);
  return idAt(state, -1) !== state.at;
}

/** Every revision kept, on all branches, oldest first. O(n). */
export function revisions<T>(history: History<T>): Revision<T>[] {
  const { steps: all, at } = stateOf(history);
  return Array.from(steps.entries(all), ({ key: id, value: step }, index) => ({
    id,
    parent: index === 0 ? undefined : (step.parent as number),
    state: step.state as T,
    time: step.time ?? undefined,
    label: step.label ?? undefined,
    current: id === at,
  }));
}

/** Makes any revision the present. O(log n), and on another branch O(log n) for each revision of that branch. */
export function goTo<T>(history: History<T>, id: number): History<T> {
  const before = stateOf(history);
  if (!Number.isInteger(id) || !steps.has(before.steps, id)) {
    throw new TreapError(
      'UNKNOWN_REVISION',
      `There is no revision ${describe(id)}. Take an id from revisions(history).`,
    );
  }
  if (id === before.at) return history;
  if (line.has(before.line, id)) return movedTo(before, id);

  const branch: [number, null][] = [];
  let fork = id;
  for (; !line.has(before.line, fork); fork = stepOf(before, fork).parent as number) branch.push([fork, null]);
  const newestChild = (parent: number): number | undefined =>
    forks.keys(before.forks, { ...forksFrom(parent), reverse: true }).next().value?.[1];
  for (let child = newestChild(id); child !== undefined; child = newestChild(child)) branch.push([child, null]);
  return movedTo({ ...before, line: line.merge(line.slice(before.line, { lte: fork }), line.from(branch)) }, id);
}

/** The state of the latest commit at or before `time`, or `undefined` if that is no longer kept. O(log n). */
export function asOf<T>(history: History<T>, time: number): T | undefined {
  const maxWeight = Math.abs(time) === Infinity ? time : checkTime(time);
  return steps.values(stateOf(history).steps, { reverse: true, maxWeight }).next().value?.state;
}
