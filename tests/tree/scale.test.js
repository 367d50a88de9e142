import { compareNatural, createHandle } from 'evertreap';
import { describe, expect, test } from 'vitest';
import { counting, objectsIn, randomInts, range, shuffled } from '../support/helpers.js';
import { expectLow } from './height.js';

const h = createHandle();

test.each([
  ['ascending, equal to the keys', (i) => [i, i]],
  ['descending, equal to the keys', (i) => [-i, -i]],
  ['descending against the keys', (i) => [i, -i]],
  ['all equal', (i) => [i, 1]],
  ['on keys that close in from both ends', (i) => [i % 2 ? i : 1e6 - i, i]],
])('100,000 inserts with weights %s stay low', (_, entry) => {
  let root = null;
  for (let i = 0; i < 100_000; i++) {
    root = h.insert(root, entry(i)[0], i, entry(i)[1]);
    if (i === 999 || i === 9999) expectLow(h, root);
  }
  expectLow(h, root);
  h.verify(JSON.parse(JSON.stringify(root)));
  expect(h.equals(structuredClone(root), root)).toBe(true);
});

test('shuffled keys give shorter paths than free draws of rank would', () => {
  const compareKeys = counting();
  const handle = createHandle({ compareKeys });
  const keys = shuffled(range(100_000));
  const root = keys.reduce((tree, key) => handle.insert(tree, key, key), null);
  compareKeys.calls = 0;
  for (const key of keys) handle.get(root, key);
  // Free draws take about 22 comparisons here.
  expect(compareKeys.calls / keys.length).toBeLessThan(20);
});

describe.each([undefined, 1])('at runLength %s', (runLength) => {
  const handle = createHandle({ runLength });

  test('object keys stay low', () => {
    const byId = createHandle({ runLength, compareKeys: (a, b) => a.id - b.id });
    expectLow(
      byId,
      range(20_000).reduce((root, id) => byId.insert(root, { id }, id, id), null),
    );
  });

  test.each([1, 10, 100])('10,000 alike trees of %i entries stay low when put together', (size) => {
    const count = runLength === 1 && size === 100 ? 1000 : 10_000;
    let trees = range(count, (tree) => handle.from(range(size, (i) => [tree * size + i, i])));
    expectLow(
      handle,
      trees.reduce((all, tree) => handle.merge(all, tree)),
    );
    expectLow(
      handle,
      trees.reduceRight((all, tree) => handle.merge(tree, all)),
    );
    expectLow(
      handle,
      shuffled(trees).reduce((all, tree) => handle.union(all, tree)),
    );
    while (trees.length > 1)
      trees = range(Math.ceil(trees.length / 2), (i) => handle.merge(trees[2 * i], trees[2 * i + 1] ?? null));
    expectLow(handle, trees[0]);
  });

  test('a window that slides by merge and deleteRange stays low', () => {
    let root = null;
    for (let start = 0; start < 200_000; start += 40) {
      root = handle.merge(
        handle.deleteRange(root, { lt: start - 8000 }),
        handle.from(range(40, (i) => [start + i, i])),
      );
    }
    expectLow(handle, root);
  });
});

test.each([
  ['delete', (root) => shuffled(range(50_000)).reduce((tree, key) => (key % 100 ? h.delete(tree, key) : tree), root)],
  ['pop', (root) => range(49_500).reduce((tree) => h.pop(tree)[1], root)],
  ['popUpTo', (root) => h.popUpTo(root, 0)[1]],
  ['filter', (root) => h.filter(root, (entry) => entry.weight > 0)],
  ['batch', (root) => h.batch(root, (draft) => range(50_000, (key) => key % 100 && draft.delete(key)))],
])('after removing 99%% by %s, the objects go too', (_, thin) => {
  const full = h.from(range(50_000, (i) => [i, i, i % 100 ? 0 : 1]));
  const rest = thin(full);
  expect(h.size(rest)).toBe(500);
  expect(objectsIn(rest).size).toBeLessThan(objectsIn(full).size * 0.03);
});

test('every operation on one entry or one range takes few comparisons, whatever the weights', () => {
  const random = randomInts(3);
  for (const weight of [(i) => i + 0.5, (i) => -i, () => [1], () => random(1e6)]) {
    const compare = counting(compareNatural);
    const c = createHandle({ compareKeys: compare, compareWeights: compare });
    const root = c.from(range(100_000, (i) => [i, i, weight(i)]));
    expect(compare.calls).toBeLessThan(500_000);
    const bounds = { gte: 1234, lt: 98_765 };
    const { weight: maxWeight } = c.peek(root);
    for (const action of [
      () => c.insert(root, 500.5, 0, weight(7)),
      () => c.setWeight(root, 500, weight(99_999)),
      () => c.delete(root, 500),
      () => c.pop(root),
      () => c.peek(root, bounds),
      () => c.count(root, bounds),
      () => c.byWeight(root).next(),
      () => c.entries(root, { maxWeight }).next(),
      () => c.deleteRange(root, bounds),
    ]) {
      compare.calls = 0;
      action();
      expect(compare.calls, String(action)).toBeLessThan(600);
    }
  }
});
