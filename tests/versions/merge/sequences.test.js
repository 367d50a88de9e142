import { createHandle, reconcile } from 'evertreap';
import * as list from 'evertreap/list';
import { createMerge } from 'evertreap/merge';
import { createTreapAdapter } from 'evertreap/redux';
import * as text from 'evertreap/text';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { range, throughJson } from '../../support/helpers.js';

const merge = createMerge();

describe('texts', () => {
  test.each([
    ['both insertions stay', 'a c', 'a b c', 'a c d', 'a b c d'],
    ['theirs comes first at one offset', 'ab', 'aMb', 'aTb', 'aTMb'],
    ['one insertion counts once', 'a.c', 'aXc!', '?aXc', '?aXc!'],
    ['deletions overlap', 'abcdef', 'adef', 'abf', 'af'],
    ['an insertion outlives the text around it', 'abcd', 'abXcd', 'ad', 'aXd'],
    ['a word stays before a replaced one', 'cat', 'big cat', 'dox', 'big dox'],
    ['one deletion in a run counts once', 'x aaa y', 'X aa y', 'x aa Y', 'X aa Y'],
    ['an emptied text is null', 'abc', '', 'abcd', 'd'],
    ['both start from nothing', '', 'M', 'T', 'TM'],
    ['pairs stay whole', '😀', '😁', '😂', '😂😁'],
    ['CRLFs stay whole', 'a\nb', 'a\r\nb', 'aX\nb', 'aX\r\nb'],
  ])('%s', (_, base, mine, theirs, expected) => {
    expect(text.read(merge(...[base, mine, theirs].map(text.from)))).toBe(expected);
  });
});

const row = (id, fields) => ({ id, ...fields });
const [a, b, c] = ['a', 'b', 'c'].map((id) => row(id));

describe.each([
  ['arrays', (...sides) => merge(...sides)],
  ['restored arrays', (...sides) => merge(...throughJson(sides))],
  ['lists', (...sides) => list.toArray(merge(...sides.map((side) => list.from(side))))],
])('%s', (_, mergeItems) => {
  test.each([
    ['both push', [1], [1, 2], [1, 3], [1, 3, 2]],
    ['one push counts once', ['x'], ['x', 'y', 'z'], ['x', 'y'], ['x', 'y', 'z']],
    ['both remove', [1, 2, 3], [2, 3], [1, 2], [2]],
    ['a moved item keeps their edit', [a, b, c], [b, c, a], [row('a', { n: 1 }), b, c], [b, c, row('a', { n: 1 })]],
    ['an item that both moved is where I put it', [a, b, c], [b, c, a], [b, a, c], [b, c, a]],
    ['a moved item that they removed goes', [a, b, c], [b, c, a], [b, c], [b, c]],
    ['an item that they removed and I edited stays', [a, b], [row('a', { n: 1 }), b], [b], [row('a', { n: 1 }), b]],
    ['both add one id', [a], [row('b', { x: 1 }), a], [a, row('b', { y: 1 })], [a, row('b', { x: 1, y: 1 })]],
    ['different items replace one', [a], [b], [c], [c, b]],
    ['ids repeat', [a, row('a', { n: 1 })], [row('a', { n: 1 })], [a, row('a', { n: 1 }), b], [row('a', { n: 1 }), b]],
    ['two orders of ids', ['a', 'b', 'c'], ['b', 'c', 'a'], ['b', 'a', 'c'], ['b', 'c', 'a']],
    ['a point, on two axes', [0, 0], [0, 5], [5, 0], [5, 5]],
    ['a point, on one axis', [1, 2], [5, 2], [7, 2], [5, 2]],
    ['a point that seems shifted', [1, 2], [2, 3], [1, 9], [2, 3]],
    ['a row of cells', ['', '', '', '', ''], ['x', '', '', '', ''], ['', '', '', '', 'o'], ['x', '', '', '', 'o']],
    [
      'a grid',
      [
        [0, 0],
        [0, 0],
      ],
      [
        [1, 0],
        [0, 0],
      ],
      [
        [0, 2],
        [0, 3],
      ],
      [
        [1, 2],
        [0, 3],
      ],
    ],
    ['one of two tags is swapped for another', ['a', 'b'], ['b', 'c'], ['a', 'd'], ['d', 'c']],
    [
      'an edit follows an item without an id that shifted',
      [{ t: 'a' }, { t: 'b' }],
      [{ t: 'b' }, { t: 'c' }],
      [{ t: 'a' }, { t: 'b', done: true }],
      [{ t: 'b', done: true }, { t: 'c' }],
    ],
    ['a window that slides', ['a', 'b', 'c'], ['b', 'c', 'm'], ['b', 'c', 't'], ['b', 'c', 't', 'm']],
    [
      'both edit an item without an id',
      [{ t: 'x', n: 0, m: 0 }],
      [{ t: 'new' }, { t: 'x', n: 1, m: 0 }],
      [{ t: 'x', n: 0, m: 1 }],
      [{ t: 'new' }, { t: 'x', n: 1, m: 1 }],
    ],
  ])('%s', (_name, base, mine, theirs, expected) => {
    expect(mergeItems(base, mine, theirs)).toEqual(expected);
  });

  test('a tuple of numbers never grows', () => {
    const tuples = fc
      .integer({ min: 1, max: 4 })
      .chain((n) => fc.tuple(...range(3, () => fc.array(fc.nat(3), { minLength: n, maxLength: n }))));
    fc.assert(fc.property(tuples, (sides) => mergeItems(...sides).length === sides[0].length));
  });

  test('cells that are set in place stay in place', () => {
    const sets = fc.array(fc.tuple(fc.nat(11), fc.integer({ min: 1, max: 99 })), { maxLength: 4 });
    const set = (cells, pairs) => pairs.reduce((row, [at, value]) => row.with(at, value), cells);
    fc.assert(
      fc.property(sets, sets, (ours, others) => {
        const base = range(12, () => 0);
        expect(mergeItems(base, set(base, ours), set(base, others))).toEqual(set(set(base, others), ours));
      }),
    );
  });
});

