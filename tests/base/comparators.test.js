import { runInNewContext } from 'node:vm';
import {
  compareBy,
  compareBytes,
  compareDates,
  compareNatural,
  compareNumbers,
  compareStrings,
  compareTuples,
  createHandle,
  reverse,
} from 'evertreap';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { naturalValue } from '../support/arbitraries.js';
import { failure, shuffled } from '../support/helpers.js';

const bytes = (...items) => new Uint8Array(items);

test('compareNatural orders the kinds, and each kind within itself', () => {
  const ordered = [
    ...[null, false, true, -Infinity, -1n, 0.5, 2 ** 53, 2n ** 53n + 1n, Infinity, new Date(-1), new Date(5)],
    ...['', '10', '9', 'Z', 'a', bytes(), bytes(2), bytes(2, 0), bytes(10), [], [null], [2], [2, 'a'], [10], [[]]],
  ];
  expect(shuffled(ordered).sort(compareNatural)).toEqual(ordered);
  const h = createHandle({ runLength: 3 });
  expect([...h.keys(shuffled(ordered).reduce((root, key) => h.insert(root, key, 0), null))]).toEqual(ordered);
});

test('compareNatural is a total order', () => {
  const sign = (a, b) => Math.sign(compareNatural(a, b)) + 0;
  fc.assert(
    fc.property(naturalValue, naturalValue, naturalValue, (a, b, c) => {
      expect(sign(a, structuredClone(a))).toBe(0);
      expect(sign(a, b) + sign(b, a)).toBe(0);
      if (sign(a, b) <= 0 && sign(b, c) <= 0) expect(sign(a, c)).toBeLessThanOrEqual(0);
    }),
    { numRuns: 2000 },
  );
});

test('values from another realm are ordered too', () => {
  const [date, array] = runInNewContext('[new Date(3), new Uint8Array([1])]');
  expect([compareDates(date, new Date(3)), compareBytes(array, bytes(1))]).toEqual([0, 0]);
});

test.each([
  [compareNumbers, 2, 10n, '3'],
  [compareStrings, 'B', 'a', 3],
  [compareDates, new Date(1), new Date(2), 3],
  [compareBytes, bytes(1), bytes(1, 0), [1]],
  [compareTuples(compareStrings, reverse(compareNumbers)), ['a', 9], ['a', 2], 'a'],
  [compareTuples(compareStrings), ['a'], ['a', 2], [3]],
])('comparator %# puts null least and refuses other types', (compare, low, high, foreign) => {
  expect([high, null, low].sort(compare)).toEqual([null, low, high]);
  expect(failure(() => compare(low, foreign)).code).toBe('UNORDERABLE');
});

test('compareBy orders by a selection', () => {
  expect(['ccc', 'a', 'bb'].sort(compareBy((text) => text.length, reverse(compareNumbers)))).toEqual([
    'ccc',
    'bb',
    'a',
  ]);
});
