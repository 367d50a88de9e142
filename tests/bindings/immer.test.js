import { deepStrictEqual as same } from 'node:assert';
import { createHandle } from 'evertreap';
import { produceTreap, produceValue } from 'evertreap/immer';
import fc from 'fast-check';
import { produce } from 'immer';
import { expect, test } from 'vitest';
import { failure, newObjects, range } from '../support/helpers.js';
import { byWeight, lookup, put, without } from '../support/model.js';

const h = createHandle({ runLength: 3 });
const build = (size) => h.from(range(size, (i) => [i, { count: 0, tags: [i] }, i % 3]));
const bump = (value) => value && value.count++;

test('produceValue changes one value, and leaves the old root and the untouched parts alone', () => {
  const before = build(10);
  const after = produceValue(h, before, 4, (value) => void bump(value));
  expect([h.get(before, 4).count, h.getEntry(after, 4)]).toEqual([
    0,
    { key: 4, value: { count: 1, tags: [4] }, weight: 1 },
  ]);
  expect(h.get(after, 4).tags).toBe(h.get(before, 4).tags);
  expect(produceValue(h, before, 4, () => {})).toBe(before);
  expect(produceValue(h, before, 99, (value) => void bump(value))).toBe(before);
});

test('produceTreap matches the same mutations on a deep copy', () => {
  /** Each step on a draft, and on an array of entries. */
  const steps = [
    [(d, key) => bump(d.get(key)), (m, key) => void bump(lookup(m, key)?.value)],
    [(d) => bump(d.peek()?.value), (m) => void bump(byWeight(m)[0]?.value)],
    [(d, key) => bump(d.at(key)?.value), (m, key) => void bump(m[key]?.value)],
    [(d, key) => [...d.values({ lt: key })].map(bump), (m, key) => void m.map((e) => e.key < key && bump(e.value))],
    [(d) => d.forEach(bump), (m) => void m.map((entry) => bump(entry.value))],
    [(d, key) => d.upsert(key, { count: 9 }, 1), (m, key) => put(m, key, { count: 9 }, 1)],
    [(d, key) => d.insert(key, { count: 8 }), (m, key) => (lookup(m, key) ? m : put(m, key, { count: 8 }))],
    [
      (d, key) => d.setWeight(key, 0),
      (m, key) => m.map((entry) => (entry.key === key ? { ...entry, weight: 0 } : entry)),
    ],
    [(d, key) => d.delete(key), without],
    [
      (d, key) => d.update(key, (value) => ({ count: 0, old: value })),
      (m, key) => (lookup(m, key) ? put(m, key, { count: 0, old: lookup(m, key).value }) : m),
    ],
    [
      (d, key) => d.size() > 0 && d.upsert(key, Object.assign(d.pop().value, { moved: true }), 2),
      (m, key) =>
        m[0] && put(without(m, byWeight(m)[0].key), key, Object.assign(byWeight(m)[0].value, { moved: true }), 2),
    ],
  ];
  const recipe = fc.array(fc.tuple(fc.constantFrom(...steps), fc.nat(14)), { maxLength: 8 });
  fc.assert(
    fc.property(fc.array(recipe, { maxLength: 5 }), (recipes) => {
      const versions = [[build(12), [...h.entries(build(12))]]];
      for (const actions of recipes) {
        const [root, model] = versions.at(-1);
        const next = produceTreap(h, root, (draft) => {
          for (const [[onDraft], key] of actions) onDraft(draft, key);
        });
        versions.push([next, actions.reduce((m, [[, onModel], key]) => onModel(m, key) ?? m, structuredClone(model))]);
      }
      for (const [root, model] of versions) {
        h.verify(root);
        // Cloning throws on a proxy, revoked or not.
        same([...h.entries(structuredClone(root))], model);
      }
    }),
  );
});

test('a recipe that only reads, or undoes its own change, gives the same root', () => {
  const root = build(50);
  const read = (draft) => {
    for (const value of draft.values()) value.count = 0;
    draft.insert(99, {});
    draft.delete(99);
  };
  expect(produceTreap(h, root, read)).toBe(root);
});

test('only touched entries are drafted', () => {
  const before = build(20_000);
  const after = produceTreap(h, before, (draft) => void bump(draft.get(5)));
  expect(newObjects(before, after)).toBeLessThan(30);
  // immer freezes whatever passes through it.
  expect([5, 6].map((key) => Object.isFrozen(h.get(after, key)))).toEqual([true, false]);
});

test('20,000 entries can be touched in one recipe', () => {
  const after = produceTreap(h, build(20_000), (draft) => draft.forEach(bump));
  expect(h.reduce(after, (total, value) => total + value.count, 0)).toBe(20_000);
});

test('parts of a draft may become other values, keys and weights, and a popped entry outlives the recipe', () => {
  let popped;
  const after = produceTreap(h, build(3), (draft) => {
    draft.get(1).tags = draft.get(2).tags;
    draft.get(2).tags.push('shared');
    draft.insert([draft.get(0).tags], 'keyed', draft.get(0).tags);
    popped = draft.pop();
  });
  expect([...h.entries(structuredClone(after)), popped]).toMatchObject([
    { value: { tags: [2, 'shared'] } },
    { value: { tags: [2, 'shared'] } },
    { key: [[0]], weight: [0] },
    { key: 0, value: { tags: [0] } },
  ]);
});

test('works on a root inside another recipe', () => {
  const state = produce({ tree: build(3) }, (outer) => {
    outer.tree = produceTreap(h, outer.tree, (draft) => void bump(draft.get(1)));
    outer.tree = produceValue(h, outer.tree, 1, (value) => void bump(value));
  });
  expect(h.get(structuredClone(state).tree, 1).count).toBe(2);
});

test('assigning to an entry throws, since it would change nothing', () => {
  expect(() => produceTreap(h, build(1), (draft) => Object.assign(draft.peek(), { weight: 1 }))).toThrow(TypeError);
});

test('an async recipe is refused', () => {
  for (const run of [(recipe) => produceTreap(h, build(1), recipe), (recipe) => produceValue(h, build(1), 0, recipe)]) {
    expect(failure(() => run(async () => {})).message).toMatch(/synchronous/);
  }
});
