import { checkFunction } from './arguments';
import { describe, TreapError, tagOf } from './errors';
import type { Comparator } from './types';

/** The kinds of value that have a natural order, least first. */
enum Kind {
  Null,
  Boolean,
  Number,
  Date,
  String,
  Bytes,
  Array,
}

/** Stops an array that contains itself from overflowing the stack. */
const MAX_ARRAY_NESTING = 100;

function unorderable(value: unknown, expected: string): never {
  throw new TreapError(
    'UNORDERABLE',
    `Cannot order ${describe(value)}. Use ${expected}, or give a comparator that orders it.`,
  );
}

function kindOf(value: unknown): Kind {
  if (typeof value === 'number' ? !Number.isNaN(value) : typeof value === 'bigint') return Kind.Number;
  if (typeof value === 'string') return Kind.String;
  if (value === null) return Kind.Null;
  if (typeof value === 'boolean') return Kind.Boolean;
  if (Array.isArray(value)) return Kind.Array;
  const tag = value instanceof Date ? 'Date' : tagOf(value);
  if (tag === 'Date' && !Number.isNaN((value as Date).getTime())) return Kind.Date;
  if (tag === 'Uint8Array') return Kind.Bytes;
  return unorderable(value, 'null, a boolean, number, bigint, valid Date, string, Uint8Array or array of these');
}

function compareNested(a: unknown, b: unknown, depth: number): number {
  const kind = kindOf(a);
  const byKind = kind - kindOf(b);
  if (byKind !== 0) return byKind;
  if (kind === Kind.Date) return (a as Date).getTime() - (b as Date).getTime();
  if (kind < Kind.Bytes) return (a as number) < (b as number) ? -1 : (a as number) > (b as number) ? 1 : 0;
  if (depth > MAX_ARRAY_NESTING) unorderable(a, `arrays nested at most ${MAX_ARRAY_NESTING} deep`);
  const left = a as ArrayLike<unknown>;
  const right = b as ArrayLike<unknown>;
  for (let i = 0; i < left.length && i < right.length; i++) {
    const result = compareNested(left[i], right[i], depth + 1);
    if (result !== 0) return result;
  }
  return left.length - right.length;
}

function compareKind(kind: Kind, expected: string, a: unknown, b: unknown): number {
  if (a !== null && kindOf(a) !== kind) unorderable(a, expected);
  if (b !== null && kindOf(b) !== kind) unorderable(b, expected);
  return compareNested(a, b, 0);
}

/** What a user's comparator returned for `a` and `b`, as a number. A result that has no sign is refused. */
export function checkSign(result: unknown, a: unknown, b: unknown): number {
  return typeof result === 'number' && !Number.isNaN(result) ? result : signOfOddResult(result, a, b);
}

/**
 * Calls a comparator that may be a user's. The engine inlines a callee only at a call that has seen no other, so hot
 * code makes the call itself and passes the result to `checkSign`.
 */
export const callComparator = <T>(compare: Comparator<T>, a: T, b: T): number => checkSign(compare(a, b), a, b);

function signOfOddResult(result: unknown, a: unknown, b: unknown): number {
  if (typeof result === 'bigint') return Number(result);
  // Subtraction gives NaN for two infinities.
  if (Number.isNaN(result) && a === b) return 0;
  throw new TreapError(
    'INVALID_COMPARATOR',
    `The comparator returned ${describe(result)} for ${describe(a)} and ${describe(b)}. Return a number, as a - b does.`,
  );
}

/** What gives a comparator's results without the cost of calling it. */
export interface Operators {
  /** `<` does for two numbers, and for two strings. */
  readonly numbers: boolean;
  readonly strings: boolean;
  /** `>` does for two numbers. */
  readonly reversed: boolean;
  /** Gives the index of the first least weight, or -1 to leave the search to the comparator. */
  readonly lightest: ((weights: readonly unknown[]) => number) | null;
}

export const operators = /* @__PURE__ */ new WeakMap<Comparator<never>, Partial<Operators>>();

export function withOperators<C extends Comparator<never>>(compare: C, known: Partial<Operators>): C {
  operators.set(compare, known);
  return compare;
}

/**
 * The default order: `null`, booleans, numbers and bigints, Dates, strings, `Uint8Array`s, then arrays of these.
 * Costs the length of the common prefix.
 */
export const compareNatural = /* @__PURE__ */ withOperators(
  // Two different numbers are the common case inside tuples. Ties and NaN take the long way.
  (a: unknown, b: unknown): number =>
    (typeof a === 'number' && typeof b === 'number' && a - b) || compareNested(a, b, 0),
  { numbers: true, strings: true },
);

/** Orders numbers and bigints, with `null` least. O(1). */
export const compareNumbers = /* @__PURE__ */ withOperators(
  (a: number | bigint | null, b: number | bigint | null): number =>
    compareKind(Kind.Number, 'a number or bigint', a, b),
  { numbers: true },
);

/** Orders strings by UTF-16 code unit, as `<` does, with `null` least. Costs the length of the common prefix. */
export const compareStrings = /* @__PURE__ */ withOperators(
  (a: string | null, b: string | null): number => compareKind(Kind.String, 'a string', a, b),
  { strings: true },
);

/** Orders Dates, with `null` least. O(1). */
export function compareDates(a: Date | null, b: Date | null): number {
  return compareKind(Kind.Date, 'a Date', a, b);
}

/** Orders byte arrays as a dictionary would, with `null` least. Costs the length of the common prefix. */
export function compareBytes(a: Uint8Array | null, b: Uint8Array | null): number {
  return compareKind(Kind.Bytes, 'a Uint8Array', a, b);
}

/**
 * Orders values by what `select` gives for them. Costs two selections and one comparison.
 * @example compareBy((task: Task) => task.due)
 */
export function compareBy<T, S>(select: (value: T) => S, compare: Comparator<S> = compareNatural): Comparator<T> {
  checkFunction('select', select);
  checkFunction('compare', compare);
  return (a, b) => callComparator(compare, select(a), select(b));
}

/**
 * Orders arrays by one comparator for each position, and naturally past the last one. A prefix comes before
 * the longer array, and `null` before all. Costs one comparison for each position, up to the first that differs.
 * @example compareTuples(compareStrings, reverse(compareNumbers))
 */
export function compareTuples<T extends readonly unknown[]>(
  ...comparators: { [I in keyof T]: Comparator<T[I]> }
): Comparator<Readonly<T> | null> {
  for (const compare of comparators) checkFunction('compare', compare);
  return (a, b) => {
    if (!Array.isArray(a) || !Array.isArray(b)) return compareKind(Kind.Array, 'an array', a, b);
    for (let i = 0; i < a.length && i < b.length; i++) {
      const result = callComparator(comparators[i] ?? compareNatural, a[i], b[i]);
      if (result !== 0) return result;
    }
    return a.length - b.length;
  };
}

/** The opposite order: descending keys, or a max-heap. Costs one comparison. */
export function reverse<T>(compare: Comparator<T>): Comparator<T> {
  checkFunction('compare', compare);
  const opposite: Comparator<T> = (a, b) => compare(b, a);
  return operators.get(compare)?.numbers ? withOperators(opposite, { reversed: true }) : opposite;
}
