/** Orders tuples whose parts each have a direction, and may be missing. */
import { compareNatural } from '../../../base/comparators';
import type { Comparator } from '../../../base/types';

export type Tuple = readonly unknown[];

/** The directions as 1 or -1: that of the whole key, and those of a tuple's parts. */
export interface Signs {
  readonly whole: number;
  readonly parts: readonly number[];
}

const NO_SIGNS: readonly number[] = [];

export const signOfPart = ({ whole, parts }: Signs, index: number): number => parts[index] ?? whole;

/** Walks two keys part by part, so that `compareParts` meets neither two tuples nor anything missing. */
export function partByPart(compareParts: Comparator<unknown>, { whole, parts }: Signs): Comparator<unknown> {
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
  return signs.whole * compare(...fill(a, b, samples, signs.parts)) || byGap;
}

/** Leaves the order to a comparator of whole tuples. `samples` holds a value that each part has had. */
export function wholeTuples(compare: Comparator<unknown>, signs: Signs, samples: Tuple): Comparator<Tuple> {
  return (a, b) =>
    signs.parts.length > 0 || hasGap(a) || hasGap(b)
      ? compareAroundGaps(compare, signs, samples, a, b)
      : signs.whole * compare(a, b);
}
