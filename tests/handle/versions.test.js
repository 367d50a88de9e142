import { createHandle } from 'evertreap';
import { describe, expect, test } from 'vitest';
import { counting, deepFreeze, failure, newObjects, range, throughJson } from '../support/helpers.js';

const compareKeys = counting();
const h = createHandle({ compareKeys });
const million = h.from(range(1_000_000, (i) => [i, i]));

function comparisons(action) {
  compareKeys.calls = 0;
  action();
  return compareKeys.calls;
}

describe('cost follows the size of the change', () => {
  const edits = range(30).flatMap((i) => {
    const key = i * 33_333;
    return [h.upsert(million, key, -1), h.insert(million, key + 0.5, 0), h.delete(million, key)];
  });

  test('diff of one edit among a million takes under 500 comparisons', () => {
    for (const edited of edits)
      expect(comparisons(() => expect([...h.diff(million, edited)]).toHaveLength(1))).toBeLessThan(500);
  });

  test.each(['union', 'intersection', 'difference', 'equals'])('%s of close versions skips what they share', (name) => {
    for (const edited of edits) expect(comparisons(() => h[name](million, edited))).toBeLessThan(2000);
  });

  test.each(['union', 'intersection', 'difference'])('%s with a small tree does not walk the large one', (name) => {
    const few = h.from(range(10, (i) => [i * 99_999 + (i % 2) / 2, 0]));
    expect(comparisons(() => h[name](million, few))).toBeLessThan(2000);
    expect(comparisons(() => h[name](few, million))).toBeLessThan(2000);
  });

  test('a shared subtree is never opened', () => {
    const before = h.from(range(5000, (i) => [i, i]));
    const after = h.upsert(before, 4999, 'changed');
    Object.defineProperty(before.node.left, 'left', {
      get() {
        throw new Error('A shared subtree was opened.');
      },
    });
    expect([...h.diff(before, after)].map((change) => change.key)).toEqual([4999]);
    expect([h.equals(before, after), h.size(h.difference(before, after))]).toEqual([false, 0]);
    expect(() => h.verify(before)).toThrow('was opened');
  });
});

test('whole-tree operations keep what they can of their input', () => {
  const root = h.from(range(20_000, (i) => [i, i]));
  const part = h.from(range(50, (i) => [i * 7, i * 7]));
  for (const same of [h.union(root, part), h.union(part, root), h.mapValues(root, (value) => value)])
    expect(same).toBe(root);
  expect(h.intersection(part, root)).toBe(part);
  for (const near of [
    h.filter(root, (entry) => entry.key !== 77),
    h.mapValues(root, (value) => (value === 77 ? 0 : value)),
    h.union(root, h.insert(null, 77.5, 0)),
    h.difference(root, h.insert(null, 77, 0)),
  ]) {
    expect(newObjects(root, near)).toBeLessThan(40);
  }
});

test('a change list can be sent as JSON and inverted', () => {
  const before = h.from([
    [1, 'a', 1],
    [2, 'b', 2],
    [3, 'c'],
  ]);
  const after = h.from([
    [2, 'b'],
    [3, 'C'],
    [4, 'd', 4],
  ]);
  const changes = throughJson([...h.diff(before, after)]);
  const inverse = changes.map(({ key, before, after }) => ({ key, before: after, after: before }));
  expect(h.equals(h.applyChanges(before, changes), after)).toBe(true);
  expect(h.equals(h.applyChanges(after, inverse), before)).toBe(true);
});

test('equals takes a test for values', () => {
  const root = h.insert(null, 1, { id: 1 }, new Date(5));
  expect(h.equals(root, structuredClone(root))).toBe(false);
  expect(h.equals(root, structuredClone(root), (a, b) => a.id === b.id)).toBe(true);
});

describe('batch', () => {
  const root = deepFreeze(h.from(range(500, (i) => [i, i, i])));

  test('passes on what its callback throws, and closes the draft', () => {
    let leaked;
    const attempt = () =>
      h.batch(root, (draft) => {
        leaked = draft;
        draft.delete(1);
        throw new RangeError('stop');
      });
    expect(attempt).toThrow(RangeError);
    expect(h.has(root, 1)).toBe(true);
    for (const method of Object.values(leaked))
      expect(
        failure(() =>
          method(
            1,
            () => 1,
            1,
            () => 1,
          ),
        ).code,
      ).toBe('DRAFT_CLOSED');
  });

  test('iterates a snapshot while it edits', () => {
    const result = h.batch(root, (draft) => {
      draft.upsert(0, 'first');
      for (const key of draft.keys()) draft.insert(key + 0.5, draft.get(key));
      expect(draft.popUpTo(null)).toHaveLength(500);
    });
    expect([h.size(result), h.get(result, 0)]).toEqual([500, 'first']);
  });

  test('may be used inside an edit’s callback', () => {
    const result = h.batch(root, (draft) => {
      draft.update(300, () => draft.at(7).key + draft.peek().key + draft.get(2));
      draft.update(4, () => draft.delete(5));
    });
    h.verify(result);
    expect([...h.diff(root, result)].map((change) => change.after?.value)).toEqual([true, undefined, 9]);
  });

  test('is whole after an edit that its comparator refused', () => {
    const dated = createHandle({ compareWeights: (a, b) => a.day - b.day });
    const result = dated.batch(null, (draft) => {
      for (const key of [1, 2, 3]) draft.insert(key, 'kept', { day: key });
      expect(() => draft.insert(4, 'has no weight')).toThrow(TypeError);
      expect(() => draft.upsert(1, 'has no weight', null)).toThrow(TypeError);
    });
    dated.verify(result);
    expect([...dated.values(result)]).toEqual(['kept', 'kept', 'kept']);
  });

  test('refuses an async callback', () => {
    expect(failure(() => h.batch(root, async () => {})).message).toContain('synchronous');
  });
});
