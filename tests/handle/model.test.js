import { deepStrictEqual as same } from 'node:assert';
import { createHandle } from 'evertreap';
import { avl, redBlack, splay, splayTo } from 'evertreap/balance';
import fc from 'fast-check';
import { describe, test } from 'vitest';
import { deepFreeze, range, throughJson } from '../support/helpers.js';
import * as naive from '../support/model.js';

const { lookup, put, without, inRange, sorted } = naive;

/** Each edit of one entry, on the model. */
const pointEdits = {
  insert: (m, key, value, weight) => (lookup(m, key) ? m : put(m, key, value, weight)),
  upsert: put,
  upsertIf: (m, key, value, weight, test) => (lookup(m, key) && !test(lookup(m, key)) ? m : put(m, key, value, weight)),
  update: (m, key, change) => (lookup(m, key) ? put(m, key, change(lookup(m, key).value)) : m),
  setWeight: (m, key, weight) => (lookup(m, key) ? put(m, key, lookup(m, key).value, weight) : m),
  delete: without,
  deleteRange: (m, bounds) => m.filter((entry) => !inRange(bounds)(entry)),
};

const sum = (a, b) => ({ value: a.value + b.value });
const entriesOf = (count, { key, value, weight }, stride) =>
  range(count, (i) => ({ key: key + i * stride, value, weight: weight === undefined ? null : (weight + i * i) % 4 }));

/** Each step takes two versions and its random inputs, and gives the next root and model. */
const steps = {
  point: (h, a, _, { edits: [[name, ...rest]] }) => [h[name](a.root, ...rest), pointEdits[name](a.model, ...rest)],
  grow(h, a, _, input) {
    const added = entriesOf(input.count, input, input.flag ? 1 : -1);
    return [
      added.reduce((root, e) => h.upsert(root, e.key, e.value, e.weight), a.root),
      added.reduce((model, e) => put(model, e.key, e.value, e.weight), a.model),
    ];
  },
  thin(h, a, _, { value }) {
    const gone = a.model.filter((_, i) => i % (value + 2) !== 0);
    return [gone.reduce((root, e) => h.delete(root, e.key), a.root), a.model.filter((e) => !gone.includes(e))];
  },
  from(h, _a, _b, input) {
    const entries = [
      ...entriesOf(input.count * 2, input, 2),
      ...entriesOf(input.flag ? 9 : 0, { ...input, value: 7 }, 3),
    ];
    return [h.from(entries), sorted([...new Map(entries.map((e) => [e.key, e])).values()])];
  },
  pop(h, a) {
    const [entry, rest] = h.pop(a.root);
    same(entry, naive.byWeight(a.model)[0]);
    return [rest, without(a.model, entry?.key)];
  },
  popUpTo(h, a, _, { weight = null }) {
    const [entries, rest] = h.popUpTo(a.root, weight);
    same(entries, naive.byWeight(naive.scan(a.model, { maxWeight: weight })));
    return [rest, a.model.filter((e) => !lookup(entries, e.key))];
  },
  slice: (h, a, _, { bounds }) => [h.slice(a.root, bounds), a.model.filter(inRange(bounds))],
  splice: (h, a, b, { key }) => [
    h.merge(h.split(a.root, key)[0], h.split(b.root, key)[1]),
    [...a.model.filter((e) => e.key < key), ...b.model.filter((e) => e.key > key)],
  ],
  union: (h, a, b) => [
    h.union(a.root, b.root),
    sorted([...a.model.filter((e) => !lookup(b.model, e.key)), ...b.model]),
  ],
  unionWith: (h, a, b) => [
    h.union(a.root, b.root, sum),
    sorted([
      ...a.model.map((e) => ({ ...e, value: e.value + (lookup(b.model, e.key)?.value ?? 0) })),
      ...b.model.filter((e) => !lookup(a.model, e.key)),
    ]),
  ],
  intersection: (h, a, b) => [h.intersection(a.root, b.root), a.model.filter((e) => lookup(b.model, e.key))],
  difference: (h, a, b) => [h.difference(a.root, b.root), a.model.filter((e) => !lookup(b.model, e.key))],
  filter(h, a, _, { value, flag }) {
    const keep = (e) => (e.key % (value + 5) === 0) === flag;
    return [h.filter(a.root, keep), a.model.filter(keep)];
  },
  mapValues(h, a, _, { key }) {
    const map = (value, k) => (k < key ? value + 1 : value);
    return [h.mapValues(a.root, map), a.model.map((e) => ({ ...e, value: map(e.value, e.key) }))];
  },
  applyChanges: (h, a, b) => [h.applyChanges(a.root, throughJson([...h.diff(a.root, b.root)])), b.model],
  applyMany(h, a, _, input) {
    const { count, flag, value } = input;
    const changes = entriesOf(count * 2, input, flag ? 1 : -2).map((e, i) => ({
      key: e.key,
      [i % (value + 1) ? 'before' : 'after']: e,
    }));
    if (input.other % 4 === 0) changes.push(...changes.slice(0, 2).map(({ key }) => ({ key, before: {} })));
    const apply = (m, { key, after }) => (after ? put(m, key, after.value, after.weight) : without(m, key));
    return [h.applyChanges(a.root, changes), changes.reduce(apply, a.model)];
  },
  batch(h, a, _, { edits, flag, key }) {
    let model = a.model;
    const root = h.batch(a.root, (draft) => {
      edits.forEach(([name, ...rest], i) => {
        const before = model;
        model = pointEdits[name](model, ...rest);
        same(draft[name](...rest), naive.changes(before, model).length > 0);
        same([draft.size(), draft.getEntry(key)], [model.length, lookup(model, key)]);
        if (i % 11 === 10) same([...draft.entries()], model);
        if (!flag || i % 3 > 0) return;
        const lightest = naive.byWeight(model)[0];
        same(draft.pop(), lightest);
        model = without(model, lightest?.key);
      });
    });
    return [root, model];
  },
  splay: (h, a, _, { key }) => [h.balance === splay ? splayTo(h, a.root, key) : a.root, a.model],
};

