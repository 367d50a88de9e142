/** Copies and comparisons of single entities, which may be immer drafts or instances of a class. */
import { current, isDraft } from '@reduxjs/toolkit';
import { ownField, sameData } from '../../../base/equality';
import { tagOf } from '../../../base/errors';
import { type Fields, isPlainObject } from '../../../base/structures';

export type { Fields };

/** A draft may stand for another draft, as it does in RTK Query's `merge`. */
export const undrafted = <T>(value: T): T => (isDraft(value) ? undrafted((current as (draft: T) => T)(value)) : value);

export const hasFields = (value: unknown): value is Fields => tagOf(value) === 'Object';

export const isInstance = (value: unknown): boolean => hasFields(value) && !isPlainObject(value);

function throwsTypeError(read: () => unknown): boolean {
  try {
    read();
    return false;
  } catch (error) {
    return error instanceof TypeError;
  }
}

/**
 * Makes a fresh object an instance of the class of `original`. Private fields cannot be copied, so a getter, `toJSON` or
 * `toString` that needs one is hidden, and the copy reads there as a plain object would.
 */
export function likeOriginal<T>(original: T, fresh: object): T {
  const prototype = Object.getPrototypeOf(original);
  if (prototype === Object.prototype || !hasFields(original)) return fresh as T;
  // A getter may write to its object, so they are tried on a spare.
  const spare = Object.setPrototypeOf({ ...fresh }, prototype);
  for (
    let level = prototype;
    level !== null && Object.getPrototypeOf(level) !== null;
    level = Object.getPrototypeOf(level)
  ) {
    for (const [name, { get }] of Object.entries(Object.getOwnPropertyDescriptors(level))) {
      const isCalled = name === 'toJSON' || name === 'toString';
      const read = (entity: Fields) => () =>
        isCalled ? (entity[name] as (() => unknown) | undefined)?.() : entity[name];
      if ((get || isCalled) && throwsTypeError(read(spare)) && !throwsTypeError(read(original)))
        Object.defineProperty(fresh, name, { value: ({} as Fields)[name], writable: true, configurable: true });
    }
  }
  return Object.setPrototypeOf(fresh, prototype);
}

/** Whether two entities have equal fields, whatever their classes: JSON loses those. */
export function sameEntity(a: unknown, b: unknown): boolean {
  if (a === b || !hasFields(a) || !hasFields(b)) return sameData(a, b);
  return Object.keys({ ...a, ...b }).every((name) => sameData(ownField(a, name), ownField(b, name)));
}

/** Whether `fresh` says nothing new. An instance may hide a change in private fields, so it must show that it is equal. */
export const isUnchanged = (old: unknown, fresh: unknown): boolean =>
  isInstance(fresh) ? sameData(old, fresh) : sameEntity(old, fresh);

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
