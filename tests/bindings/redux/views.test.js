// @vitest-environment happy-dom
// biome-ignore-all lint/correctness/noComponentHookFactories: each test has components of its own
import { deepStrictEqual as same } from 'node:assert';
import { configureStore, createNextState, createSlice } from '@reduxjs/toolkit';
import { createHandle } from 'evertreap';
import { useEntries, useEntry, useGroupSizes, useKeys, useSize, useTotal } from 'evertreap/react';
import { createTreapAdapter } from 'evertreap/redux';
import { createStore } from 'evertreap/store';
import { createTotal, createView } from 'evertreap/views';
import fc from 'fast-check';
import { act, createElement as element } from 'react';
import { createRoot } from 'react-dom/client';
import { Provider, useSelector } from 'react-redux';
import { expect, test, vi } from 'vitest';

globalThis.IS_REACT_ACT_ENVIRONMENT = true;

const adapter = createTreapAdapter({ sortComparer: (a, b) => a.rank - b.rank });
const { selectAll } = adapter.getSelectors();
const where = ({ cost }) => cost !== 0;
const open = adapter.createView({ where, groupBy: ({ team }) => team });
const dearest = adapter.createView({ sortBy: ({ cost }) => cost, direction: 'desc' });
const byCost = adapter.createView({
  sortBy: ({ cost }) => cost,
  direction: 'desc',
  groupByEach: ({ team, rank }) => [team, `rank ${rank}`],
});
const cheap = byCost.filter(({ id }) => id % 2 === 0).range({ max: 2 });
const selectCheapCost = cheap.group('a').createTotal({ measure: ({ cost }) => cost });
const selectCost = open.createTotal({ measure: ({ cost }) => cost });
const sum = (rows) => rows.reduce((total, { cost }) => total + (cost ?? 0), 0);
const start = adapter.getInitialState({}, [
  { id: 1, rank: 2, cost: 5, team: 'a' },
  { id: 2, rank: 1, cost: 7, team: 'b' },
]);

function check(state) {
  const all = selectAll(state);
  const rows = all.filter(where);
  same(open.selectAll(state), rows);
  same(open.selectPage(state, 1, 3), rows.slice(1, 4));
  same(selectCost(state), sum(rows));
  for (const row of all) same(open.selectIndex(state, String(row.id)), rows.indexOf(row));
  const sorted = [...all].sort((a, b) => (b.cost ?? -1) - (a.cost ?? -1) || a.id - b.id);
  same(
    dearest.selectIds(state),
    sorted.map(({ id }) => id),
  );
  const cheapRows = sorted.filter(({ id, cost }) => id % 2 === 0 && cost <= 2);
  same(cheap.selectAll(state), cheapRows);
  same(cheap.group('rank 1').selectPage(state, 1, 3), cheapRows.filter(({ rank }) => rank === 1).slice(1, 4));
  same(selectCheapCost.range({ min: 2 })(state), sum(cheapRows.filter(({ team, cost }) => team === 'a' && cost === 2)));
  same(selectCost.filter(({ rank }) => rank > 1)(state), sum(rows.filter(({ rank }) => rank > 1)));
  const groups = [1, '1', 'a', 'b', null].map((group) => [group, rows.filter(({ team }) => (team ?? null) === group)]);
  for (const [group, members] of groups) {
    same(open.group(group).selectAll(state), members);
    same(selectCost.group(group)(state), sum(members));
  }
  const sizes = groups.map(([group, { length }]) => ({ group, size: length })).filter(({ size }) => size > 0);
  same(open.selectGroupSizes(state), sizes);
}

