/**
 * A collator turns whatever it is given into text, which puts 10 before 9. A view therefore lets it order only the
 * strings. A comparator is just a function, so a collator is known by its answers for a few fixed pairs.
 */
import { compareNatural } from '../../../base/comparators';
import type { Comparator } from '../../../base/types';

/** The sign of a comparator's answer, or `NaN` if it was not made for such values. */
export function trySign(compare: Comparator<unknown>, a: unknown, b: unknown): number {
  try {
    return Math.sign(compare(a, b));
  } catch {
    return Number.NaN;
  }
}

const ordersStrings = (compare: Comparator<unknown>): boolean => Math.abs(trySign(compare, 'a', 'b')) === 1;

export const readsTuplesAsText = (compare: Comparator<unknown>): boolean =>
  ordersStrings(compare) && trySign(compare, ['ab', 'c'], 'ab,c') === 0;

/** As text, 1 comes before 2 and -1 before -2, whether or not the collator is `numeric`. */
export function readsNumbersAsText(compare: Comparator<unknown>): boolean {
  const sign = trySign(compare, 'a', 'b');
  return sign !== 0 && trySign(compare, 1, 2) === sign && trySign(compare, -1, -2) === sign;
}

const hasNaturalOrder = (part: unknown): boolean =>
  typeof part !== 'object' || part instanceof Date || part instanceof Uint8Array || Array.isArray(part);

/** Orders strings by a collator, and numbers and the like naturally, but reversed if the collator is. */
export function collatedParts(collate: Comparator<unknown>, compareObjects: Comparator<unknown>): Comparator<unknown> {
  const sign = collate('a', 'b') > 0 ? -1 : 1;
  return (a, b) => {
    if (typeof a === 'string' && typeof b === 'string') return collate(a, b);
    return hasNaturalOrder(a) && hasNaturalOrder(b) ? sign * compareNatural(a, b) : compareObjects(a, b);
  };
}
