import { checkFields, checkInteger, refuse } from '../../base/arguments';
import type { Entry } from '../../base/types';
import * as map from '../../handle/functions';
import { changesWith, isAsCommitted } from './changes';
import { stateOf } from './restore';
import {
  type Group,
  type History,
  type HistoryState,
  historyOf,
  isShared,
  revisionCount,
  type Step,
  stepOf,
  trim,
  undoDepth,
  withFields,
} from './state';
import { append, rules, sliceAt } from './trees';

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

const COMMIT_OPTIONS = ['time', 'label', 'group'];

/** How many fields a history has when it has no optional ones and none of anyone else's. */
const FIELD_COUNT = 11;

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

/** Makes `state` the present as a part of the present step, whose other fields become those of `step`. */
function extendStep<T>(history: HistoryState<T>, state: T, step: Step, time?: number): HistoryState<T> {
  const extended = isAsCommitted(history, step)
    ? { ...step, state }
    : { ...step, changes: changesWith(history, state) };
  return withFields(history, { present: state, steps: map.upsert(rules, history.steps, history.at, extended, time) });
}

function addStep<T>(before: HistoryState<T>, step: Step, group: Group | null): HistoryState<T> {
  const { history, present, at, limit, groupWithin, branches } = before;
  const newest = map.last(rules, before.steps) as Entry<number, Step, number | null>;
  // A history that was saved without its `nextId` has that of the initial state.
  const id = Math.max(before.nextId, newest.key + 1);
  let { steps, line } = before;
  if (newest.key !== at) {
    const kept = undoDepth(before) + 1;
    line = sliceAt(line, 0, kept);
    if (!branches) steps = sliceAt(steps, 0, kept);
  }
  const followsRemote = isShared(before) && !Object.is(present, stepOf(before, at).state);
  const stored: Step = followsRemote ? { ...step, changes: [[present, step.state]] } : step;
  // Written out in full, because copying the fields would take as long as all the rest of a commit.
  const after: HistoryState<T> = {
    history,
    present: step.state as T,
    at: id,
    nextId: id + 1,
    steps: append(steps, id, stored, step.time ?? newest.weight),
    line: append(line, id, null, null),
    forks: branches ? map.insert(rules, before.forks, [at, id], null) : null,
    open: { group },
    limit,
    groupWithin,
    branches,
  };
  if (branches !== undefined && Object.keys(before).length === FIELD_COUNT) return after;
  const { skipped, ...others } = before;
  return withFields(others, after);
}

/** Makes `state` the present. Committing the present state gives the same history. O(log n), amortised with branches. */
export function commit<T>(history: History<T>, state: T, options: CommitOptions = {}): History<T> {
  const before = stateOf(history);
  const after = commitTo(before, state, checkFields('options', options, COMMIT_OPTIONS));
  return after === before ? history : after;
}

/** `commit`, for a history that `stateOf` or this function gave. */
export function commitTo<T>(before: HistoryState<T>, state: T, options: CommitOptions): HistoryState<T> {
  const { time = null, label = null, group = null } = options;
  if (time !== null) checkTime(time);
  if (label !== null && typeof label !== 'string') refuse('label', 'a string', label);
  if (group !== null && typeof group !== 'string' && !Number.isFinite(group))
    refuse('group', 'a string or a number', group);
  if (Object.is(state, before.present)) return before;
  if (!joinsPresent(before, time, group))
    return trim(addStep(before, { state, parent: before.at, time, label }, group));
  const step = stepOf(before, before.at);
  return extendStep(before, state, { ...step, time: time ?? step.time, label: step.label ?? label }, time ?? undefined);
}

/** Replaces the present state without making an undo step or losing a redo, as for a moved selection. O(log n). */
export function amend<T>(history: History<T>, state: T): History<T> {
  const before = stateOf(history);
  return Object.is(state, before.present) ? history : extendStep(before, state, stepOf(before, before.at));
}

/** Changes how many undo steps are kept, and drops the excess. `Infinity` keeps all. O(log n), and with branches that for each revision dropped. */
export function setLimit<T>(history: History<T>, limit: number): History<T> {
  const before = stateOf(history);
  const stored = storedLimit(limit);
  return stored === before.limit ? history : trim({ ...before, limit: stored });
}

/** Forgets every revision but the present one. O(log n). */
export function clear<T>(history: History<T>): History<T> {
  const before = stateOf(history);
  if (revisionCount(before) === 1 && before.open === null) return history;
  const { at, present } = before;
  const { value, weight } = map.getEntry(rules, before.steps, at) as Entry<number, Step, number | null>;
  const step: Step = { state: present, parent: value.parent, time: value.time, label: value.label };
  return withFields(before, {
    steps: append(null, at, step, weight),
    line: append(null, at, null, null),
    forks: null,
    open: null,
    ...(before.skipped && { skipped: [] }),
  });
}
