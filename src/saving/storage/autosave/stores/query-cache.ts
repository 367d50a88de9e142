/**
 * RTK Query's slice describes the requests and subscribers of one tab as well as their results. So only its results
 * are restored, and only once: after that, each tab's middleware is in charge of its own.
 */
import { type Fields, isPlainObject } from '../../../../base/structures';

export interface QueryCache extends Fields {
  readonly queries: Readonly<Record<string, Fields | undefined>>;
  readonly config: { readonly reducerPath: string };
}

export const isQueryCache = (value: unknown): value is QueryCache =>
  typeof (value as QueryCache | undefined)?.config?.reducerPath === 'string' &&
  isPlainObject((value as Fields).queries) &&
  'mutations' in (value as Fields);

/**
 * `current` with the results in `saved`. A request that was pending then will never end, so it is forgotten, and so is
 * a result that shows an optimistic update of such a request.
 */
export function withSavedResults(current: QueryCache, saved: unknown): QueryCache {
  if (!isQueryCache(saved) || saved === current) return current;
  const results = Object.entries(saved.queries)
    .filter(([, query]) => query?.status === 'fulfilled' || (query?.status === 'pending' && query.data !== undefined))
    .filter(([, query]) => !('evertreapPending' in Object(query?.data)))
    .map(([key, query]) => [key, { ...query, status: 'fulfilled' }]);
  const queries = { ...Object.fromEntries(results), ...current.queries };
  return { ...current, queries, provided: withSavedTags(current.provided, saved.provided) };
}

/** Joins two indexes from tags to queries, whose leaves are lists. */
function withSavedTags(current: unknown, saved: unknown): unknown {
  if (Array.isArray(current) && Array.isArray(saved)) return [...new Set([...saved, ...current])];
  if (!isPlainObject(current) || !isPlainObject(saved)) return current ?? saved;
  const names = Object.keys({ ...saved, ...current });
  return Object.fromEntries(names.map((name) => [name, withSavedTags(current[name], saved[name])]));
}
