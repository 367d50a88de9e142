/** Reading and copying the plain objects of a state, whatever their field names. */
import { ownField, sameData } from '../../../base/equality';
import { type Fields, isPlainObject, structureOf } from '../../../base/structures';
import { isQueryCache } from './stores/query-cache';

/** Whether it is an object whose fields are the app's own, unlike those of a root or a history. */
export const isRecord = (value: unknown): value is Fields =>
  isPlainObject(value) && structureOf(value) === undefined && !isQueryCache(value);

export const fieldOf = (value: unknown, name: string): unknown =>
  isPlainObject(value) ? ownField(value, name) : undefined;

export const hasField = (value: unknown, name: string): boolean =>
  isPlainObject(value) && Object.getOwnPropertyDescriptor(value, name) !== undefined;

export const namesOf = (value: unknown): string[] => (isRecord(value) ? Object.keys(value) : []);

/** `record` with what `change` gives for each of `names`, where `undefined` removes the field. Unchanged, it is `record`. */
export function withFields(
  record: Fields,
  names: Iterable<string>,
  change: (value: unknown, name: string) => unknown,
): Fields {
  let copy = record;
  for (const name of names) {
    const old = ownField(record, name);
    const value = change(old, name);
    if (Object.is(value, old)) continue;
    if (copy === record) copy = Object.setPrototypeOf({ ...record }, Object.getPrototypeOf(record));
    if (value === undefined) delete copy[name];
    else Object.defineProperty(copy, name, { value, enumerable: true, writable: true, configurable: true });
  }
  return copy;
}

/** Deeper than this, an object that `select` has built is taken for a change. It also ends cycles. */
const SELECTION_DEPTH = 6;

/** Whether two selections hold the same things in the same order, though `select` may build new objects each time. */
export function sameSelection(a: unknown, b: unknown, depth = SELECTION_DEPTH): boolean {
  if (Object.is(a, b)) return true;
  if (depth === 0) return false;
  if (Array.isArray(a) && Array.isArray(b)) {
    return a.length === b.length && [...a].every((item, i) => sameSelection(item, b[i], depth - 1));
  }
  if (a instanceof Map || a instanceof Set) {
    return (b as object)?.constructor === a.constructor && sameSelection([...a], [...(b as typeof a)], depth);
  }
  if (!isPlainObject(a)) return sameData(a, b);
  if (!isPlainObject(b) || structureOf(a) !== undefined) return false;
  const [names, others] = [Object.keys(a), Object.keys(b)];
  return (
    names.length === others.length &&
    names.every((name, i) => name === others[i] && sameSelection(a[name], b[name], depth - 1))
  );
}
