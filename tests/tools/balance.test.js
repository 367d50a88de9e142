import { createHandle } from 'evertreap';
import { avl, redBlack, splay, splayTo } from 'evertreap/balance';
import { viewOf } from 'evertreap/inspect';
import { describe, expect, test } from 'vitest';
import { counting, failure, range, shuffled } from '../support/helpers.js';

const SIZE = 20_000;
const orders = {
  ascending: range(SIZE),
  descending: range(SIZE, (i) => -i),
  inwards: range(SIZE, (i) => (i % 2 ? i : 2 * SIZE - i)),
  shuffled: shuffled(range(SIZE)),
};
const build = (h, keys) => keys.reduce((root, key) => h.insert(root, key, key), null);

describe.each([
  ['avl', avl, 1.45 * Math.log2(SIZE + 2)],
  ['redBlack', redBlack, 2 * Math.log2(SIZE + 1) + 1],
  ['splay', splay, 2 * Math.log2(SIZE) + 6],
])('%s', (_, balance, bound) => {
  const h = createHandle({ balance, runLength: 1 });

  test.each(Object.keys(orders))('keeps its height bound on %s keys', (order) => {
    const root = build(h, orders[order]);
    h.verify(root);
    expect(h.height(root)).toBeLessThanOrEqual(bound);
  });

  test('refuses a root of another scheme', () => {
    for (const other of [undefined, balance === redBlack ? avl : redBlack]) {
      const foreign = build(createHandle({ balance: other, runLength: 1 }), range(50));
      expect(failure(() => h.verify(foreign)).message).toMatch(/Broken rank/);
    }
  });
});

describe('splayTo', () => {
  const compareKeys = counting();
  const h = createHandle({ balance: splay, runLength: 1, compareKeys });
  const root = h.from(range(SIZE, (i) => [i, i]));

  test('puts the key on top, and leaves the old root alone', () => {
    const lifted = splayTo(h, root, 123);
    expect([viewOf(lifted).entries[0].key, viewOf(root).entries[0].key]).toEqual([123, SIZE / 2]);
    expect(h.equals(root, lifted)).toBe(true);
    expect(splayTo(h, lifted, 123)).toBe(lifted);
    expect(splayTo(h, lifted, -1)).toBe(lifted);
  });

  test('makes the key quicker to find', () => {
    const costOf = (version) => {
      compareKeys.calls = 0;
      h.get(version, 123);
      return compareKeys.calls;
    };
    expect(costOf(splayTo(h, root, 123))).toBeLessThan(costOf(root) / 2);
  });

  test('on every key in order, which makes a chain of a plain splay tree, stays low', () => {
    const swept = range(SIZE).reduce((result, key) => splayTo(h, result, key), root);
    h.verify(swept);
    expect(h.height(swept)).toBeLessThan(2 * Math.log2(SIZE) + 6);
  });

  test('needs a splay Handle', () => {
    expect(failure(() => splayTo(createHandle(), null, 1)).message).toMatch(/must be splay/);
  });
});
