import { compareBy, compareNumbers, createHandle, reverse } from 'evertreap';
import { describe, expect, test } from 'vitest';
import { counting, newObjects, range, shuffled } from '../support/helpers.js';

const h = createHandle();
const keysOf = (entries) => [...entries].map((entry) => entry.key);
const weighted = (weights) => h.from(Object.entries(weights).map(([key, weight]) => [key, null, weight]));

function drain(handle, root) {
  const [entry, rest] = handle.pop(root);
  return entry === undefined ? [] : [entry.key, ...drain(handle, rest)];
}

test('the boxers', () => {
  let root = h.insert(null, 'Cassius', 'Clay', 210);
  root = h.insert(root, 'Joe', 'Frazier', 215);
  root = h.insert(root, 'Marcel', 'Cerdan', 154);
  root = h.insert(root, 'Jake', 'LaMotta', 160);
  const marcel = { key: 'Marcel', value: 'Cerdan', weight: 154 };
  expect(h.get(root, 'Cassius')).toBe('Clay');
  expect(h.peek(root)).toEqual(marcel);
  const [popped, rest] = h.pop(root);
  expect([popped, h.has(rest, 'Marcel'), h.has(root, 'Marcel')]).toEqual([marcel, false, true]);
  const heavier = h.setWeight(root, 'Jake', 205);
  expect(keysOf(h.byWeight(heavier))).toEqual(['Marcel', 'Jake', 'Cassius', 'Joe']);
  expect([...h.keys(heavier)]).toEqual(['Cassius', 'Jake', 'Joe', 'Marcel']);
});

describe('faults met in other libraries', () => {
  test('raising the least weight reorders the pops', () => {
    expect(drain(h, h.setWeight(weighted({ b: 1, a: 3, c: 2 }), 'b', 9))).toEqual(['c', 'a', 'b']);
  });

  test.each([(a, b) => a - b, (a, b) => (a - b) / 1000, (a, b) => BigInt(a - b)])(
    'only the sign of %s counts',
    (compareKeys) => {
      const { insert, size, get } = createHandle({ compareKeys });
      const root = [10, 20, 35].reduce((tree, key) => insert(tree, key, -key), null);
      expect([size(root), get(root, 10), get(root, 20), get(root, 35)]).toEqual([3, -10, -20, -35]);
    },
  );

  test('strings that look like numbers sort as strings', () => {
    for (const order of ['012', '021', '102', '120', '201', '210']) {
      const root = [...order].reduce((tree, i) => h.insert(tree, ['24x', '3', '10'][i], i), null);
      expect([...h.keys(root)]).toEqual(['10', '24x', '3']);
    }
  });

  test('iterating twice gives the same entries', () => {
    const root = weighted({ a: 10, b: 5, c: 15, d: 3 });
    const lightestFirst = h.byWeight(root);
    for (const entries of [lightestFirst, lightestFirst, h.byWeight(root)]) {
      expect([...entries].map((entry) => entry.weight)).toEqual([3, 5, 10, 15]);
    }
  });

  test('a loop goes on from a direct call of next', () => {
    const keys = h.keys(weighted({ a: 1, b: 1, c: 1 }));
    expect([keys.next().value, [...keys], keys.next().done]).toEqual(['a', ['b', 'c'], true]);
  });

  test('a filter that keeps everything gives the same root', () => {
    const root = h.from([20, 30, 40, 50].map((key) => [key, key]));
    expect(h.filter(root, (entry) => entry.key > 15)).toBe(root);
  });

  test('one edit among 200,000 takes few comparisons and few new objects', () => {
    const compareKeys = counting();
    const handle = createHandle({ compareKeys });
    const root = shuffled(range(200_000)).reduce((tree, key) => handle.insert(tree, key, key), null);
    compareKeys.calls = 0;
    const edited = handle.update(root, 123_456, (value) => -value);
    expect(compareKeys.calls).toBeLessThan(50);
    expect(newObjects(root, edited)).toBeLessThan(50);
  });
});

