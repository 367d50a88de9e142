/** An error is saved as its nearest standard class, and then three items for each field: name, enumerable, value. */
import { tagOf } from '../../../base/errors';

const STANDARD_CLASS = /^(?:Eval|Range|Reference|Syntax|Type|URI|Aggregate)?Error$/;

/** Saved wherever they are found, since engines and subclasses keep them on the instance or behind a getter. */
const STANDARD_FIELDS = ['name', 'message', 'stack', 'cause', 'errors'];

/** The tag finds those of another realm, and `instanceof` finds a `DOMException`. */
export const isError = (value: object): boolean =>
  Object.getPrototypeOf(value) !== Object.prototype && (value instanceof Error || tagOf(value) === 'Error');

function standardClassOf(error: object | null): string {
  if (error === null) return 'Error';
  const name = error.constructor?.name;
  return STANDARD_CLASS.test(name) ? name : standardClassOf(Object.getPrototypeOf(error));
}

export function itemsOfError(error: object): unknown[] {
  const items: unknown[] = [standardClassOf(error)];
  const enumerable = Object.keys(error);
  for (const field of new Set([...enumerable, ...STANDARD_FIELDS.filter((name) => name in error)])) {
    const value: unknown = error[field as keyof object];
    // A method belongs to the class, which is not saved either.
    if (typeof value !== 'function') items.push(field, enumerable.includes(field), value);
  }
  return items;
}

/** Turns a new `Error` into the saved one. It is made first, because its fields may refer back to it. */
export function fillError(error: Error, items: readonly unknown[]): Error {
  const name = items[0] as string;
  const maker = STANDARD_CLASS.test(name) ? (globalThis[name as 'Error'] as ErrorConstructor | undefined) : undefined;
  Object.setPrototypeOf(error, (maker ?? Error).prototype);
  delete error.stack;
  for (let i = 1; i < items.length; i += 3) {
    const [field, enumerable, value] = items.slice(i, i + 3) as [keyof Error, boolean, unknown];
    const isInherited = !enumerable && field in error && error[field] === value;
    if (!isInherited) Object.defineProperty(error, field, { value, enumerable, writable: true, configurable: true });
  }
  return error;
}
