/**
 * Sums of floats without rounding, after Shewchuk. A rounded sum depends on the shape of the tree, and so on the
 * edits that led to it. An exact one, rounded once at the end, depends only on the numbers.
 */
import { refuse } from '../../../base/arguments';

/** One number, or several that do not overlap in their bits, the smallest first, and that add up to the sum. */
type ExactSum = number | readonly number[];

export type Sum = ExactSum | bigint;

/** What rounding took from `sum`, which is `a + b`. */
function errorOf(a: number, b: number, sum: number): number {
  const ofB = sum - a;
  return a - (sum - ofB) + (b - ofB);
}

/** Adds a number to `parts`, in place. An infinity swallows the rest. */
function grow(parts: number[], added: number): void {
  let kept = 0;
  for (let i = 0; i < parts.length; i++) {
    const sum = added + parts[i];
    const error = errorOf(added, parts[i], sum);
    if (error !== 0) parts[kept++] = error;
    added = sum;
  }
  if (!Number.isFinite(added)) kept = 0;
  parts[kept++] = added;
  while (parts.length > kept) parts.pop();
}

function addExactly(a: ExactSum, b: ExactSum): ExactSum {
  if (typeof a === 'number' && typeof b === 'number') {
    const sum = a + b;
    const error = errorOf(a, b, sum);
    return error === 0 || !Number.isFinite(sum) ? sum : [error, sum];
  }
  const parts = typeof a === 'number' ? [a] : a.slice();
  if (typeof b === 'number') grow(parts, b);
  else for (let i = 0; i < b.length; i++) grow(parts, b[i]);
  return parts.length === 1 ? parts[0] : parts;
}

/** The float nearest to a sum. */
function rounded(parts: ExactSum): number {
  if (typeof parts === 'number') return parts + 0;
  let next = parts.length - 1;
  let sum = parts[next--];
  let error = 0;
  for (; next >= 0 && error === 0; next--) {
    error = errorOf(sum, parts[next], sum + parts[next]);
    sum += parts[next];
  }
  // An error of exactly half a unit was rounded to even, but the smaller parts may tip it the other way.
  const tips = next >= 0 && Math.sign(error) === Math.sign(parts[next]) && sum + 2 * error - sum === 2 * error;
  return tips ? sum + 2 * error : sum;
}

export function checkAddend(name: string, amount: unknown): number | bigint {
  if (typeof amount === 'number' || typeof amount === 'bigint') return amount;
  return refuse(name, 'a number or a bigint, unless `combine` is given', amount);
}

export function add(a: Sum, b: Sum): Sum {
  if (typeof a !== 'bigint' && typeof b !== 'bigint') return addExactly(a, b);
  if (typeof a === 'bigint' && typeof b === 'bigint') return a + b;
  // A number that is 0, as in `cents ?? 0` or the default `empty`, is nothing of either type.
  if (a === 0 || b === 0) return a === 0 ? b : a;
  return refuse('A sum', 'of numbers alone or of bigints alone', typeof a === 'bigint' ? b : a);
}

export function totalOfSum(start: Sum, sum: Sum): number | bigint {
  const total = add(start, sum);
  return typeof total === 'bigint' ? total : rounded(total);
}
