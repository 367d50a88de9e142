import { compareNatural, compareTuples, createHandle, reverse } from 'evertreap';
import * as list from 'evertreap/list';
import { createTotal, createView } from 'evertreap/views';
import { produce } from 'immer';
import { expect, test } from 'vitest';
import { failure, range } from '../../support/helpers.js';

const items = createHandle();
const rootOf = (values) => items.from(values.entries());
const itself = ({ value }) => value;
const sorted = (values, options) => [...createView(items, { sortBy: itself, ...options }).keys(rootOf(values))];

test('without options a view has the order of its Handle, and the source’s weights', () => {
  const descending = createHandle({ compareKeys: reverse(compareNatural) });
  const root = descending.from([1, null, 3].map((key) => [key, 'x', 7]));
  expect([...createView(descending).entries(root)]).toEqual([...descending.entries(root)]);
  expect([...createView(descending, { sortBy: itself }).keys(root)]).toEqual([3, 1, null]);
  expect([...createView(descending, { direction: 'desc' }).keys(root, { gte: 2 })]).toEqual([3, null]);
  const byWeight = createView(descending, { sortBy: ({ weight }) => weight });
  expect(byWeight.at(root, 0).key).toBe(3);
  expect(byWeight.at(descending.setWeight(root, 1, 0), 0)).toEqual({ key: 1, value: 'x', weight: 0 });
});

test('Dates, infinities, mixed kinds and nested tuples sort with the missing ones last', () => {
  const dates = [new Date(Number.NaN), new Date(9), undefined, new Date(1)];
  expect([sorted(dates), sorted(dates, { direction: 'desc' })]).toEqual([
    [3, 1, 0, 2],
    [1, 3, 0, 2],
  ]);
  expect(sorted([null, Infinity, -Infinity, Infinity])).toEqual([2, 1, 3, 0]);
  expect(sorted([[0], 5, null, [null], new Date(1), 'a', true])).toEqual([6, 1, 4, 5, 0, 3, 2]);
  const nested = [null, 2, 1].map((part) => [0, [part, 'x']]);
  expect(sorted(nested)).toEqual([2, 1, 0]);
  expect(sorted(nested, { compare: reverse(compareNatural) })).toEqual([1, 2, 0]);
});

test('a comparator of tuples is not shown a missing part', () => {
  const compare = compareTuples((a, b) => a.localeCompare(b));
  const names = [undefined, 'b', undefined, 'a'].map((name, i) => [name, -i]);
  expect(sorted(names, { compare })).toEqual([3, 1, 2, 0]);
});

test('a sort key that is changed in place cannot lose its row', () => {
  const cases = [
    [(i) => new Date(i), (date) => date.setTime(99)],
    [(i) => [i], (tuple) => tuple.fill(99)],
    [(i) => ({ rank: i }), (key) => Object.assign(key, { rank: 99 }), (a, b) => a.rank - b.rank],
  ];
  for (const [make, change, compare] of cases) {
    const view = createView(items, { sortBy: itself, compare });
    const root = rootOf(range(60, make));
    view.size(root);
    change(items.get(root, 3));
    expect([...view.keys(items.delete(root, 3))]).toEqual(range(60).toSpliced(3, 1));
  }
});

test('callbacks that are not pure leave no ghost rows', () => {
  let calls = 0;
  const next = (bound) => (++calls * 7919) % bound;
  const view = createView(items, { where: () => next(5) > 0, sortBy: () => next(101), groupBy: () => next(4) });
  let root = rootOf(range(100));
  for (let i = 0; i < 100; i++) {
    root = items.delete(items.update(root, 99 - i, String), i);
    const keys = [...view.keys(root)].sort();
    expect(keys).toEqual([...items.keys(root)].filter((key) => view.has(root, key)).sort());
    const inGroups = view.groups(root).flatMap((group) => [...view.group(group).keys(root)]);
    expect(inGroups.sort()).toEqual(keys);
  }
});