/** These may reach the same entries by way of others, and so give a new root. */
const rebuilding = new Set(['from', 'splice', 'splay', 'union', 'unionWith']);

function checkReads(h, { root, model }, other, { key, value, weight, bounds, flag }) {
  const below = model.filter((e) => e.key < key);
  const above = model.filter((e) => e.key > key);
  const here = model.filter((e) => e.key === key);
  const options = { ...bounds, reverse: flag, maxWeight: weight };
  const scanned = naive.scan(model, options);
  const inBounds = model.filter(inRange(bounds));
  const visited = [];
  h.forEach(root, (value, key, weight) => visited.push({ key, value, weight }));

  same(visited, model);
  same(h.size(root), model.length);
  same([h.has(root, key), h.get(root, key), h.getEntry(root, key)], [here.length > 0, here[0]?.value, here[0]]);
  same([h.first(root), h.last(root)], [model[0], model.at(-1)]);
  same([h.lower(root, key), h.higher(root, key)], [below.at(-1), above[0]]);
  same(h.floor(root, key, value), [...below, ...here].at(-1 - value));
  same(h.ceiling(root, key, value), [...here, ...above][value]);
  same([h.at(root, key), h.at(root, -1 - key)], [model.at(key), model.at(-1 - key)]);
  same(h.indexOf(root, key), model.indexOf(here[0]));
  same(h.count(root, bounds), inBounds.length);
  same([...h.entries(root, options)], scanned);
  const [offset, limit] = [key % 40, [0, 1, 35, undefined][value]];
  same([...h.entries(root, { ...options, offset, limit })], scanned.slice(offset).slice(0, limit));
  same(
    [[...h.keys(root, options)], [...h.values(root, options)]],
    [scanned.map((e) => e.key), scanned.map((e) => e.value)],
  );
  same([h.peek(root), h.peek(root, bounds)], [naive.byWeight(model)[0], naive.byWeight(inBounds)[0]]);
  same([...h.byWeight(root, bounds)], naive.byWeight(inBounds));
  same(
    h.reduce(root, (all, v, k, w) => `${all} ${k}${v}${w}`, ''),
    model.map((e) => ` ${e.key}${e.value}${e.weight}`).join(''),
  );
  const changes = naive.changes(other.model, model);
  same([...h.diff(other.root, root)], changes);
  same(h.equals(other.root, root), changes.length === 0);
}

function script(keySpace) {
  const key = fc.nat(keySpace);
  const value = fc.nat(3);
  // A tiny range forces ties.
  const weight = fc.constantFrom(0, 1, 2, 3, null, undefined);
  const bounds = fc.record({ gt: key, gte: key, lt: key, lte: key }, { requiredKeys: [] });
  const named = (name, ...parts) => fc.tuple(fc.constant(name), ...parts);
  const edit = fc.oneof(
    named('insert', key, value, weight),
    named('upsert', key, value, weight),
    named(
      'upsertIf',
      key,
      value,
      weight,
      fc.constant((entry) => entry.value < 2),
    ),
    named(
      'update',
      key,
      fc.constant((old) => old % 2),
    ),
    named('setWeight', key, weight),
    named('delete', key),
    key.map((gte) => ['deleteRange', { gte, lt: gte + keySpace / 20 }]),
  );
  const step = fc.record({
    name: fc.constantFrom(...Object.keys(steps), 'point', 'point', 'grow', 'grow', 'from'),
    back: fc.constantFrom(0, 0, 0, 1, 5),
    other: fc.nat(30),
    count: fc.nat(keySpace / 2),
    flag: fc.boolean(),
    edits: fc.array(edit, { minLength: 1, maxLength: 24, size: 'max' }),
    key,
    value,
    weight,
    bounds,
  });
  return fc.array(step, { maxLength: 24, size: 'max' });
}

const keepers = { plain: (root) => root, frozen: deepFreeze, JSON: throughJson, cloned: structuredClone };

describe.each([undefined, avl, redBlack, splay].map((balance) => [balance?.name ?? 'treap', balance]))(
  '%s',
  (_, balance) => {
    test.each([1, 3, 8, undefined])('matches the model at runLength %s', (runLength) => {
      const keepNames = fc.constantFrom(...Object.keys(keepers));
      fc.assert(
        fc.property(script(runLength ? 60 : 200), keepNames, fc.boolean(), (inputs, keep, custom) => {
          const h = createHandle({ balance, runLength, compareKeys: custom ? (a, b) => a - b : undefined });
          const versions = [{ root: null, model: [], text: 'null' }];
          for (const input of inputs) {
            const a = versions.at(-1 - (input.back % versions.length));
            const b = versions[input.other % versions.length];
            const [root, model] = steps[input.name](h, a, b, input);
            h.verify(root);
            if (!rebuilding.has(input.name)) same(root === a.root, naive.changes(a.model, model).length === 0);
            versions.push({ root: keepers[keep](root), model, text: JSON.stringify(root) });
            checkReads(h, versions.at(-1), b, input);
          }
          for (const { root, model, text } of versions)
            same([[...h.entries(root)], JSON.stringify(root)], [model, text]);
        }),
      );
    });
  },
);
