/** Comparisons that look one level deep, and compare what they find there by identity. */

export function sameItems(a: ArrayLike<unknown>, b: ArrayLike<unknown>): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (!Object.is(a[i], b[i])) return false;
  return true;
}

/** Whether two objects have the same fields in the same order, with the same values. */
export const shallowEqual = (a: object, b: object): boolean =>
  sameItems(Object.values(a), Object.values(b)) && sameItems(Object.keys(a), Object.keys(b));
