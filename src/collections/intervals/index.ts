/**
 * An interval's key is `[start, end, arrival]` and its weight is its end, latest first. Each subtree then knows how
 * far its intervals reach, and a query skips the subtrees which end too early.
 */

import { checkFields, checkFunction } from '../../base/arguments';
import { callComparator, compareNatural } from '../../base/comparators';
import { describe, TreapError } from '../../base/errors';
import { demand } from '../../base/formats';
import { mapLazily, Sequence } from '../../base/sequence';
import type { Comparator, Range, Treap } from '../../base/types';
import * as map from '../../handle/functions';
import { compare, createOrder } from '../../tree/order';
import { treeOf } from '../../tree/root';
import { ROOT_OPTIONS, verifyArrivalKeys } from '../arrival-keys';
import { type Interval, Query } from './query';

type ArrivalKey<P> = readonly [start: P, end: P, arrival: number];

/** One version of a set of intervals: plain data, and `null` when empty. */
export type Intervals<P = number, V = unknown> = Treap<ArrivalKey<P>, V, P>;

export type { Interval };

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
  /** Throws an error that names the first damage, or an order other than this one. Safe on any input. O(n). */
  readonly verify: (root: Intervals<P, V>) => void;
}

/** Makes the stateless functions of a set of half-open intervals over any ordered type. O(1). */
export function createIntervals<P = number, V = unknown>(options: IntervalsOptions<P, V> = {}): IntervalsHandle<P, V> {
  const { comparePoints = compareNatural, sameValue = Object.is } = checkFields('options', options, [
    'comparePoints',
    'sameValue',
  ]);
  const points = createOrder(checkFunction('comparePoints', comparePoints));
  checkFunction('sameValue', sameValue);

  const rootOptions = {
    compareKeys: (a: ArrivalKey<P>, b: ArrivalKey<P>) =>
      compare(points, a[0], b[0]) || compare(points, a[1], b[1]) || compareNatural(a[2], b[2]),
    compareWeights: (a: P, b: P) => compare(points, b, a),
  };
  const rules = map.rulesOf(rootOptions);

  function checkInterval(start: P, end: P): void {
    if (start !== undefined && end !== undefined && callComparator(comparePoints, start, end) < 0) return;
    throw new TreapError(
      'INVALID_INTERVAL',
      `[${describe(start)}, ${describe(end)}) is empty. Give an end after the start, and of the same type.`,
    );
  }

  function coinciding(start: P, end: P): Range<ArrivalKey<P>> {
    checkInterval(start, end);
    return { gte: [start, end, 0], lt: [start, end, Infinity] };
  }

  function query(root: Intervals<P, V>, from: P, to?: P): IterableIterator<Interval<P, V>> {
    const top = treeOf(root);
    return new Sequence(() => new Query(points, top, from, to));
  }

  const handle: IntervalsHandle<P, V> = {
    size: (root) => map.size(rules, root),
    add(root, start, end, value) {
      checkInterval(start, end);
      const last = map.lower(rules, root, [start, end, Infinity])?.key;
      const follows = last !== undefined && rules.keys.comparator(last, [start, end, 0]) >= 0;
      return map.insert<ArrivalKey<P>, V, P>(rules, root, [start, end, follows ? last[2] + 1 : 0], value, end);
    },
    remove(root, start, end, value) {
      for (const entry of map.entries<ArrivalKey<P>, V, P>(rules, root, coinciding(start, end))) {
        if (sameValue(entry.value, value)) return map.remove(rules, root, entry.key);
      }
      return root;
    },
    overlapping(root, start, end) {
      checkInterval(start, end);
      return query(root, start, end);
    },
    containing(root, point) {
      // This lets the comparator refuse the point, even when there are no intervals.
      callComparator(comparePoints, point, point);
      return query(root, point);
    },
    entries: (root) => mapLazily(map.entries(rules, root), ({ key, value }) => ({ start: key[0], end: key[1], value })),
    verify(root) {
      verifyArrivalKeys(rules, root, 'intervals', 3);
      map.forEach(rules, root, (_, [start, end], weight) => {
        const isSound = callComparator(comparePoints, start, end) < 0 && compare(points, end, weight) === 0;
        if (!isSound) demand(false, 'intervals', `[${describe(start)}, ${describe(end)}) is empty or mismarked`);
      });
    },
  };
  return Object.freeze({ ...handle, [ROOT_OPTIONS]: rootOptions });
}
