import { callComparator, compareNatural, compareNumbers, compareStrings } from '../comparators';
import { TreapError } from '../errors';
import type { Comparator } from '../types';

/** A comparator, and the types for which `<` gives the same answer without the cost of a call. */
export interface Order {
  readonly comparator: Comparator<unknown>;
  readonly inlinesNumbers: boolean;
  readonly inlinesStrings: boolean;
}

export function createOrder(comparator: Comparator<never>): Order {
  return {
    comparator: comparator as Comparator<unknown>,
    inlinesNumbers: comparator === compareNatural || comparator === compareNumbers,
    inlinesStrings: comparator === compareNatural || comparator === compareStrings,
  };
}

/** Whether `a` comes strictly before `b`. Each type has its own `<`, so the engine specialises each. */
export function precedes(order: Order, a: unknown, b: unknown): boolean {
  if (order.inlinesNumbers && typeof a === 'number' && typeof b === 'number') return a < b;
  if (order.inlinesStrings && typeof a === 'string' && typeof b === 'string') return a < b;
  return a !== b && callComparator(order.comparator, a, b) < 0;
}

/** A three-way comparison, for merging two sorted sequences. */
export function compare(order: Order, a: unknown, b: unknown): number {
  if (order.inlinesNumbers && typeof a === 'number' && typeof b === 'number') return a < b ? -1 : a > b ? 1 : 0;
  if (a === b) return 0;
  if (order.inlinesStrings && typeof a === 'string' && typeof b === 'string') return a < b ? -1 : 1;
  return callComparator(order.comparator, a, b);
}

/** Comparing a value with itself lets the comparator refuse it even when the tree is empty. */
function checkOrderable(order: Order, value: unknown): void {
  if (order.inlinesNumbers && typeof value === 'number' && !Number.isNaN(value)) return;
  if (order.inlinesStrings && typeof value === 'string') return;
  callComparator(order.comparator, value, value);
}

export function checkKey(order: Order, key: unknown): void {
  if (key === undefined) throw new TreapError('INVALID_KEY', 'A key cannot be undefined. Use null or another value.');
  checkOrderable(order, key);
}

/** An omitted weight always passes, so that a comparator of objects need not expect one. */
export function checkWeight(order: Order, weight: unknown): void {
  if (weight !== undefined && weight !== null) checkOrderable(order, weight);
}
