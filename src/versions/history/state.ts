/**
 * A history keeps its revisions in treaps. An array would be copied by every commit, and a linked list would
 * overflow `JSON.stringify` and `structuredClone`. This is a stored format: see docs/formats.md.
 */

import type { Entry, Treap } from '../../base/types';
import { createHandle } from '../../handle/create';

/** A history of states. It is plain data; read it through `present` and the functions of `evertreap/history`. */
export interface History<T> {
  /** The current state. */
  readonly present: T;
  /** The version of the layout. */
  readonly history: number;
}

/** Commits with the same group, one after another, make one undo step. */
export type Group = string | number;

export interface Step {
  readonly state: unknown;
  readonly parent: number | null;
  readonly time: number | null;
  readonly label: string | null;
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
}

export const steps = /* @__PURE__ */ createHandle<number, Step>();
export const line = /* @__PURE__ */ createHandle<number, null>();
export const forks = /* @__PURE__ */ createHandle<readonly number[], null>();

export type Settings = Pick<HistoryState, 'limit' | 'groupWithin' | 'branches'>;

/** A history of these states, one undo step apart, whose present is the one at index `at`. O(n). */
export function historyOf<T>(states: readonly T[], at: number, settings: Settings): HistoryState<T> {
  const { limit, groupWithin, branches } = settings;
  const step = (state: T, id: number): Step => ({ state, parent: id === 0 ? null : id - 1, time: null, label: null });
  return trimmed({
    history: 1,
    present: states[at],
    at,
    nextId: states.length,
    steps: steps.from(states.map((state, id) => [id, step(state, id)] as const)),
    line: line.from(states.map((_, id) => [id, null] as const)),
    forks: branches ? forks.from(states.slice(1).map((_, id) => [[id, id + 1], null] as const)) : null,
    open: null,
    limit,
    groupWithin,
    branches,
  });
}

/** A copy with some fields replaced. Spreading a spread copy, again and again, is several times slower in V8. */
export const withFields = <T>(history: HistoryState<T>, fields: Partial<HistoryState<T>>): HistoryState<T> =>
  Object.assign({}, history, fields);

export const stepOf = (history: HistoryState, id: number): Step => steps.get(history.steps, id) as Step;

export const idAt = (history: HistoryState, index: number): number =>
  (line.at(history.line, index) as Entry<number>).key;

export const undoDepth = (history: HistoryState): number => line.indexOf(history.line, history.at);

export const forksFrom = (id: number): { gt: number[]; lt: number[] } => ({ gt: [id], lt: [id + 1] });

/** Drops the oldest revisions until the limit holds, each with the branches that fork from it. */
export function trimmed<T>(history: HistoryState<T>): HistoryState<T> {
  const excess = history.limit === null ? 0 : undoDepth(history) - history.limit;
  if (excess <= 0) return history;
  const oldest = idAt(history, excess);
  const older = { lt: oldest };
  const kept = { ...history, line: line.deleteRange(history.line, older) };
  if (!history.branches) return { ...kept, steps: steps.deleteRange(history.steps, older) };

  const dropped = [idAt(history, 0)];
  for (const id of dropped) {
    for (const [, child] of forks.keys(kept.forks, forksFrom(id))) if (child !== oldest) dropped.push(child);
    kept.forks = forks.deleteRange(kept.forks, forksFrom(id));
    kept.steps = steps.delete(kept.steps, id);
  }
  return kept;
}
