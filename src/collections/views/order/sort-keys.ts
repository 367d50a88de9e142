/** The order of sort keys and of groups. Whatever is missing becomes `null`, which is last in every direction. */
import { checkFunction, checkSynchronous, refuse } from '../../../base/arguments';
import { callComparator, compareNatural } from '../../../base/comparators';
import { tagOf } from '../../../base/errors';
import type { Comparator } from '../../../base/types';
import type { Direction } from '../types';
import { collatedParts, readsNumbersAsText, readsTuplesAsText } from './collators';
import { partByPart, type Signs, signOfPart, type Tuple, wholeTuples } from './tuples';

export interface Sorting {
  /** A key as the index keeps it: with `null` for what is missing, and safe from later changes to the original. */
  readonly normalize: (key: unknown) => unknown;
  /** Orders normalized keys. */
  readonly compare: Comparator<unknown>;
  readonly signs: Signs;
  /** Whether no comparator was given, so that numbers may be compared without `compare`. */
  readonly isNatural: boolean;
  /** Whether keys of different types are ordered by their type, as in the natural order and beside a collator. */
  readonly goesByType: () => boolean;
}

const MAX_NESTING = 100;

function signsOf(direction: Direction | readonly Direction[]): Signs {
  const signOf = (one: unknown): number =>
    one === 'asc' ? 1 : one === 'desc' ? -1 : refuse('direction', "'asc', 'desc' or an array of these", direction);
  return Array.isArray(direction)
    ? { whole: 1, parts: direction.map(signOf) }
    : { whole: signOf(direction), parts: [] };
}

/** `name` is what error messages call the key. */
export function normalizeKey(name: string, key: unknown, isNatural: boolean, depth = 0): unknown {
  if (typeof key === 'number') return Number.isNaN(key) ? null : key;
  if (typeof key === 'string' || typeof key === 'boolean' || typeof key === 'bigint') return key;
  if (key === undefined || key === null) return null;
  if (Array.isArray(key)) {
    if (depth > MAX_NESTING) refuse(name, `nested at most ${MAX_NESTING} deep`, key);
    const parts = new Array(key.length);
    for (let i = 0; i < key.length; i++) parts[i] = normalizeKey(name, key[i], isNatural, depth + 1);
    return parts;
  }
  const tag = key instanceof Date ? 'Date' : tagOf(key);
  if (tag === 'Date') return Number.isNaN(+key) ? null : new Date(+key);
  if (tag === 'Uint8Array') return Uint8Array.prototype.slice.call(key);
  checkSynchronous(name, key);
  return isNatural ? refuse(name, 'a primitive, Date, Uint8Array or array, unless a comparator orders it', key) : key;
}

function customSorting(name: string, compare: Comparator<unknown>, signs: Signs): Sorting {
  const given: Comparator<unknown> = (a, b) => callComparator(compare, a, b);
  const sign = signOfPart(signs, 0);
  const samples: unknown[] = [];
  // Each is chosen when first needed, so a comparator that meets only strings is never tried on anything else.
  let compareTuples: Comparator<Tuple> | undefined;
  let compareOthers: Comparator<unknown> | undefined;

  function chooseForTuples(): Comparator<Tuple> {
    if (!readsTuplesAsText(compare)) return wholeTuples(given, signs, samples);
    // A collator would tie all objects as "[object Object]", where the natural order refuses them.
    return partByPart(collatedParts(given, readsNumbersAsText(compare) ? compareNatural : given), signs);
  }

  return {
    signs,
    isNatural: false,
    goesByType: () => readsNumbersAsText(compare),
    normalize(key) {
      const normal = normalizeKey(name, key, false);
      if (Array.isArray(normal)) for (let i = 0; i < normal.length; i++) samples[i] ??= normal[i];
      return normal;
    },
    compare(a, b) {
      if (a === b) return 0;
      if (a === null || b === null) return a === null ? 1 : -1;
      if (typeof a === 'string' && typeof b === 'string') return sign * given(a, b);
      if (Array.isArray(a) && Array.isArray(b)) {
        compareTuples ??= chooseForTuples();
        return compareTuples(a, b);
      }
      compareOthers ??= readsNumbersAsText(compare) ? collatedParts(given, given) : given;
      return sign * compareOthers(a, b);
    },
  };
}

/** `name` is what error messages call a key. */
export function createSorting(
  name: string,
  compare: Comparator<unknown> = compareNatural,
  direction: Direction | readonly Direction[] = 'asc',
): Sorting {
  const signs = signsOf(direction);
  if (compare !== compareNatural) return customSorting(name, checkFunction('A comparator', compare), signs);
  return {
    signs,
    isNatural: true,
    goesByType: () => true,
    normalize: (key) => normalizeKey(name, key, true),
    compare: partByPart(compareNatural, signs),
  };
}