test('without a base, an item that both have appears once, and two points are a conflict', () => {
  expect(merge(undefined, ['x', 'a'], ['a', 'y'])).toEqual(['a', 'y', 'x']);
  expect(merge({ at: null }, { at: [1, 2], by: [3] }, { at: [3, 4], by: [7] })).toEqual({ at: [1, 2], by: [7, 3] });
});

test.each([
  ['Sets', (item) => new Set([item])],
  ['Maps', (item) => new Map([[0, item]])],
  ['lists', (item) => list.from([item])],
])('restored %s of one size are matched without comparing every pair', (_, wrap) => {
  let reads = 0;
  const counted = (n) => ({
    get n() {
      reads++;
      return n;
    },
  });
  const version = (from, to) => range(to - from, (i) => wrap(counted(from + i)));
  expect(merge(version(1, 200), version(0, 200), version(1, 201))).toHaveLength(201);
  expect(reads).toBeLessThan(200 * 100);
});

test("an item's conflict has its id in the path", () => {
  const paths = [];
  const resolve = ({ path }) => void paths.push(path);
  expect(merge([a, b], [row('a', { n: 1 }), row('b', { n: 1 })], [row('a', { n: 2 })], { resolve })).toEqual([a]);
  expect(paths).toEqual([['a', 'n'], ['b']]);
});

describe('equal content is no change', () => {
  const cat = text.from('cat');
  const items = list.from(range(33));
  const handle = createHandle();
  const root = handle.from(range(40, (i) => [i, i]));
  const versions = {
    text: [cat, text.splice(text.splice(cat, 1, 1, 'u'), 1, 1, 'a'), text.from('cats')],
    list: [items, list.move(list.move(items, 15, 0), 0, 15), list.push(items, 33)],
    root: [root, createHandle({ runLength: 3 }).from(handle.entries(root)), handle.delete(root, 0)],
  };

  test.each(Object.entries(versions))('in a %s', (_, sides) => {
    const adapter = createTreapAdapter();
    const states = sides.map((value) => adapter.getInitialState({}, [{ id: 1, value }]));
    const { state, conflicts } = adapter.reconcile(...states);
    expect([adapter.getSelectors().selectById(state, 1).value, conflicts]).toEqual([sides[2], []]);
    expect(handle.get(reconcile(handle, ...sides.map((value) => handle.from([[1, value]]))).root, 1)).toBe(sides[2]);
    expect(merge(...sides)).toBe(sides[2]);
  });

  test('but any other content is, however the text was edited', () => {
    const splices = fc.array(fc.tuple(fc.nat(2000), fc.nat(2), fc.constantFrom('', 'a', 'b', 'ab')), { maxLength: 4 });
    const start = text.from('ab'.repeat(1005));
    const apply = (all) => all.reduce((old, [at, cut, typed]) => text.splice(old, at, cut, typed), start);
    fc.assert(
      fc.property(splices, splices, (first, second) => {
        const one = apply(first);
        for (const other of [apply(second), text.from(text.read(one)), apply(first.toReversed())])
          expect(merge(one, other, 'theirs') === 'theirs').toBe(text.read(one) === text.read(other));
      }),
    );
  });
});
