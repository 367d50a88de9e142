/** Copies and comparisons of single entities, which may be immer drafts or instances of a class. */
import { current, isDraft } from '@reduxjs/toolkit';
import { sameData } from '../../../base/equality';
import { tagOf } from '../../../base/errors';

export type Fields = Record<string, unknown>;

/** A draft may stand for another draft, as it does in RTK Query's `merge`. */
export const undrafted = <T>(value: T): T => (isDraft(value) ? undrafted((current as (draft: T) => T)(value)) : value);

export const hasFields = (value: unknown): value is Fields => tagOf(value) === 'Object';

/** Makes a fresh object an instance of the class of `original`. */
export function likeOriginal<T>(original: T, fresh: object): T {
  const prototype = Object.getPrototypeOf(original);
  return prototype === Object.prototype || !hasFields(original)
    ? (fresh as T)
    : Object.setPrototypeOf(fresh, prototype);
}

/** A field's value, where an inherited method of the same name does not count. */
export const fieldOf = (fields: Fields, name: string): unknown =>
  Object.getOwnPropertyDescriptor(fields, name) && fields[name];

/** Whether one is a copy of the other. JSON drops a field that is `undefined`, so that is the same as none. */
export function sameEntity(a: unknown, b: unknown): boolean {
  if (a === b || !hasFields(a) || !hasFields(b)) return sameData(a, b);
  return Object.keys({ ...a, ...b }).every((name) => sameData(fieldOf(a, name), fieldOf(b, name)));
}

/** A copy of the arrays and plain objects in `value` that are not frozen, so that no write can reach the original. */
export function copyUnfrozen<T>(value: T, copies = new Map<unknown, unknown>()): T {
  if (Object.isFrozen(value)) return value;
  if (isDraft(value)) return copyUnfrozen(undrafted(value), copies);
  if (!Array.isArray(value) && Object.getPrototypeOf(value) !== Object.prototype) return value;
  if (copies.has(value)) return copies.get(value) as T;
  const copy = (Array.isArray(value) ? [...value] : { ...value }) as Fields;
  copies.set(value, copy);
  for (const name of Object.keys(copy)) copy[name] = copyUnfrozen(copy[name], copies);
  return copy as T;
}
