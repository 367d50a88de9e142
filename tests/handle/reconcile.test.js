import { deepStrictEqual as same } from 'node:assert';
import { createHandle, reconcile, revert } from 'evertreap';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { counting, failure, range, throughJson } from '../support/helpers.js';

const h = createHandle({ runLength: 3 });
const KEYS = range(45);
const edits = fc.array(fc.tuple(fc.nat(44), fc.nat(3), fc.nat(2)), { maxLength: 60, size: 'max' });
const keeper = fc.constantFrom((root) => root, throughJson, structuredClone);
const ways = [
  (root, key) => h.delete(root, key),
  (root, key, n) => h.upsert(root, key, { n }),
  (root, key, n) => h.upsert(root, key, { n }, n),
  (root, key, n) => h.setWeight(root, key, n),
];
const edited = (root, steps) => steps.reduce((result, [key, way, n]) => ways[way](result, key, n), root);
const equal = (a, b) => JSON.stringify(a) === JSON.stringify(b);

/** The model: what one key should hold, and whether that is a conflict. */
function merged(base, mine, theirs) {
  const pick = (b, m, t) => (equal(b, m) ? t : m);
  const clash = (b, m, t) => !equal(b, m) && !equal(b, t) && !equal(m, t);
  if (!base || !mine || !theirs) return [pick(base, mine, theirs), clash(base, mine, theirs)];
  const [values, weights] = ['value', 'weight'].map((field) => [base[field], mine[field], theirs[field]]);
  return [{ key: base.key, value: pick(...values), weight: pick(...weights) }, clash(...values) || clash(...weights)];
}

test('reconcile matches a merge of each key, also of restored roots', () => {
  fc.assert(
    fc.property(edits, edits, edits, keeper, fc.boolean(), (first, ours, others, keep, resolves) => {
      const base = edited(null, first);
      const roots = [base, edited(base, ours), keep(edited(base, others))];
      const before = JSON.stringify(roots);
      const { root, conflicts } = reconcile(h, ...roots, resolves ? ({ theirs }) => theirs : undefined);
      const rows = KEYS.map((key) => {
        const [base, mine, theirs] = roots.map((each) => h.getEntry(each, key));
        const [entry, clashes] = merged(base, mine, theirs);
        return { entry: clashes && resolves ? theirs : entry, conflict: clashes ? { key, base, mine, theirs } : [] };
      });
      h.verify(root);
      same(
        [[...h.entries(root)], conflicts],
        [rows.flatMap(({ entry }) => entry ?? []), rows.flatMap(({ conflict }) => conflict)],
      );
      same(JSON.stringify(roots), before);
    }),
  );
});

test('revert takes back only what has not changed again, also from saved changes', () => {
  fc.assert(
    fc.property(edits, edits, edits, keeper, (first, ours, later, keep) => {
      const before = edited(null, first);
      const after = edited(before, ours);
      const current = edited(after, later);
      const root = revert(h, current, keep([...h.diff(before, after)]));
      h.verify(root);
      same(
        [...h.entries(root)],
        KEYS.flatMap((key) => merged(...[after, current, before].map((each) => h.getEntry(each, key)))[0] ?? []),
      );
    }),
  );
});

const base = h.from([
  ['a', 'old', 1],
  ['b', 'old', 2],
]);

test('value and weight merge separately', () => {
  const [renamed, hurried] = [h.upsert(base, 'a', 'new'), h.setWeight(base, 'a', 0)];
  const { root, conflicts } = reconcile(h, base, renamed, hurried);
  expect([h.getEntry(root, 'a'), conflicts]).toEqual([{ key: 'a', value: 'new', weight: 0 }, []]);
  expect(h.getEntry(revert(h, root, h.diff(base, renamed)), 'a')).toEqual({ key: 'a', value: 'old', weight: 0 });
});

test('several diffs in a row are taken back newest first', () => {
  const [second, third] = ['second', 'third'].map((value) => h.upsert(base, 'a', value));
  expect(h.get(revert(h, third, [...h.diff(base, second), ...h.diff(second, third)]), 'a')).toBe('old');
});

test('no change gives the same root', () => {
  const mine = h.upsert(base, 'a', { tags: new Set([new Date(1)]) });
  expect(reconcile(h, base, mine, structuredClone(mine))).toEqual({ root: mine, conflicts: [] });
  expect(reconcile(h, base, mine, structuredClone(base)).root).toBe(mine);
  expect(revert(h, base, h.diff(base, mine))).toBe(base);
});

test('cyclic values compare, and instances with hidden state never pass for equal', () => {
  class Secret {
    #n;
    constructor(n) {
      this.#n = n;
    }
    reveal() {
      return this.#n;
    }
  }
  const loop = () => {
    const value = {};
    value.self = value;
    return value;
  };
  const clashes = (a, b) => reconcile(h, base, h.upsert(base, 'a', a), h.upsert(base, 'a', b)).conflicts.length;
  expect([clashes(loop(), loop()), clashes(new Secret(1), new Secret(2)), clashes(new Date(1), new Date(2))]).toEqual([
    0, 1, 1,
  ]);
});

test('among 100,000 entries, both cost O(log n) for each change', () => {
  const compareKeys = counting();
  const big = createHandle({ compareKeys });
  const start = big.from(range(100_000, (i) => [i, i]));
  const [mine, theirs] = [big.upsert(start, 7, 'mine'), big.delete(start, 70_000)];
  compareKeys.calls = 0;
  const root = revert(big, reconcile(big, start, mine, theirs).root, big.diff(start, mine));
  expect(compareKeys.calls).toBeLessThan(300);
  expect([big.get(root, 7), big.size(root)]).toEqual([7, 99_999]);
});

test('refuses bad input', () => {
  const [mine, theirs] = ['mine', 'theirs'].map((value) => h.upsert(base, 'a', value));
  for (const action of [
    () => revert(base, base, []),
    () => revert(h, base, [{ key: 'a' }]),
    () => reconcile(h, base, mine, theirs, () => 'mine'),
  ]) {
    expect(failure(action).code).toBe('INVALID_ARGUMENT');
  }
});
