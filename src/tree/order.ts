import { callComparator, compareNatural, compareNumbers, compareStrings } from '../comparators';
import { describe, TreapError } from '../errors';
import type { Comparator } from '../types';

const NUMBERS = 1;
const STRINGS = 2;

export interface Order {
  readonly comparator: Comparator<unknown>;
  /** The types, as bits, for which `<` gives the comparator's answer without the cost of a call. */
  readonly inlines: number;
}

export function createOrder(comparator: Comparator<never>): Order {
  const ownType = comparator === compareNumbers ? NUMBERS : comparator === compareStrings ? STRINGS : 0;
  const inlines = comparator === compareNatural ? NUMBERS | STRINGS : ownType;
  return { comparator: comparator as Comparator<unknown>, inlines };
}

/** Whether the order of `value` among its own type is that of `<`. */
export function isInline(order: Order, value: unknown): boolean {
  if (typeof value === 'number') return (order.inlines & NUMBERS) !== 0 && !Number.isNaN(value);
  return typeof value === 'string' && (order.inlines & STRINGS) !== 0;
}

/** `Object.is`, which is a call, with the commonest cases inline. */
export function isSame(a: unknown, b: unknown): boolean {
  if (typeof a === 'number' && typeof b === 'number' && a !== 0 && !Number.isNaN(a)) return a === b;
  return a === null ? b === null : Object.is(a, b);
}

/** Whether `a` comes strictly before `b`. Each type has its own `<`, so the engine specialises each. */
export function precedes(order: Order, a: unknown, b: unknown): boolean {
  if (order.inlines & NUMBERS && typeof a === 'number' && typeof b === 'number') return a < b;
  if (order.inlines & STRINGS && typeof a === 'string' && typeof b === 'string') return a < b;
  return a !== b && callComparator(order.comparator, a, b) < 0;
}

/** A three-way comparison, for merging two sorted sequences. */
export function compare(order: Order, a: unknown, b: unknown): number {
  if (order.inlines & NUMBERS && typeof a === 'number' && typeof b === 'number') return a < b ? -1 : a > b ? 1 : 0;
  if (a === b) return 0;
  if (order.inlines & STRINGS && typeof a === 'string' && typeof b === 'string') return a < b ? -1 : 1;
  return callComparator(order.comparator, a, b);
}

/** Comparing a value with itself lets the comparator refuse it even when the tree is empty. */
function checkOrderable(order: Order, value: unknown): void {
  if (isInline(order, value) || callComparator(order.comparator, value, value) === 0) return;
  // Identical operands count as equal anyway, but equal objects are seldom identical.
  if (typeof value !== 'object') return;
  throw new TreapError(
    'INVALID_COMPARATOR',
    `The comparator does not tie ${describe(value)} with itself. Return 0 for a tie.`,
  );
}

export function checkKey(order: Order, key: unknown): void {
  if (key === undefined) throw new TreapError('INVALID_KEY', 'A key cannot be undefined. Use null or another value.');
  checkOrderable(order, key);
}

/** An omitted weight always passes, so that a comparator of objects need not expect one. */
export function checkWeight(order: Order, weight: unknown): void {
  if (weight !== undefined && weight !== null) checkOrderable(order, weight);
}
