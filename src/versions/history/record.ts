import { checkFields, checkInteger, refuse } from '../../base/arguments';
import type { Entry } from '../../base/types';
import { stateOf } from './restore';
import {
  forks,
  type Group,
  type History,
  type HistoryState,
  historyOf,
  line,
  type Step,
  stepOf,
  steps,
  trimmed,
  withFields,
} from './state';

export interface HistoryOptions {
  /** The number of undo steps kept. Default: all. */
  readonly limit?: number | undefined;
  /** A commit at most this long after the last one joins its undo step. Default: commits never join by time. */
  readonly groupWithin?: number | undefined;
  /** Keeps undone revisions as a branch when a new commit is made. Default: false. */
  readonly branches?: boolean | undefined;
}

export interface CommitOptions {
  /** When the commit was made, in the unit of `groupWithin`, such as `Date.now()`. */
  readonly time?: number | undefined;
  /** A name for the undo step. The first one given to a step stays. */
  readonly label?: string | undefined;
  readonly group?: Group | undefined;
}

const storedLimit = (limit = Infinity): number | null => (limit === Infinity ? null : checkInteger('limit', limit, 0));

export function checkTime(time: number): number {
  return Number.isFinite(time) ? time : refuse('time', 'a finite number, such as Date.now()', time);
}

/** Starts a history whose one revision, with id 0, holds `initial`. O(1). */
export function createHistory<T>(initial: T, options: HistoryOptions = {}): History<T> {
  const {
    limit,
    groupWithin,
    branches = false,
  } = checkFields('options', options, ['limit', 'groupWithin', 'branches']);
  if (groupWithin !== undefined && !(typeof groupWithin === 'number' && groupWithin >= 0)) {
    refuse('groupWithin', 'a number of at least 0', groupWithin);
  }
  return historyOf([initial], 0, {
    limit: storedLimit(limit),
    // JSON has no Infinity.
    groupWithin: groupWithin === undefined ? null : Math.min(groupWithin, Number.MAX_VALUE),
    branches: Boolean(branches),
  });
}

function joinsPresent(history: HistoryState, time: number | null, group: Group | null): boolean {
  if (history.open === null || history.open.group !== group) return false;
  if (group !== null) return true;
  if (history.groupWithin === null || time === null) return false;
  const last = stepOf(history, history.at).time;
  return last !== null && time >= last && time - last <= history.groupWithin;
}

function withPresentStep<T>(history: HistoryState<T>, step: Step, time?: number): HistoryState<T> {
  return withFields(history, { present: step.state as T, steps: steps.upsert(history.steps, history.at, step, time) });
}

/** Makes `state` the present. Committing the present state gives the same history. O(log n), amortised with branches. */
export function commit<T>(history: History<T>, state: T, options: CommitOptions = {}): History<T> {
  const before = stateOf(history);
  const { time = null, label = null, group = null } = checkFields('options', options, ['time', 'label', 'group']);
  if (time !== null) checkTime(time);
  if (label !== null && typeof label !== 'string') refuse('label', 'a string', label);
  if (group !== null && typeof group !== 'string' && !Number.isFinite(group))
    refuse('group', 'a string or a number', group);
  if (Object.is(state, before.present)) return history;

  if (joinsPresent(before, time, group)) {
    const step = stepOf(before, before.at);
    const joined = { ...step, state, time: time ?? step.time, label: step.label ?? label };
    return withPresentStep(before, joined, time ?? undefined);
  }
  const { at, branches } = before;
  const newest = steps.last(before.steps) as Entry<number, Step, number | null>;
  // A history that was saved without its `nextId` has that of the initial state.
  const id = Math.max(before.nextId, newest.key + 1);
  const undone = newest.key !== at;
  const keptSteps = undone && !branches ? steps.deleteRange(before.steps, { gt: at }) : before.steps;
  return trimmed(
    withFields(before, {
      present: state,
      at: id,
      nextId: id + 1,
      steps: steps.insert(keptSteps, id, { state, parent: at, time, label }, time ?? newest.weight),
      line: line.insert(undone ? line.deleteRange(before.line, { gt: at }) : before.line, id, null),
      forks: branches ? forks.insert(before.forks, [at, id], null) : null,
      open: { group },
    }),
  );
}

/** Replaces the present state without making an undo step or losing a redo, as for a moved selection. O(log n). */
export function amend<T>(history: History<T>, state: T): History<T> {
  const before = stateOf(history);
  return Object.is(state, before.present) ? history : withPresentStep(before, { ...stepOf(before, before.at), state });
}

/** Changes how many undo steps are kept, and drops the excess. `Infinity` keeps all. O(log n), amortised with branches. */
export function setLimit<T>(history: History<T>, limit: number): History<T> {
  const before = stateOf(history);
  const stored = storedLimit(limit);
  return stored === before.limit ? history : trimmed({ ...before, limit: stored });
}

/** Forgets every revision but the present one. O(log n). */
export function clear<T>(history: History<T>): History<T> {
  const before = stateOf(history);
  if (steps.size(before.steps) === 1 && before.open === null) return history;
  const present = { gte: before.at, lte: before.at };
  const cleared: HistoryState<T> = {
    ...before,
    steps: steps.slice(before.steps, present),
    line: line.slice(before.line, present),
    forks: null,
    open: null,
  };
  return cleared;
}