test('views agree with arrays through edits, jumps and restores', () => {
  const entity = fc.record({
    id: fc.nat(90),
    rank: fc.nat(3),
    cost: fc.option(fc.nat(4), { nil: undefined }),
    team: fc.constantFrom(1, '1', 'a', undefined),
  });
  const steps = [
    (state, row) => adapter.setOne(state, row),
    (state, row) => adapter.removeOne(state, row.id),
    (_, row, states) => states[row.id % states.length],
    (state) => JSON.parse(JSON.stringify(state)),
    (state) => ({
      ids: selectAll(state).map(({ id }) => id),
      entities: Object.fromEntries(selectAll(state).map((row) => [row.id, row])),
    }),
  ];
  const edits = fc.array(fc.tuple(fc.constantFrom(0, 0, 0, 1, 2, 3, 4), entity), { minLength: 15, maxLength: 30 });
  const property = fc.property(fc.array(entity, { minLength: 60, maxLength: 80 }), edits, (rows, script) => {
    const states = [adapter.getInitialState({}, rows)];
    for (const [step, row] of script) {
      states.push(steps[step](states.at(-1), row, states));
      check(states.at(-1));
    }
    check(states[0]);
  });
  fc.assert(property, { seed: 14, numRuns: 25 });
});

test('a view keeps the order of the adapter while crowded entities are renumbered', () => {
  let state = adapter.getInitialState(
    {},
    Array.from({ length: 500 }, (_, id) => ({ id, rank: id })),
  );
  for (let id = 500; id < 560; id++) {
    state = adapter.addOne(state, { id, rank: 7 + ((id * 37) % 61) / 100 });
    same(open.selectAll(state), selectAll(state));
  }
});

test('a write to what a draft gave changes no state, and bad options are refused', () => {
  const restored = JSON.parse(JSON.stringify(start));
  createNextState(restored, (draft) => void Reflect.set(open.selectFirst(draft), 'cost', 99));
  same(open.selectFirst(restored).cost, 7);
  expect(() => adapter.createView({ filter: where })).toThrow(/filter/);
  expect(() => adapter.createView({ where: null })).toThrow(/where/);
  expect(() => adapter.createView({ compare: () => 0 })).toThrow(/sortBy/);
  expect(() => open.range({ min: 1 })).toThrow(/sortBy/);
});

test('react-redux renders only the components whose result changed', () => {
  const slice = createSlice({ name: 'rows', initialState: start, reducers: { changed: adapter.updateOne } });
  const store = configureStore({ reducer: { rows: slice.reducer } });
  const view = open.getSelectors((state) => state.rows);
  const range = view.createTotal({
    measure: ({ rank }) => ({ most: rank }),
    combine: (a, b) => ({ most: Math.max(a.most, b.most) }),
    empty: { most: 0 },
  });
  const selectors = {
    ids: view.selectIds,
    groups: view.selectGroups,
    sizes: view.selectGroupSizes,
    range,
    a: (state) => view.group('a').selectAll(state),
    b: (state) => view.group('b').selectPage(state, 0, 5),
  };
  const renders = [];
  function Reader({ name }) {
    useSelector(selectors[name]);
    renders.push(name);
    return null;
  }
  const readers = Object.keys(selectors).map((name) => element(Reader, { name, key: name }));
  act(() => createRoot(document.createElement('div')).render(element(Provider, { store }, readers)));
  same(renders.splice(0), Object.keys(selectors));
  act(() => void store.dispatch(slice.actions.changed({ id: 1, changes: { cost: 6 } })));
  same(renders.splice(0), ['a']);
  act(() => void store.dispatch(slice.actions.changed({ id: 1, changes: { team: 'b' } })));
  same(renders, ['groups', 'sizes', 'a', 'b']);
});

test('filters and ranges that are written inside useSelector render only when their rows change', () => {
  const warn = vi.spyOn(console, 'warn');
  const slice = createSlice({ name: 'rows', initialState: start, reducers: { changed: adapter.updateOne } });
  const store = configureStore({ reducer: slice.reducer });
  const renders = [];
  function Team({ name }) {
    const rows = useSelector((state) => dearest.filter(({ team }) => team === name).selectPage(state, 0, 5));
    const dear = useSelector((state) => dearest.range({ min: 7 }).selectIds(state));
    renders.push(`${name}: ${rows.map(({ cost }) => cost)} ${dear}`);
    return null;
  }
  const teams = ['a', 'b'].map((name) => element(Team, { name, key: name }));
  act(() => createRoot(document.createElement('div')).render(element(Provider, { store }, teams)));
  act(() => void store.dispatch(slice.actions.changed({ id: 1, changes: { cost: 6 } })));
  same([renders, warn.mock.calls], [['a: 5 2', 'b: 7 2', 'a: 6 2'], []]);
  warn.mockRestore();
});

