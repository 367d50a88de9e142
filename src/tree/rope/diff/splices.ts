/** What two ropes share is skipped, and what lies between is compared value by value. */
import { type Kind, type Rope, sizeOf, type Values } from '../node';
import { align } from './align';
import { type Gap, gapsAround, type Sides } from './gap';
import { findShared } from './shared';
import { slideForward } from './slide';

/** One edit: at `at`, `deleted` values give way to `inserted`. */
export interface Splice<V> {
  readonly at: number;
  readonly deleted: number;
  readonly inserted: V;
}

const itself = <T>(value: T): T => value;

function alignItems(a: Values, b: Values, equals = Object.is, keyOf = itself<unknown>): Gap[] {
  const numbers = new Map<unknown, number>();
  return align(a, b, equals, (item) => {
    const key = keyOf(item);
    return numbers.get(key) ?? numbers.set(key, numbers.size).size - 1;
  });
}

/**
 * Splices that, applied in order, turn one array into another. `keyOf` helps to find long common stretches, and should
 * give equal items one key. About O(n).
 */
export function diffArrays<T>(
  before: readonly T[],
  after: readonly T[],
  equals: (first: T, second: T) => boolean = Object.is,
  keyOf: (item: T) => unknown = itself,
): Splice<T[]>[] {
  const gaps = alignItems(before, after, equals as Sides['equals'], keyOf as (item: unknown) => unknown);
  return gaps.map(([aFrom, aTo, bFrom, bTo]) => ({
    at: bFrom,
    deleted: aTo - aFrom,
    inserted: after.slice(bFrom, bTo),
  }));
}

/** Where two ropes differ. `alignValues` compares one stretch of each. */
export function findGaps<V extends Values>(
  kind: Kind<V>,
  before: Rope<V>,
  after: Rope<V>,
  alignValues: (a: V, b: V) => Gap[],
): Gap[] {
  const gaps: Gap[] = [];
  for (const [x, aTo, y, bTo] of gapsAround(findShared(before, after), [0, sizeOf(before), 0, sizeOf(after)]))
    for (const gap of alignValues(kind.read(before, x, aTo), kind.read(after, y, bTo)))
      gaps.push(x + y === 0 ? gap : [x + gap[0], x + gap[1], y + gap[2], y + gap[3]]);
  return slideForward(before, after, gaps);
}

/** Splices that, applied in order, turn `before` into `after`. */
export function* diffRopes<V extends Values>(
  kind: Kind<V>,
  before: Rope<V>,
  after: Rope<V>,
  gaps = findGaps(kind, before, after, alignItems),
): Generator<Splice<V>> {
  for (const gap of gaps) {
    const inserted = kind.read(after, gap[2], gap[3]);
    yield { at: gap[2], deleted: gap[1] - gap[0], inserted: kind.slice(inserted, 0, inserted.length) };
  }
}
