import { deepStrictEqual as same } from 'node:assert';
import { createIntervals } from 'evertreap/intervals';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { counting, deepFreeze, failure, range, throughJson } from '../support/helpers.js';

const t = createIntervals();
const values = (intervals) => Array.from(intervals, ({ value }) => value);

test('matches brute force', () => {
  const span = fc.tuple(fc.nat(12), fc.constantFrom(1, 1, 2, 9)).map(([start, length]) => [start, start + length]);
  const script = fc.array(fc.tuple(fc.nat(3), span, fc.nat(1), span), { maxLength: 150, size: 'max' });
  fc.assert(
    fc.property(script, fc.constantFrom(deepFreeze, throughJson), (actions, keep) => {
      const versions = [[null, [], [0, 1]]];
      for (const [adds, [start, end], value, query] of actions) {
        const [before, listBefore] = versions.at(-1);
        const match = listBefore.find((item) => item.start === start && item.end === end && item.value === value);
        const list = adds ? [...listBefore, { start, end, value }] : listBefore.filter((item) => item !== match);
        const root = (adds ? t.add : t.remove)(before, start, end, value);
        same(root === before, list.length === listBefore.length);
        versions.push([keep(root), list.sort((a, b) => a.start - b.start || a.end - b.end), query]);
      }
      for (const [root, list, [from, to]] of versions) {
        const overlapping = (start, end) => list.filter((item) => item.start < end && item.end > start);
        same([t.size(root), [...t.entries(root)]], [list.length, list]);
        same([...t.overlapping(root, from, to)], overlapping(from, to));
        same([...t.containing(root, from)], overlapping(from, from + 1));
      }
    }),
  );
});

test('intervals that only touch do not overlap', () => {
  expect(values(t.overlapping(t.add(t.add(null, 1, 4, 'a'), 5, 7, 'b'), 4, 5))).toEqual([]);
});

test('removing one of three that coincide leaves the others', () => {
  const root = ['A', 'B', 'C'].reduce((result, value) => t.add(result, 2, 5, value), null);
  expect(values(t.overlapping(t.remove(root, 2, 5, 'A'), 2, 5))).toEqual(['B', 'C']);
});

test('points may be of any ordered type', () => {
  expect(values(t.containing(t.add(null, 'a', 'n', 'first half'), 'moon'))).toEqual(['first half']);
  expect(values(t.containing(t.add(null, new Date(1), new Date(3), 'x'), new Date(1)))).toEqual(['x']);
  expect(values(t.containing(t.add(null, -Infinity, Infinity, 'all'), 0))).toEqual(['all']);
});

test('a query skips, in bulk, the intervals that end at or before it', () => {
  const comparePoints = counting();
  const counted = createIntervals({ comparePoints });
  const ended = range(20_000).reduce((root, i) => counted.add(root, i, i % 2 ? i + 1 : 20_000, i), null);
  const root = counted.add(ended, 77, 30_000, 'long');
  comparePoints.calls = 0;
  expect(values(counted.overlapping(root, 20_000, 20_001))).toEqual(['long']);
  expect(comparePoints.calls).toBeLessThan(200);
});

test('refuses an empty interval and an unorderable point', () => {
  expect(failure(() => t.add(null, 2, 2, 'x')).code).toBe('INVALID_INTERVAL');
  expect(failure(() => t.overlapping(null, 3, 2)).code).toBe('INVALID_INTERVAL');
  expect(failure(() => t.add(null, NaN, 2, 'x')).code).toBe('UNORDERABLE');
  expect(failure(() => t.containing(null, undefined)).code).toBe('UNORDERABLE');
});
