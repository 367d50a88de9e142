import { describe, TreapError, tagOf } from './errors';

/** Throws `INVALID_ARGUMENT`: "`name` must be `expected`, but got `value`." */
export function refuse(name: string, expected: string, value: unknown): never {
  throw new TreapError('INVALID_ARGUMENT', `${name} must be ${expected}, but got ${describe(value)}.`);
}

/** `refuse` for a place where a connection string or a pool may be passed. Errors reach logs, so it shows only the type. */
export function refuseByType(name: string, expected: string, value: unknown): never {
  const type = value === undefined || value === null ? value : `a value of type ${value.constructor?.name ?? 'Object'}`;
  throw new TreapError('INVALID_ARGUMENT', `${name} must be ${expected}, but got ${type}.`);
}

export function checkInteger(name: string, value: number, least = -Infinity): number {
  if (Number.isInteger(value) && value >= least) return value;
  return refuse(name, least === -Infinity ? 'an integer' : `an integer of at least ${least}`, value);
}

/** A whole number of things, where `Infinity` means all of them. */
export function checkCount(name: string, value: number, least = 0): number {
  return value === Infinity ? value : checkInteger(name, value, least);
}

/** Refuses the result of an async callback, whose work would come too late. */
export function checkSynchronous<T>(name: string, result: T): T {
  return result instanceof Promise ? refuse(name, 'synchronous', result) : result;
}

export function checkFunction<F>(name: string, value: F): F {
  return typeof value === 'function' ? value : refuse(name, 'a function', value);
}

export function checkIterable<T>(name: string, value: Iterable<T>): Iterable<T> {
  return typeof value?.[Symbol.iterator] === 'function' ? value : refuse(name, 'iterable', value);
}

/** A fresh array of the changes, each of which has at least one side. */
export function checkChanges<C extends { readonly before: unknown; readonly after: unknown }>(
  changes: Iterable<C>,
): C[] {
  const all = [...checkIterable('changes', changes)];
  for (const change of all) {
    if (typeof (change?.after ?? change?.before ?? 0) !== 'object') refuse('A change', '{ before, after }', change);
  }
  return all;
}

/** Refuses unknown fields too, because a misspelt option would otherwise be ignored in silence. */
export function checkFields<T extends object>(name: string, value: T, allowed: readonly string[]): T {
  // A Date or a promise has no fields, and as a range would mean every key.
  let valid = value?.constructor === Object || tagOf(value) === 'Object';
  for (const field in value) valid &&= allowed.includes(field);
  return valid ? value : refuse(name, `an object with only these fields: ${allowed.join(', ')}`, value);
}

export function checkHandle<H extends { readonly compareKeys: unknown }>(handle: H): H {
  return typeof handle?.compareKeys === 'function' ? handle : refuse('handle', 'from createHandle', handle);
}