test.each(['where', 'sortBy', 'groupBy', 'compare', 'measure', 'combine'])('%s may throw', (name) => {
  let fails = true;
  const fallible = (own, callback) => (a, b) => {
    if (fails && own === name) throw new Error('no');
    return callback(a, b);
  };
  const view = createView(items, {
    where: fallible('where', () => true),
    sortBy: fallible('sortBy', itself),
    groupBy: fallible('groupBy', () => 0),
    compare: fallible('compare', (a, b) => b - a),
  });
  const total = createTotal(view, { measure: fallible('measure', itself), combine: fallible('combine', Math.max) });
  const root = rootOf(range(50));
  for (const [version, most] of [
    [root, 49],
    [items.upsert(items.delete(root, 7), 20, 500), 500],
  ]) {
    fails = true;
    expect(() => total.get(version)).toThrow('no');
    fails = false;
    expect([total.get(version), view.at(version, 0).value, view.size(root)]).toEqual([most, most, 50]);
  }
});

test('a view that is read inside a reducer keeps no draft', () => {
  const view = createView(items, { sortBy: ({ value }) => value.due });
  const state = produce({ root: rootOf(range(9, (due) => ({ due }))), spare: { due: -1 } }, (draft) => {
    const root = items.upsert(rootOf([{ due: 0 }]), 20, draft.spare);
    expect(view.at(root, 0).key).toBe(20);
    draft.spare.due = 4;
    draft.root = root;
  });
  expect([...view.values(state.root)]).toEqual([{ due: 0 }, { due: 4 }]);
});

test('groups may be Dates or tuples, and may have an order of their own', () => {
  const root = rootOf([new Date(5), undefined, new Date(1), new Date(5)]);
  const byDay = createView(items, { groupBy: itself });
  byDay.groups(root)[0].setTime(77);
  expect(byDay.groups(root)).toEqual([new Date(1), new Date(5), null]);
  expect([new Date(5), undefined, 'none'].map((day) => byDay.group(day).size(root))).toEqual([2, 1, 0]);
  const compareGroups = new Intl.Collator('en', { sensitivity: 'base' }).compare;
  expect(createView(items, { groupBy: itself, compareGroups }).groupSizes(rootOf(['B', 'a', 'b']))).toEqual([
    { group: 'a', size: 1 },
    { group: 'B', size: 2 },
  ]);
});

test('a total never subtracts, and starts from `empty` only if that is given', () => {
  const root = rootOf([0.1, 1e300, Infinity, 0.2]);
  const [sum, least] = [undefined, Math.min].map((combine) => createTotal(items, { measure: itself, combine }));
  expect([sum.get(root), sum.get(items.deleteRange(root, { gte: 1, lte: 2 }))]).toEqual([Infinity, 0.1 + 0.2]);
  expect([least.get(root), least.get(items.delete(root, 0)), least.get(null)]).toEqual([0.1, 0.2, 0]);
  expect(createTotal(items, { measure: () => 1, empty: 10 }).get(root)).toBe(14);
  const all = createTotal(items, { measure: ({ key }) => [key], combine: (a, b) => a.concat(b), empty: [] });
  expect(all.get(root)).toBe(all.get(root));
});

test('bad input is refused by name', () => {
  const view = createView(items);
  const root = rootOf(['7']);
  const refusals = {
    handle: () => createView({}),
    options: () => createView(items, { filter: itself }),
    sortBy: () => createView(items, { sortBy: 'due' }),
    direction: () => createView(items, { direction: 'down' }),
    'A comparator': () => createView(items, { sortBy: itself, compare: 'desc' }),
    'A sort key': () => createView(items, { sortBy: (entry) => entry }).size(root),
    where: () => createView(items, { where: async () => false }).size(root),
    groupBy: () => view.groups(root),
    offset: () => view.page(root, -1, 5),
    limit: () => view.entries(root, { limit: 0.5 }),
    'A range': () => view.count(root, { from: 1 }),
    'The source of a total': () => createTotal(root, { measure: itself }),
    measure: () => createTotal(items, {}),
    'A measure': () => createTotal(items, { measure: itself }).get(root),
    'The test': () => createTotal(items, { measure: () => 1 }).seek(root, 500),
    lt: () => createTotal(list, { measure: Number }).get(null, { lt: '3' }),
  };
  for (const [name, action] of Object.entries(refusals)) expect(failure(action).message).toMatch(`${name} must be`);
  expect(failure(() => view.size(undefined)).code).toBe('INVALID_ROOT');
});
