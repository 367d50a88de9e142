import { checkSign, type Operators, operators } from '../base/comparators';
import { describe, TreapError, tagOf } from '../base/errors';
import type { Comparator } from '../base/types';

// The hottest code tests flags with `=== true`, which is one instruction where truthiness is several.

export interface Order extends Operators {
  readonly comparator: Comparator<unknown>;
}

export function createOrder(comparator: Comparator<never>): Order {
  // Every field is set, so that all orders have one hidden class.
  return {
    comparator: comparator as Comparator<unknown>,
    numbers: false,
    strings: false,
    reversed: false,
    lightest: null,
    ...operators.get(comparator),
  };
}

/** Whether the order of `value` among its own type is that of `<`. */
export function isInline(order: Order, value: unknown): boolean {
  if (typeof value === 'number') return order.numbers === true && !Number.isNaN(value);
  return typeof value === 'string' && order.strings === true;
}

/** `Object.is`, which is a call, with the commonest cases inline. */
export function isSame(a: unknown, b: unknown): boolean {
  if (typeof a === 'number' && typeof b === 'number' && a !== 0 && !Number.isNaN(a)) return a === b;
  return typeof a === 'object' ? a === b : Object.is(a, b);
}

/** Whether `a` comes strictly before `b`. Each type has its own `<`, so the engine specialises each. */
export function precedes(order: Order, a: unknown, b: unknown): boolean {
  if (order.numbers === true && typeof a === 'number' && typeof b === 'number') return a < b;
  if (order.strings === true && typeof a === 'string' && typeof b === 'string') return a < b;
  const { comparator } = order;
  // Identical operands tie, whatever the comparator says. Testing strings for that is slow, so it comes last.
  return checkSign(comparator(a, b), a, b) < 0 && a !== b;
}

/** `precedes` for weights. Keys and weights seldom share a comparator, so each has a call of its own to inline it at. */
export function isLighter(order: Order, a: unknown, b: unknown): boolean {
  if (order.numbers === true && typeof a === 'number' && typeof b === 'number') return a < b;
  if (order.reversed === true && typeof a === 'number' && typeof b === 'number') return a > b;
  const { comparator } = order;
  // Two omitted weights tie without a call, so that a comparator of objects need not expect them.
  return a !== b && checkSign(comparator(a, b), a, b) < 0;
}

/** A three-way comparison, for merging two sorted sequences. */
export function compare(order: Order, a: unknown, b: unknown): number {
  if (order.numbers === true && typeof a === 'number' && typeof b === 'number') return a < b ? -1 : a > b ? 1 : 0;
  if (a === b) return 0;
  if (order.strings === true && typeof a === 'string' && typeof b === 'string') return a < b ? -1 : 1;
  const { comparator } = order;
  return checkSign(comparator(a, b), a, b);
}

/** Comparing a value with itself lets the comparator refuse it even when the tree is empty. */
function checkOrderable(order: Order, value: unknown): void {
  const { comparator } = order;
  if (isInline(order, value) || checkSign(comparator(value, value), value, value) === 0) return;
  // Identical operands count as equal anyway, but equal objects are seldom identical.
  if (typeof value === 'object') refuseNoTie(value);
}

function refuseNoTie(value: unknown): never {
  throw new TreapError(
    'INVALID_COMPARATOR',
    `The comparator does not tie ${describe(value)} with itself. Return 0 for a tie.`,
  );
}

export function checkKey(order: Order, key: unknown): void {
  if (key === undefined) throw new TreapError('INVALID_KEY', 'A key cannot be undefined. Use null.');
  checkOrderable(order, key);
}

/** An omitted weight always passes, so that a comparator of objects need not expect one. */
export function checkWeight(order: Order, weight: unknown): void {
  if (weight !== undefined && weight !== null) checkOrderable(order, weight);
}

/** By default every Date comes before every string, so one that JSON turned into a string would never be due. */
export function checkDateRestored(order: Order, given: unknown, stored: unknown): void {
  if (
    (order.strings || order.reversed) &&
    typeof stored === 'string' &&
    tagOf(given) === 'Date' &&
    new Date(stored).toJSON() === stored
  ) {
    throw new TreapError(
      'UNORDERABLE',
      `JSON turned the Date ${stored} into a string. Use numbers, or save with serialize.`,
    );
  }
}
