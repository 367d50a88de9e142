import { deepStrictEqual as same } from 'node:assert';
import { compareNatural, compareNumbers, compareStrings, compareTuples, createHandle, reverse } from 'evertreap';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { failure, range } from '../support/helpers.js';

const parts = [fc.constantFrom('done', 'open', 'opened'), fc.nat(3), fc.nat(3)];

test.each([
  ['natural', undefined],
  ['descending', reverse(compareNatural)],
  ['mixed', compareTuples(reverse(compareStrings), compareNumbers, reverse(compareNumbers))],
  ['hand-written', (a, b) => a[0].localeCompare(b[0]) || b[1] - a[1] || a[2] - b[2]],
])('a prefix gives the tuples that start with it, in %s order', (_, compareKeys) => {
  const h = createHandle({ compareKeys, runLength: 3 });
  fc.assert(
    fc.property(
      fc.array(fc.tuple(...parts), { size: 'medium' }),
      fc.tuple(...parts),
      fc.nat(3),
      (keys, probe, length) => {
        const root = h.from(keys.map((key) => [key, null]));
        const prefix = probe.slice(0, length);
        const wanted = [...h.keys(root)].filter((key) => prefix.every((part, i) => part === key[i]));
        same([[...h.keys(root, { prefix })], h.count(root, { prefix })], [wanted, wanted.length]);
        same(h.size(h.deleteRange(root, { prefix })), h.size(root) - wanted.length);
        same(
          [...h.keys(root, { prefix, gt: probe })],
          wanted.filter((key) => h.compareKeys(key, probe) > 0),
        );
      },
    ),
  );
});

const h = createHandle();

test('a prefix works among keys of other lengths and types', () => {
  const keys = [null, 'open', [], ['open'], ['open', null], ['open', ['deep'], 1], ['other']];
  expect([...h.keys(h.from(keys.map((key) => [key, 0])), { prefix: keys[3] })]).toEqual(keys.slice(3, 6));
});

test('a window opens no subtree that it skips', () => {
  const root = h.from(range(10_000, (i) => [i, i]));
  Object.defineProperty(root.node.left, 'run', { get: () => expect.unreachable() });
  expect([...h.keys(root, { offset: 9000, limit: 2 })]).toEqual([9000, 9001]);
});

test.each([{ prefix: 'open' }, { offset: -1 }, { offset: 0.5 }, { limit: -1 }, { limit: NaN }])(
  'refuses %o',
  (options) => {
    expect(failure(() => h.entries(null, options)).code).toBe('INVALID_ARGUMENT');
  },
);