describe('rules that hold everywhere', () => {
  test('a Handle is frozen', () => expect(Object.isFrozen(h)).toBe(true));

  test('the same calls give deep-equal roots, for opaque keys too', () => {
    const build = () => {
      const handle = createHandle({ compareKeys: compareBy((key) => key.id) });
      return shuffled(range(3000)).reduce((tree, id) => handle.insert(tree, { id }, id, id % 5), null);
    };
    expect(build()).toStrictEqual(build());
  });

  test('sameness is Object.is', () => {
    const root = h.insert(null, 'a', NaN, 0);
    expect(h.upsert(root, 'a', NaN, 0)).toBe(root);
    expect(h.getEntry(h.setWeight(root, 'a', -0), 'a').weight).toBe(-0);
    expect(h.get(h.upsert(h.upsert(root, 'a', 0), 'a', -0), 'a')).toBe(-0);
  });

  test('undefined is a value like any other', () => {
    const root = h.insert(null, 'a', undefined);
    expect([h.has(root, 'a'), h.getEntry(root, 'a')]).toStrictEqual([
      true,
      { key: 'a', value: undefined, weight: null },
    ]);
  });

  test('of two equal keys, the one already there stays', () => {
    const { from, upsert, union, entries } = createHandle({ compareKeys: compareBy((key) => key.toLowerCase()) });
    const small = from([['a', 1]]);
    const large = from([
      ['A', 2],
      ['b', 3],
    ]);
    for (const root of [upsert(small, 'A', 2), union(small, large)]) {
      expect(entries(root).next().value).toMatchObject({ key: 'a', value: 2 });
    }
    expect(entries(union(large, small)).next().value).toMatchObject({ key: 'A', value: 1 });
  });

  test('reverse gives descending keys and a max-heap, with ties still in key order', () => {
    const handle = createHandle({ compareKeys: reverse(compareNumbers), compareWeights: reverse(compareNumbers) });
    const root = handle.from([
      [1, '', 5],
      [2, '', 9],
      [3, '', 5],
      [4, ''],
    ]);
    expect([...handle.keys(root)]).toEqual([4, 3, 2, 1]);
    expect(drain(handle, root)).toEqual([2, 3, 1, 4]);
  });

  test('a comparator that never says 0 works on primitives, and is refused for objects', () => {
    const loose = createHandle({ compareKeys: (a, b) => (a > b ? 1 : -1) });
    expect([
      ...loose.values(
        loose.upsert(
          loose.from([
            [1, 'a'],
            [2, 'b'],
          ]),
          1,
          'c',
        ),
      ),
    ]).toEqual(['c', 'b']);
    expect(() => loose.insert(null, new Date(0), 'x')).toThrow(/Return 0 for a tie/);
  });

  test.each([
    ['identical', () => 1],
    ['equal', () => [1]],
  ])('equals asks once about each pair of values under %s keys', (_, key) => {
    const handle = createHandle();
    for (const verdict of [true, false]) {
      const sameValue = counting(() => verdict);
      expect(handle.equals(handle.insert(null, key(), 'a'), handle.insert(null, key(), 'b'), sameValue)).toBe(verdict);
      expect(sameValue.calls).toBe(1);
    }
  });

  test('infinite weights tie under subtraction', () => {
    const handle = createHandle({ compareWeights: (a, b) => a - b });
    expect(
      drain(
        handle,
        handle.from([
          ['b', 0, Infinity],
          ['a', 0, Infinity],
          ['c', 0, 1],
        ]),
      ),
    ).toEqual(['c', 'a', 'b']);
  });

  test('from takes a Map, a generator of entries and another root’s entries', () => {
    const root = h.from(
      new Map([
        ['b', 2],
        ['a', 1],
      ]),
    );
    expect([...h.values(h.from(h.entries(root)))]).toEqual([1, 2]);
    expect(h.from([])).toBe(null);
  });
});