test('filters whose results look alike do not take each other’s', () => {
  const state = adapter.getInitialState(
    {},
    [1, 2, 3, 4].map((id) => ({ id, rank: id })),
  );
  const without = (hidden) => open.filter(({ id }) => id !== hidden).selectIds(state);
  same(
    [without(2), without(3), without(2)],
    [
      [1, 3, 4],
      [1, 2, 4],
      [1, 3, 4],
    ],
  );
});

test('the hooks read filters, ranges, tags and totals that are made in each render', () => {
  const numbers = createHandle();
  const view = createView(numbers, {
    sortBy: ({ value }) => value,
    groupByEach: ({ value }) => [2, 3].filter((factor) => value % factor === 0).map((factor) => [factor]),
  });
  const sum = createTotal(view, { measure: ({ value }) => value });
  const store = createStore(numbers.from([2, 3, 6, 7, 12].map((n) => [n, n])));
  const seen = [];
  function Numbers({ hidden }) {
    const shown = view.range({ max: 10 }).filter(({ value }) => value !== hidden);
    const sizes = useGroupSizes(shown, store).map(({ size }) => size);
    seen.push([useKeys(shown, store), sizes, useTotal(sum.group([2]), store, { limit: 2 })]);
    return null;
  }
  const root = createRoot(document.createElement('div'));
  for (const hidden of [3, 2]) act(() => root.render(element(Numbers, { hidden })));
  for (const value of [18, 4]) act(() => void store.update((tree) => numbers.upsert(tree, 12, value)));
  same(seen, [
    [[2, 6, 7], [2, 1], 8],
    [[3, 6, 7], [1, 2], 8],
    [[3, 12, 6, 7], [2, 2], 6],
  ]);
});

test('the hooks read a group that is made in each render', () => {
  const numbers = createHandle();
  const view = createView(numbers, { sortBy: ({ value }) => -value, groupBy: ({ value }) => value % 2 });
  const store = createStore(numbers.from([1, 2, 3].map((n) => [n, n])));
  const seen = [];
  function Odd() {
    const odd = view.group(1);
    const [first] = useEntries(odd, store, { limit: 1 });
    seen.push([useKeys(odd, store), first.value, useSize(odd, store), useEntry(odd, store, 2)?.value]);
    return null;
  }
  act(() => createRoot(document.createElement('div')).render(element(Odd)));
  act(() => void store.update((root) => numbers.upsert(root, 4, 4)));
  act(() => void store.update((root) => numbers.upsert(root, 2, 5)));
  same(seen, [
    [[3, 1], 3, 2, undefined],
    [[2, 3, 1], 5, 3, 5],
  ]);
});

/** Written by release 0.1's adapter. */
const FORMAT_1 =
  '{"treap":{"collection":1,"byId":{"evertreap":1,"node":{"left":null,"right":null,"low":1,"run":{"keys":[1,2,3],"values":[{"entity":{"id":1,"rank":2,"cost":5,"team":"a"},"tie":1},{"entity":{"id":2,"rank":1,"cost":7,"team":"b"},"tie":2},{"entity":{"id":3,"rank":0,"cost":0},"tie":3}],"weights":null,"lightest":0,"least":null,"rank":0},"size":3,"least":null}},"order":{"evertreap":1,"node":{"left":null,"right":null,"low":{"entity":{"id":3,"rank":0,"cost":0},"tie":3},"run":{"keys":[{"entity":{"id":3,"rank":0,"cost":0},"tie":3},{"entity":{"id":2,"rank":1,"cost":7,"team":"b"},"tie":2},{"entity":{"id":1,"rank":2,"cost":5,"team":"a"},"tie":1}],"values":[3,2,1],"weights":null,"lightest":0,"least":null,"rank":0},"size":3,"least":null}},"ties":3}}';

test('views read a state of format 1, and follow its first edit', () => {
  const old = JSON.parse(FORMAT_1);
  same(open.selectIds(old), [2, 1]);
  check(old);
  check(adapter.updateOne(old, { id: 3, changes: { cost: 4 } }));
});
