import { deepStrictEqual as same } from 'node:assert';
import { compareBy } from 'evertreap';
import { createMultimap } from 'evertreap/multimap';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { counting, deepFreeze, failure, range, throughJson } from '../support/helpers.js';
import { scan, sorted, without } from '../support/model.js';

const m = createMultimap();

test('matches an array of pairs', () => {
  const steps = {
    add: (pairs, key, value) => sorted([...pairs, { key, value }]),
    delete: without,
    deleteValue(pairs, key, value) {
      const first = pairs.find((pair) => pair.key === key && pair.value === value);
      return pairs.filter((pair) => pair !== first);
    },
  };
  const key = fc.nat(8);
  const name = fc.constantFrom(...Array(8).fill('add'), 'deleteValue', 'deleteValue', 'delete');
  const options = fc.record({ gt: key, gte: key, lt: key, lte: key, reverse: fc.boolean() }, { requiredKeys: [] });
  const script = fc.array(fc.tuple(name, key, fc.nat(3), options), { maxLength: 120, size: 'max' });
  fc.assert(
    fc.property(script, fc.constantFrom(deepFreeze, throughJson), (actions, keep) => {
      const versions = [[null, [], 0, {}]];
      for (const [action, key, value, bounds] of actions) {
        const [before, pairsBefore] = versions.at(-1);
        const root = m[action](before, key, value);
        const pairs = steps[action](pairsBefore, key, value);
        same(root === before, pairs.length === pairsBefore.length);
        versions.push([keep(root), pairs, key, bounds]);
      }
      for (const [root, pairs, key, bounds] of versions) {
        const values = pairs.filter((pair) => pair.key === key).map((pair) => pair.value);
        same([m.getAll(root, key), m.count(root, key), m.has(root, key)], [values, values.length, values.length > 0]);
        same([m.size(root), [...m.entries(root, bounds)]], [pairs.length, scan(pairs, bounds)]);
        same([...m.keys(root)], [...new Set(pairs.map((pair) => pair.key))]);
        same([...m.keys(root, bounds)], [...new Set(scan(pairs, bounds).map((pair) => pair.key))]);
      }
    }),
  );
});

test('takes an order for keys and a test for values', () => {
  const tags = createMultimap({
    compareKeys: compareBy((key) => key.toLowerCase()),
    sameValue: (a, b) => a.id === b.id,
  });
  const root = tags.add(tags.add(null, 'Bug', { id: 1 }), 'bug', { id: 2 });
  expect(tags.getAll(tags.deleteValue(root, 'BUG', { id: 1 }), 'bug')).toEqual([{ id: 2 }]);
});

test('adding to and counting a crowded key takes few comparisons', () => {
  const compareKeys = counting();
  const counted = createMultimap({ compareKeys });
  const root = range(20_000).reduce((result, value) => counted.add(result, 1, value), null);
  compareKeys.calls = 0;
  expect(counted.count(counted.add(root, 1, 'more'), 1)).toBe(20_001);
  expect(compareKeys.calls).toBeLessThan(200);
});

test('refuses a bad key', () => {
  expect(failure(() => m.add(null, undefined, 1)).code).toBe('INVALID_KEY');
  expect(failure(() => m.add(null, NaN, 1)).code).toBe('UNORDERABLE');
});
