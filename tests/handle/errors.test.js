import { compareBy, compareNatural, compareNumbers, compareTuples, createHandle, reverse } from 'evertreap';
import { describe, expect, test } from 'vitest';
import { failure, range, throughJson } from '../support/helpers.js';

const h = createHandle();
const root = h.from(range(100, (i) => [i, i, i]));
const cyclic = [];
cyclic.push(cyclic);

describe.each([
  [NaN, 'NaN'],
  [new Date(NaN), 'Invalid Date'],
  [{ id: 7 }, '{id: 7}'],
  [[1, NaN], 'NaN'],
  [Symbol('tag'), 'Symbol(tag)'],
  [() => {}, 'a function'],
  [cyclic, '[['],
])('unorderable value %#', (bad, name) => {
  test.each([null, root])('is refused by name, as key and as weight (root %#)', (tree) => {
    const byKey = ['get', 'has', 'getEntry', 'insert', 'upsert', 'delete', 'floor', 'higher', 'indexOf', 'split'];
    const descending = createHandle({ compareKeys: reverse(compareNatural) });
    for (const attempt of [
      ...byKey.map((method) => () => h[method](tree, bad)),
      () => h.count(tree, { lt: bad }),
      () => h.insert(tree, 1, 1, bad),
      () => h.setWeight(tree, 1, bad),
      () => h.popUpTo(tree, bad),
      () => h.entries(tree, { maxWeight: bad }),
      () => h.from([[bad, 1]]),
      () => h.from([[1, 1, bad]]),
      () => descending.insert(null, bad, 1),
    ]) {
      expect(failure(attempt)).toMatchObject({ code: 'UNORDERABLE', message: expect.stringContaining(name) });
    }
    h.verify(tree);
  });
});

const insertTwo = (compareKeys) => () =>
  createHandle({ compareKeys }).from([
    ['a', 1],
    ['b', 2],
  ]);

test.each([
  ['INVALID_KEY', 'undefined', () => h.insert(null, undefined, 1)],
  ['INVALID_KEY', 'undefined', () => createHandle({ compareKeys: () => 0 }).get(null, undefined)],
  ['INVALID_KEY', 'undefined', () => h.split(root)],
  ['INVALID_KEY', 'undefined', () => h.from([{ id: 1, value: 2 }])],
  ['UNORDERABLE', '"7"', () => createHandle({ compareKeys: compareNumbers }).insert(null, '7', 1)],
  ['INVALID_COMPARATOR', 'false', insertTwo((a, b) => a > b)],
  ['INVALID_COMPARATOR', 'NaN', insertTwo((a, b) => a - b)],
  ['INVALID_COMPARATOR', 'undefined', insertTwo(() => {})],
  ['INVALID_COMPARATOR', 'false', insertTwo(reverse((a, b) => a > b))],
  ['INVALID_COMPARATOR', 'false', insertTwo(compareBy(String, (a, b) => a > b))],
  ['INVALID_ARGUMENT', '"asc"', () => compareTuples('asc')],
  ['INVALID_ARGUMENT', '1.5', () => h.at(root, 1.5)],
  ['INVALID_ARGUMENT', '-1', () => h.floor(root, 5, -1)],
  ['INVALID_ARGUMENT', '1970', () => h.deleteRange(root, new Date(0))],
  ['INVALID_ARGUMENT', 'Promise', () => h.deleteRange(root, Promise.resolve({}))],
  ['INVALID_ARGUMENT', 'from: 3', () => h.deleteRange(root, { from: 3 })],
  ['INVALID_ARGUMENT', 'undefined', () => h.deleteRange(root)],
  ['INVALID_ARGUMENT', '5', () => h.slice(root, 5)],
  ['INVALID_ARGUMENT', 'undefined', () => h.popUpTo(root)],
  ['INVALID_ARGUMENT', 'function', () => h.update(root, 1, 5)],
  ['INVALID_ARGUMENT', '3', () => h.from([3])],
  ['INVALID_ARGUMENT', 'id: 1', () => h.from([{ id: 1 }])],
  ['INVALID_ARGUMENT', 'val: 2', () => h.from([{ key: 1, val: 2 }])],
  ['INVALID_ARGUMENT', 'iterable', () => h.from({ a: 1 })],
  ['INVALID_ARGUMENT', 'resolve', () => h.union(root, root, (a, b) => a.value + b.value)],
  ['INVALID_ARGUMENT', 'key: 1', () => h.applyChanges(root, [{ key: 1, value: 2 }])],
  ['INVALID_ARGUMENT', 'runLength', () => createHandle({ runLength: 0 })],
  ['INVALID_ARGUMENT', '"avl"', () => createHandle({ balance: 'avl' })],
  ['INVALID_ARGUMENT', 'compareKey', () => createHandle({ compareKey: compareNumbers })],
  ['OVERLAP', 'union', () => h.merge(root, h.insert(null, 99, 0))],
  ['UNSUPPORTED_FORMAT', 'format 2', () => h.size({ evertreap: 2 })],
])('%s names %s (%#)', (code, name, attempt) => {
  expect(failure(attempt)).toMatchObject({ name: 'TreapError', code, message: expect.stringContaining(name) });
  expect(h.size(root)).toBe(100);
});

