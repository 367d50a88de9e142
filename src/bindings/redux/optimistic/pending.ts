/**
 * How a fetch finds the optimistic updates that it must leave in place. While a table has any, its state carries the id
 * of their log in one extra field, which every edit passes on. This file is all that the adapter imports.
 */
import { undrafted } from '../adapter/entities';

/** A symbol, so that it is never saved, sent or merged: the id means nothing outside this page. */
export const LOG_FIELD: unique symbol = /* @__PURE__ */ Symbol('pending updates');

export interface PendingLog {
  /** The rows of `fetched`, with the pending updates made again. */
  readonly rebase: (fetched: never) => unknown;
}

/** Every log that has a pending update, by id. */
export const logs = /* @__PURE__ */ new Map<unknown, PendingLog>();

export const logIdOf = (state: unknown): unknown => (state as Record<symbol, unknown> | undefined)?.[LOG_FIELD];

/** Wraps an adapter's reducer that replaces all rows, so that it keeps the pending updates. */
export function keepingPending<Reducer>(replaceAll: Reducer): Reducer {
  const replace = replaceAll as (state: unknown, rows: unknown) => never;
  return ((state: unknown, rows: unknown) => {
    const log = logs.get(logIdOf(state));
    return replace(state, log === undefined ? rows : log.rebase(replace(undrafted(state), rows)));
  }) as Reducer;
}
