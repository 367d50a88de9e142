/**
 * The rows from `min` to `max`. These speak of values, whichever way the view runs, so the rows need not be side by
 * side: each part of a tuple may have its own direction, and its own missing values to leave out. A bound is taken
 * one part at a time. The rows beyond that part are in, and those that tie with it go on to the next part.
 */
import { checkFields, refuse } from '../../../base/arguments';
import { describe, tagOf } from '../../../base/errors';
import type { Tree } from '../../../tree/node';
import type { Span } from '../../../tree/read/range';
import type { Row } from '../indexes/rows';
import { trySign } from '../order/collators';
import { normalizeKey, type Sorting } from '../order/sort-keys';
import { signOfPart, type Tuple } from '../order/tuples';
import type { MinMax } from '../types';
import { edgeOf, intersect, rowAt, tiesOf, wholeOf, withPrefix } from './spans';

/** Each bound as its parts, up to the first that is missing. A single value is one part. */
export type Bounds = Readonly<Record<'min' | 'max', Tuple>>;

const partsOf = (key: unknown): Tuple => (Array.isArray(key) ? key : [key]);

const startingWith = (key: unknown, parts: Tuple): unknown => (Array.isArray(key) ? withPrefix(key, parts) : parts[0]);

export function boundsOf({ isNatural }: Sorting, given: MinMax<unknown>): Bounds {
  function presentParts(name: string, bound: unknown): Tuple {
    const parts = partsOf(normalizeKey(name, bound, isNatural));
    return parts.includes(null) ? parts.slice(0, parts.indexOf(null)) : parts;
  }
  const { min, max } = checkFields('A range', given, ['min', 'max']);
  return { min: presentParts('min', min), max: presentParts('max', max) };
}

/** A span without the rows that lack a part. They are at its end, or at its start in a Handle's order. */
function withPart(tree: Tree, span: Span, index: number): Span {
  const has = ({ sortKey }: Row): boolean => partsOf(sortKey)[index] !== null;
  if (span.from === span.to) return span;
  return has(rowAt(tree, span.from))
    ? { from: span.from, to: edgeOf(tree, span, has) }
    : { from: edgeOf(tree, span, (row) => !has(row)), to: span.to };
}

/** A lesser and a greater value of the same type, on which every order of amounts, times or texts agrees. */
function risingPairLike(part: unknown): Tuple | undefined {
  if (typeof part === 'number') return [0.5, 1e9];
  if (typeof part === 'bigint') return [BigInt(1), BigInt(1e9)];
  if (typeof part === 'string') return ['2000-01-01', '2001-01-01'];
  return part instanceof Date ? [new Date(0), new Date(1e12)] : undefined;
}

/** 1 if the view rises in the last of `parts`, and -1 if it falls, by its `direction` or by a reversed comparator. */
function slopeOf({ compare, signs }: Sorting, sample: unknown, parts: Tuple): number {
  const last = parts.length - 1;
  const pair = risingPairLike(parts[last])?.map((part) => startingWith(sample, [...parts.slice(0, last), part]));
  return (pair && trySign(compare, pair[1], pair[0])) || signOfPart(signs, last);
}

/** The rows that are at least (`side` 1) or at most (-1) a bound. */
function spansBeyond(sorting: Sorting, tree: Tree, span: Span, bound: Tuple, side: number): Span[] {
  const spans: Span[] = [];
  let tied = span;
  for (let i = 0; i < bound.length; i++) {
    const present = withPart(tree, tied, i);
    if (present.from === present.to) return spans.sort((a, b) => a.from - b.from);
    const parts = bound.slice(0, i + 1);
    tied = tiesOf(tree, present, ({ sortKey }) => sorting.compare(sortKey, startingWith(sortKey, parts)));
    const isAfter = slopeOf(sorting, rowAt(tree, present.from).sortKey, parts) === side;
    spans.push(isAfter ? { from: tied.to, to: present.to } : { from: present.from, to: tied.from });
  }
  return [...spans, tied].sort((a, b) => a.from - b.from);
}

export function spansBetween(sorting: Sorting, tree: Tree, span: Span, { min, max }: Bounds): Span[] {
  const present = withPart(tree, span, 0);
  return intersect(spansBeyond(sorting, tree, present, min, 1), spansBeyond(sorting, tree, present, max, -1));
}

const typeOf = (part: unknown): string => (typeof part === 'bigint' ? 'Number' : tagOf(part));

/**
 * Refuses a bound such as the text `'10'` among numbers, or a Date among the strings that JSON made of Dates. An
 * order that goes by type first would give every row or none.
 */
export function checkBounds({ goesByType }: Sorting, sorted: Tree, bounds: Bounds): void {
  const { from, to } = withPart(sorted, wholeOf(sorted), 0);
  if (from === to) return;
  const [first, last] = [from, to - 1].map((index) => partsOf(rowAt(sorted, index).sortKey));
  for (const [name, bound] of Object.entries(bounds)) {
    bound.forEach((part, i) => {
      const type = typeOf(first[i] ?? part);
      const types = [typeOf(first[i]), typeOf(last[i])];
      if (types.includes('Date') && types.includes('String') && goesByType())
        refuse('The sort keys of a range', 'all Dates or all strings (JSON turns a Date into a string)', [
          first[i],
          last[i],
        ]);
      if (type !== typeOf(part) && type === types[1] && goesByType())
        refuse(name, `of the same type as the sort keys, such as ${describe(first[i])}`, part);
    });
  }
}
