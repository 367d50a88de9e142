/** The order of sort keys and of groups. Whatever is missing becomes `null`, which is last in every direction. */
import { checkFunction, checkSynchronous, refuse } from '../../base/arguments';
import { callComparator, compareNatural } from '../../base/comparators';
import { tagOf } from '../../base/errors';
import type { Comparator } from '../../base/types';
import type { Direction } from './types';

type Tuple = readonly unknown[];

export interface Sorting {
  /** A key as the index keeps it: with `null` for what is missing, and safe from later changes to the original. */
  readonly settle: (key: unknown) => unknown;
  /** Orders settled keys. */
  readonly compare: Comparator<unknown>;
  /** Under the natural order, the direction of a key's first part, as 1 or -1. Under any other order, 0. */
  readonly leadSign: number;
}

/** The directions as 1 or -1: that of the whole key, and those of a tuple's parts. */
interface Signs {
  readonly whole: number;
  readonly parts: readonly number[];
}

const NO_SIGNS: readonly number[] = [];
const MAX_NESTING = 100;

function signsOf(direction: Direction | readonly Direction[]): Signs {
  const signOf = (one: unknown): number =>
    one === 'asc' ? 1 : one === 'desc' ? -1 : refuse('direction', "'asc', 'desc' or an array of these", direction);
  return Array.isArray(direction)
    ? { whole: 1, parts: direction.map(signOf) }
    : { whole: signOf(direction), parts: [] };
}

function settle(name: string, key: unknown, isNatural: boolean, depth: number): unknown {
  if (typeof key === 'number') return Number.isNaN(key) ? null : key;
  if (typeof key === 'string' || typeof key === 'boolean' || typeof key === 'bigint') return key;
  if (key === undefined || key === null) return null;
  if (Array.isArray(key)) {
    if (depth > MAX_NESTING) refuse(name, `nested at most ${MAX_NESTING} deep`, key);
    const parts = new Array(key.length);
    for (let i = 0; i < key.length; i++) parts[i] = settle(name, key[i], isNatural, depth + 1);
    return parts;
  }
  const tag = key instanceof Date ? 'Date' : tagOf(key);
  if (tag === 'Date') return Number.isNaN(+key) ? null : new Date(+key);
  if (tag === 'Uint8Array') return Uint8Array.prototype.slice.call(key);
  checkSynchronous(name, key);
  return isNatural ? refuse(name, 'a primitive, Date, Uint8Array or array, unless a comparator orders it', key) : key;
}

/** Walks two keys part by part, so that `compareParts` meets neither two tuples nor anything missing. */
function partByPart(compareParts: Comparator<unknown>, { whole, parts }: Signs): Comparator<unknown> {
  function walk(a: unknown, b: unknown, sign: number, signs: readonly number[]): number {
    if (a === b) return 0;
    if (a === null || b === null) return a === null ? 1 : -1;
    if (typeof a === 'number' && typeof b === 'number' && compareParts === compareNatural)
      return a < b ? -(signs[0] ?? sign) : (signs[0] ?? sign);
    if (!Array.isArray(a) || !Array.isArray(b)) return (signs[0] ?? sign) * compareParts(a, b);
    for (let i = 0; i < a.length && i < b.length; i++) {
      const result = walk(a[i], b[i], i < signs.length ? signs[i] : sign, NO_SIGNS);
      if (result !== 0) return result;
    }
    return sign * (a.length - b.length);
  }
  if (compareParts !== compareNatural) return (a, b) => walk(a, b, whole, parts);
  const lead = parts[0] ?? whole;
  return (a, b) =>
    typeof a === 'string' && typeof b === 'string' ? (a === b ? 0 : a < b ? -lead : lead) : walk(a, b, whole, parts);
}

const hasGap = (key: unknown): boolean => key === null || (Array.isArray(key) && key.some(hasGap));

/**
 * Asks a comparator of whole tuples about two that have missing parts or directions. From the first part that only
 * one of them lacks, it is shown the same parts on both sides, so it decides by the earlier parts or not at all.
 * A part that both lack is borrowed from `samples`, and a descending part changes sides.
 */
function compareAroundGaps(compare: Comparator<unknown>, signs: Signs, samples: Tuple, a: Tuple, b: Tuple): number {
  let byGap = 0;
  function fill(first: Tuple, second: Tuple, spare: Tuple, parts: readonly number[]): [Tuple, Tuple] {
    const [left, right] = [[...first], [...second]];
    for (let i = 0; i < Math.max(first.length, second.length); i++) {
      const [x, y] = [first[i], second[i]];
      if (byGap === 0 && (x === undefined || y === undefined)) break;
      if (byGap !== 0 || x === null || y === null) {
        byGap ||= Number(x === null) - Number(y === null);
        left[i] = right[i] = x ?? y ?? spare[i] ?? null;
      } else if (Array.isArray(x) && Array.isArray(y)) {
        [left[i], right[i]] = fill(x, y, [], NO_SIGNS);
      }
      if (parts[i] < 0) [left[i], right[i]] = [right[i], left[i]];
    }
    return [left, right];
  }
  return signs.whole * callComparator(compare, ...fill(a, b, samples, signs.parts)) || byGap;
}

/** Whether a comparator turns a tuple into text, as a collator does, which would put `[10]` before `[9]`. */
function readsAsText(compare: Comparator<unknown>, tuple: Tuple): boolean {
  let asText = false;
  function toPrimitive(hint: string): string {
    asText ||= hint === 'string';
    return '';
  }
  const spy = (): Tuple => Object.defineProperty([...tuple], Symbol.toPrimitive, { value: toPrimitive });
  compare(spy(), spy());
  return asText;
}

function customSorting(name: string, compare: Comparator<unknown>, signs: Signs): Sorting {
  const samples: unknown[] = [];
  let compareTuples: Comparator<Tuple> | undefined;

  function chooseForTuples(tuple: Tuple): Comparator<Tuple> {
    const whole = tuple.map((part, i) => part ?? samples[i] ?? null);
    if (readsAsText(compare, whole.length < samples.length ? samples : whole)) {
      const sign = compare('a', 'b') > 0 ? -1 : 1;
      const isText = (part: unknown): boolean => typeof part === 'string';
      return partByPart(
        (a, b) => (isText(a) && isText(b) ? callComparator(compare, a, b) : sign * compareNatural(a, b)),
        signs,
      );
    }
    return (a, b) =>
      signs.parts.length > 0 || hasGap(a) || hasGap(b)
        ? compareAroundGaps(compare, signs, samples, a, b)
        : signs.whole * callComparator(compare, a, b);
  }

  return {
    leadSign: 0,
    settle(key) {
      const settled = settle(name, key, false, 0);
      if (Array.isArray(settled)) for (let i = 0; i < settled.length; i++) samples[i] ??= settled[i];
      return settled;
    },
    compare(a, b) {
      if (a === b) return 0;
      if (a === null || b === null) return a === null ? 1 : -1;
      if (!Array.isArray(a) || !Array.isArray(b))
        return (signs.parts[0] ?? signs.whole) * callComparator(compare, a, b);
      compareTuples ??= chooseForTuples(a);
      return compareTuples(a, b);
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
    settle: (key) => settle(name, key, true, 0),
    compare: partByPart(compareNatural, signs),
    leadSign: signs.parts[0] ?? signs.whole,
  };
}
