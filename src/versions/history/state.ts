/**
 * A history keeps its revisions in treaps. An array would be copied by every commit, and a linked list would
 * overflow `JSON.stringify` and `structuredClone`. This is a stored format: see docs/formats.md.
 */

import type { Entry, Treap } from '../../base/types';
import * as map from '../../handle/functions';
import { fromSorted, rules, sliceAt } from './trees';

export { rules };

/** A history of states. It is plain data; read it through `present` and the functions of `evertreap/history`. */
export interface History<T> {
  /** The current state. */
  readonly present: T;
  /** The version of the layout. */
  readonly history: number;
}

/** Commits with the same group, one after another, make one undo step. */
export type Group = string | number;

/** An edit of the user's own, as the states on either side of it. */
export type Change = readonly [before: unknown, after: unknown];

export interface Step {
  readonly state: unknown;
  readonly parent: number | null;
  readonly time: number | null;
  readonly label: string | null;
  /** Format 2: what the step changed, oldest first, unless that is just its parent's state to its own. */
  readonly changes?: readonly Change[];
}

export interface HistoryState<T = unknown> extends History<T> {
  /** The id of the present revision. Ids count up, so a parent's is less than its children's. */
  readonly at: number;
  readonly nextId: number;
  /** Every revision by id, weighted by its time, or by the last time given before it. */
  readonly steps: Treap<number, Step>;
  /** The ids that undo and redo move along. */
  readonly line: Treap<number, null>;
  /** `[parent, child]` for every revision. Only a history with branches needs it. */
  readonly forks: Treap<readonly number[], null>;
  /** Set while the next commit may still join the present revision. */
  readonly open: { readonly group: Group | null } | null;
  readonly limit: number | null;
  readonly groupWithin: number | null;
  readonly branches: boolean;
  /** Under `undoable` with `syncFilter: false`: what the present revision held before the filtered changes. */
  readonly unfiltered?: { readonly at: number; readonly state: T };
  /** Format 2: the steps that the last move passed over, because they had nothing left to change. */
  readonly skipped?: readonly number[];
}

/** The format of a history whose present may hold other people's changes. In format 1 it is its revision's state. */
export const SHARED = 2;

export const isShared = (history: History<unknown>): boolean => history.history === SHARED;

export type Settings = Pick<HistoryState, 'limit' | 'groupWithin' | 'branches'>;

/** A history of these states, one undo step apart, whose present is the one at index `at`. O(n). */
export function historyOf<T>(states: readonly T[], at: number, settings: Settings): HistoryState<T> {
  const { limit, groupWithin, branches } = settings;
  const step = (state: T, id: number): Step => ({ state, parent: id === 0 ? null : id - 1, time: null, label: null });
  const ids = states.map((_, id) => id);
  const forks = branches ? ids.slice(1).map((id) => [id - 1, id]) : [];
  const keysOnly = <K>(keys: K[]): Treap<K, null> =>
    fromSorted(
      keys,
      keys.map(() => null),
    );
  return trim({
    history: 1,
    present: states[at],
    at,
    nextId: states.length,
    steps: fromSorted(ids, states.map(step)),
    line: keysOnly(ids),
    forks: keysOnly<readonly number[]>(forks),
    open: null,
    limit,
    groupWithin,
    branches,
  });
}

/** A copy with some fields replaced. Spreading a spread copy, again and again, is several times slower in V8. */
export const withFields = <T>(history: HistoryState<T>, fields: Partial<HistoryState<T>>): HistoryState<T> =>
  Object.assign({}, history, fields);

export const stepOf = (history: HistoryState, id: number): Step => map.get(rules, history.steps, id) as Step;

export const idAt = (history: HistoryState, index: number): number =>
  (map.at(rules, history.line, index) as Entry<number>).key;

export const undoDepth = (history: HistoryState): number => map.indexOf(rules, history.line, history.at);

export const redoDepth = (history: HistoryState): number => map.size(rules, history.line) - 1 - undoDepth(history);

export const revisionCount = (history: HistoryState): number => map.size(rules, history.steps);

export const forksFrom = (id: number): { gt: number[]; lt: number[] } => ({ gt: [id], lt: [id + 1] });

/** The oldest (1) or newest (-1) child of a revision, in a history with branches. */
export function childOf(forks: HistoryState['forks'], id: number, end: 1 | -1): number | undefined {
  const fork = end > 0 ? map.higher(rules, forks, [id]) : map.lower(rules, forks, [id + 1]);
  return fork?.key[0] === id ? fork.key[1] : undefined;
}

/** Drops the oldest revisions until the limit holds, each with the branches that fork from it. */
export function trim<T>(history: HistoryState<T>): HistoryState<T> {
  const excess = history.limit === null ? 0 : undoDepth(history) - history.limit;
  if (excess <= 0) return history;
  const line = sliceAt(history.line, excess);
  let { steps, forks } = history;
  if (!history.branches) return withFields(history, { line, steps: sliceAt(steps, excess) });

  const oldest = idAt(history, excess);
  const dropped = [idAt(history, 0)];
  for (const id of dropped) {
    for (let child = childOf(forks, id, 1); child !== undefined; child = childOf(forks, id, 1)) {
      if (child !== oldest) dropped.push(child);
      forks = map.remove(rules, forks, [id, child]);
    }
    steps = map.remove(rules, steps, id);
  }
  return withFields(history, { line, steps, forks });
}
