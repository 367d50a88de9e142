/**
 * How a fetch finds the optimistic updates that it must leave in place. While a table has any, its state carries the id
 * of their log in one extra field, which every edit passes on. This file is all that the adapter imports.
 */
import { createNextState, isDraft } from '@reduxjs/toolkit';
import { type Fields, undrafted } from '../adapter/entities';

export const LOG_FIELD = 'evertreapPending';

export interface PendingLog {
  /** The rows of `fetched`, with the pending updates made again. */
  readonly rebase: (fetched: never) => unknown;
}

/** Every log that has a pending update, by id. */
export const logs = /* @__PURE__ */ new Map<unknown, PendingLog>();

export const logIdOf = (state: unknown): unknown => (state as Record<string, unknown> | undefined)?.[LOG_FIELD];

/** The log of a state that was saved while an update was pending is gone, and no update will end to remove its id. */
function withoutStaleId<State>(state: State): State {
  const remove = (draft: unknown): void => void delete (draft as Fields)[LOG_FIELD];
  if (!isDraft(state)) return createNextState(state, remove);
  remove(state);
  return state;
}

/** Wraps an adapter's reducer that replaces all rows, so that it keeps the pending updates. */
export function keepingPending<Reducer>(replaceAll: Reducer): Reducer {
  const replace = replaceAll as (state: unknown, rows: unknown) => never;
  return ((state: unknown, rows: unknown) => {
    const id = logIdOf(state);
    if (id === undefined) return replace(state, rows);
    const log = logs.get(id);
    if (log === undefined) return withoutStaleId(replace(state, rows));
    return replace(state, log.rebase(replace(undrafted(state), rows)));
  }) as Reducer;
}
