/** How the results of a view's selectors are named and compared, so that they keep their identity. */
import { describe } from '../../../base/errors';
import { shallowEqual } from '../../../base/shallow';
import type { GroupSize } from '../../../collections/views/types';
import type { ResultCache } from '../adapter/result-cache';
import { type Ref, weakRef } from '../adapter/weak-ref';

const serials = /* @__PURE__ */ new WeakMap<object, number>();
let nextSerial = 0;

/** A text that no other group or bound has, for the key of a cached result. */
export function nameOf(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(nameOf)}]`;
  if (value instanceof Date) return `date ${value.getTime()}`;
  if (value instanceof Uint8Array) return `bytes(${value.join()})`;
  if (typeof value !== 'object' || value === null) return typeof value + JSON.stringify(String(value));
  if (!serials.has(value)) serials.set(value, nextSerial++);
  return `object ${serials.get(value)}`;
}

export const sameGroups = (a: unknown[], b: unknown[]): boolean => nameOf(a) === nameOf(b);

const flatten = (sizes: GroupSize<unknown>[]): unknown[] => sizes.map(({ group, size }) => [group, size]);

export const sameSizes = (a: GroupSize<unknown>[], b: GroupSize<unknown>[]): boolean =>
  sameGroups(flatten(a), flatten(b));

const isPlain = (value: object): boolean => Array.isArray(value) || Object.getPrototypeOf(value) === Object.prototype;

/** Only arrays and plain objects show all of their content in their fields. */
export const sameTotal = (a: object, b: object): boolean => (isPlain(a) && isPlain(b) ? shallowEqual(a, b) : a === b);

const outlineOf = (result: object): string =>
  describe(Array.isArray(result) ? [result.length, result[0], result[result.length - 1]] : result);

/**
 * The cache of one filter. A predicate has no name to put in a key, and one that is written inside `useSelector` is new
 * at every call. So the filter keeps its own results, and finds an equal one of any earlier filter by its outline.
 */
export function createFilterCache(shared: ResultCache): ResultCache {
  const byTable = new WeakMap<object, Map<string, Ref<object>>>();
  return (_, table, key, compute, same) => {
    const results = byTable.get(table) ?? new Map<string, Ref<object>>();
    const known = results.get(key)?.deref();
    if (known !== undefined) return known as ReturnType<typeof compute>;
    const fresh = compute(table);
    // No state owns this result, so it stands in for one.
    const result = shared(fresh, fresh, `${key} ${outlineOf(fresh)}`, () => fresh, same);
    byTable.set(table, results.set(key, weakRef(result)));
    return result;
  };
}
