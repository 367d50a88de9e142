/**
 * An interval's key is `[start, end, arrival]` and its weight is its end, latest first. Each subtree then knows how
 * far its intervals reach, and a query is a range scan that skips the subtrees which end too early.
 */
import { checkFields, checkFunction } from '../../base/arguments';
import { callComparator, compareNatural } from '../../base/comparators';
import { describe, TreapError } from '../../base/errors';
import { mapLazily } from '../../base/sequence';
import type { Comparator, Range, Treap } from '../../base/types';
import { createHandle } from '../../handle/create';

type Slot<P> = readonly [start: P, end: P, arrival: number];

/** One version of a set of intervals: plain data, and `null` when empty. */
export type Intervals<P = number, V = unknown> = Treap<Slot<P>, V, P>;

/** The points from `start` up to, and without, `end`. */
export interface Interval<P, V> {
  readonly start: P;
  readonly end: P;
  readonly value: V;
}

export interface IntervalsOptions<P, V> {
  /** The order of starts and ends. Default: `compareNatural`. */
  readonly comparePoints?: Comparator<P> | undefined;
  /** How `remove` recognises a value. Default: `Object.is`. */
  readonly sameValue?: ((a: V, b: V) => boolean) | undefined;
}

/** The functions of a set of intervals. Results come lazily, by start, then end, then arrival. */
export interface IntervalsHandle<P, V> {
  /** The number of intervals. O(1). */
  readonly size: (root: Intervals<P, V>) => number;
  /** Adds an interval, even if it coincides with others. O(log n). */
  readonly add: (root: Intervals<P, V>, start: P, end: P, value: V) => Intervals<P, V>;
  /** Removes the first interval with these ends and this value. O(log n), plus one step for each that coincides. */
  readonly remove: (root: Intervals<P, V>, start: P, end: P, value: V) => Intervals<P, V>;
  /** The k intervals that share a point with `[start, end)`. O((k + 1) log n). */
  readonly overlapping: (root: Intervals<P, V>, start: P, end: P) => IterableIterator<Interval<P, V>>;
  /** The k intervals that hold `point`. O((k + 1) log n). */
  readonly containing: (root: Intervals<P, V>, point: P) => IterableIterator<Interval<P, V>>;
  /** Every interval. O(n). */
  readonly entries: (root: Intervals<P, V>) => IterableIterator<Interval<P, V>>;
}

/** A bound that lies just past a point. It lets a query skip, in bulk, the intervals that end exactly there. */
class Past<P> {
  readonly point: P;

  constructor(point: P) {
    this.point = point;
  }
}

/** Makes the stateless functions of a set of half-open intervals over any ordered type. O(1). */
export function createIntervals<P = number, V = unknown>(options: IntervalsOptions<P, V> = {}): IntervalsHandle<P, V> {
  type Bound = P | Past<P>;
  const { comparePoints = compareNatural, sameValue = Object.is } = checkFields('options', options, [
    'comparePoints',
    'sameValue',
  ]);
  checkFunction('comparePoints', comparePoints);
  checkFunction('sameValue', sameValue);

  function compare(a: Bound, b: Bound): number {
    if (a instanceof Past) return b instanceof Past ? compare(a.point, b.point) : compare(a.point, b) || 1;
    return b instanceof Past ? compare(a, b.point) || -1 : callComparator(comparePoints, a, b);
  }
  const tree = createHandle<Slot<Bound>, V, Bound>({
    compareKeys: (a, b) => compare(a[0], b[0]) || compare(a[1], b[1]) || compareNatural(a[2], b[2]),
    compareWeights: (a, b) => compare(b, a),
  });

  function checkInterval(start: P, end: P): void {
    if (start !== undefined && end !== undefined && compare(start, end) < 0) return;
    throw new TreapError(
      'INVALID_INTERVAL',
      `[${describe(start)}, ${describe(end)}) is empty. Give an end after the start, and of the same type.`,
    );
  }

  function coinciding(start: P, end: P): Range<Slot<P>> {
    checkInterval(start, end);
    return { gte: [start, end, 0], lt: [start, end, Infinity] };
  }

  function scan(root: Intervals<P, V>, startsBefore?: Bound, endsAfter?: P): IterableIterator<Interval<P, V>> {
    const bounds =
      startsBefore === undefined
        ? {}
        : { lt: [startsBefore, startsBefore, 0] as const, maxWeight: new Past(endsAfter as P) };
    return mapLazily(tree.entries(root, bounds), ({ key, value }) => ({ start: key[0] as P, end: key[1] as P, value }));
  }

  const handle: IntervalsHandle<P, V> = {
    size: tree.size,
    add(root, start, end, value) {
      checkInterval(start, end);
      const last = tree.lower(root, [start, end, Infinity])?.key;
      const follows = last !== undefined && tree.compareKeys(last, [start, end, 0]) >= 0;
      return tree.insert(root, [start, end, follows ? last[2] + 1 : 0], value, end) as Intervals<P, V>;
    },
    remove(root, start, end, value) {
      for (const entry of tree.entries(root, coinciding(start, end))) {
        if (sameValue(entry.value, value)) return tree.delete(root, entry.key) as Intervals<P, V>;
      }
      return root;
    },
    overlapping(root, start, end) {
      checkInterval(start, end);
      return scan(root, end, start);
    },
    containing: (root, point) => scan(root, new Past(point), point),
    entries: (root) => scan(root),
  };
  return Object.freeze(handle);
}