test.each([[undefined], [{}], [[]], [5], ['key'], [new Map()], [h.pop(root)], [{ evertreap: 1 }]])(
  'every method refuses non-root %#',
  (bad) => {
    const rest = { update: [1, String], upsertIf: [1, 1, 1, Boolean], deleteRange: [{}], applyChanges: [[]] };
    for (const name of ['forEach', 'reduce', 'filter', 'mapValues', 'batch']) rest[name] = [String];
    for (const name of ['merge', 'union', 'intersection', 'difference', 'equals', 'diff']) rest[name] = [null];
    for (const [name, method] of Object.entries(h)) {
      if (typeof method !== 'function' || /^(from|compare)/.test(name)) continue;
      expect(failure(() => method(bad, ...(rest[name] ?? [1]))).code, name).toBe('INVALID_ROOT');
    }
  },
);

describe('verify', () => {
  const handle = createHandle({ runLength: 8 });
  const good = handle.from(range(200, (i) => [i, i, 1 + (i % 7)]));
  const shorten = (node, length) => {
    for (const column of ['keys', 'values', 'weights']) node.run[column].length = length;
  };

  test.each([
    ['order', (node) => node.run.keys.reverse()],
    ['order', (node) => Object.assign(node, { left: node.right, right: node.left })],
    ['order', (node) => Object.assign(node, { low: -1 })],
    ['order', (node) => Object.assign(node, { right: node })],
    ['rank', (node) => Object.assign(node.run, { rank: 0 })],
    ['sizes', (node) => node.left.size++],
    ['least weights', (node) => node.right.least++],
    ['least weights', (node) => node.run.least++],
    ['least weights', (node) => node.run.lightest++],
    ['least weights', (node) => node.run.weights.fill(0)],
    ['run lengths', (node) => shorten(node, 1)],
    ['run lengths', (node) => shorten(node, 9)],
    ['shape', (node) => node.run.values.pop()],
    ['shape', (node) => delete node.left.left],
    ['shape', (node) => Object.assign(node, { left: node })],
    ['shape', (node) => range(100_000).forEach(() => void Object.assign(node, { left: { ...node } }))],
  ])('names broken %s (%#)', (invariant, corrupt) => {
    const copy = throughJson(good);
    handle.verify(copy);
    corrupt(copy.node);
    expect(failure(() => handle.verify(copy))).toMatchObject({
      code: 'BROKEN_INVARIANT',
      message: expect.stringContaining(`Broken ${invariant}`),
    });
  });

  test('names a least weight that only ties with the true one, and would mislead pop', () => {
    const bySize = createHandle({ runLength: 8, compareWeights: (a, b) => Math.abs(a) - Math.abs(b) });
    const copy = throughJson(good);
    bySize.verify(copy);
    copy.node.least *= -1;
    expect(failure(() => bySize.verify(copy)).message).toMatch(/Broken least weights/);
  });

  test('ends at once on a small graph that unfolds to a huge tree', () => {
    const leaf = h.insert(null, 1, 1).node;
    const node = range(60).reduce((child) => ({ ...leaf, left: child, right: child }), leaf);
    expect(failure(() => h.verify({ evertreap: 1, node })).code).toBe('BROKEN_INVARIANT');
  });
});
