/** Takes one value apart, and refuses any that would not come back whole. Symbol keys are left out, as in JSON. */
import { describe, tagOf } from '../../../base/errors';
import {
  ARRAY,
  BARE_DICTIONARY,
  BUILT_IN,
  DICTIONARY,
  ERROR,
  FIRST_SHAPE,
  INSTANCE,
  MAP,
  SET,
  SPARSE_ARRAY,
} from '../tokens';
import { scalarsOf } from './built-ins';

export interface Parts {
  /** The instruction. `FIRST_SHAPE` stands for any shape. */
  readonly kind: number;
  readonly count: number;
  readonly items: readonly unknown[];
  /** For a dictionary, `items` holds only the names, so that a huge one can be read a few fields at a time. */
  readonly source: object | undefined;
  /** The field that holds each item, for an object that has a shape. */
  readonly names: readonly string[] | undefined;
  /** For a value that is written as pages, its own parts. */
  readonly whole: Parts | undefined;
}

/** An object with more fields or longer names is likely a dictionary, whose names no other object repeats. */
const MAX_SHAPE_FIELDS = 64;
const MAX_SHAPE_NAME = 100;

export const createParts = (
  kind: number,
  items: readonly unknown[],
  names?: readonly string[],
  source?: object,
): Parts => ({
  kind,
  items,
  names,
  source,
  whole: undefined,
  count: source === undefined ? items.length : 2 * items.length,
});

export function itemOf({ items, source }: Parts, index: number): unknown {
  if (source === undefined) return items[index];
  return index % 2 === 0 ? items[index >> 1] : source[items[index >> 1] as keyof object];
}

const isIndex = (name: string, length: number): boolean => /^(?:0|[1-9]\d*)$/.test(name) && Number(name) < length;

function extraFieldOf(value: object, type: string): string | undefined {
  // Finding one on a typed array would mean listing every index.
  if (ArrayBuffer.isView(value)) return undefined;
  const { length = 0 } = type === 'Array' || type === 'String' ? (value as ArrayLike<unknown>) : {};
  // Indices are listed first.
  const last = Object.keys(value).pop();
  return last === undefined || isIndex(last, length) ? undefined : `the field ${describe(last)} of ${type}`;
}

function partsOfObject(value: object, kind: number): Parts {
  const names = Object.keys(value);
  if (kind === DICTIONARY && names.length <= MAX_SHAPE_FIELDS && names.every((name) => name.length <= MAX_SHAPE_NAME)) {
    return createParts(FIRST_SHAPE, Object.values(value), names);
  }
  return createParts(kind, names, undefined, value);
}

function hasHoles(array: readonly unknown[]): boolean {
  for (let i = 0; i < array.length; i++) if (array[i] === undefined && !(i in array)) return true;
  return false;
}

function partsOfArray(array: readonly unknown[]): Parts | string {
  const isDense = !hasHoles(array);
  // Counting values finds an extra field without making a string of every index.
  if (isDense && Object.values(array).length === array.length) return createParts(ARRAY, array);
  const extra = extraFieldOf(array, 'Array');
  if (extra !== undefined) return extra;
  if (isDense) return createParts(ARRAY, array);
  const items: unknown[] = ['length', array.length];
  for (const name of Object.keys(array)) items.push(Number(name), array[Number(name)]);
  return createParts(SPARSE_ARRAY, items);
}

function partsOfBuiltIn(value: object, type: string): Parts | undefined {
  if (type === 'Set') return createParts(SET, Array.from(value as Set<unknown>));
  if (type === 'Map') {
    const items: unknown[] = [];
    (value as Map<unknown, unknown>).forEach((item, key) => void items.push(key, item));
    return createParts(MAP, items);
  }
  const scalars = scalarsOf(type, value);
  return scalars && createParts(BUILT_IN, [type, ...scalars]);
}

/** Objects from another realm come this way too, so types are told by name. */
function partsOfOther(value: object, prototype: object | null): Parts | string {
  const type = tagOf(value);
  const maker = prototype?.constructor?.name ?? type;
  // A Buffer comes back as the Uint8Array that it is. Temporal's tags carry their namespace.
  const isBuffer = maker === 'Buffer' && type === 'Uint8Array';
  if (maker !== type && !isBuffer && type !== `Temporal.${maker}`)
    return `an instance of ${maker === 'Object' ? type : maker || 'a class'}`;
  if (type === 'Array') return partsOfArray(value as unknown[]);
  if (type === 'Object') {
    if (prototype === null) return partsOfObject(value, BARE_DICTIONARY);
    return Object.getPrototypeOf(prototype) === null ? partsOfObject(value, DICTIONARY) : 'an object that inherits';
  }
  const parts = partsOfBuiltIn(value, type);
  return parts === undefined ? `an instance of ${type}` : (extraFieldOf(value, type) ?? parts);
}

/** The parts of `value`, or words for what it is that cannot be saved. */
export function partsOf(value: object): Parts | string {
  const prototype: object | null = Object.getPrototypeOf(value);
  if (prototype === Object.prototype) return partsOfObject(value, DICTIONARY);
  return prototype === Array.prototype && Array.isArray(value) ? partsOfArray(value) : partsOfOther(value, prototype);
}

/** What the item at `index` is called in the path of an error. */
export function nameOf(holder: Parts, index: number): string {
  const { kind, names } = holder;
  if (names !== undefined) return names[index];
  if (kind === ARRAY) return String(index);
  if (kind === INSTANCE) return 'encode()';
  if (kind === ERROR) return String(itemOf(holder, index - 2));
  if (kind === SET) return `values().${index}`;
  if (kind === MAP) return `${index % 2 === 0 ? 'keys' : 'values'}().${index >> 1}`;
  return String(itemOf(holder, index - 1));
}
