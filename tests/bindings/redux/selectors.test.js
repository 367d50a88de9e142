// @vitest-environment happy-dom
// biome-ignore-all lint/correctness/noComponentHookFactories: each test has components of its own
import { setTimeout } from 'node:timers/promises';
import { configureStore, createSelectorCreator, lruMemoize } from '@reduxjs/toolkit';
import { createTreapAdapter } from 'evertreap/redux';
import { act, createElement as element } from 'react';
import { createRoot } from 'react-dom/client';
import { Provider, useSelector } from 'react-redux';
import { expect, onTestFinished, test, vi } from 'vitest';
import { range } from '../../support/helpers.js';

globalThis.IS_REACT_ACT_ENVIRONMENT = true;
const adapter = createTreapAdapter({ sortComparer: (a, b) => a.id - b.id });
const listOf = (count, start = 0) =>
  adapter.getInitialState(
    {},
    range(count, (i) => ({ id: start + i })),
  );
const retitle = (state, id, title = 'new') => adapter.updateOne(state, { id, changes: { title } });

test('two components that share the selectors do not render for unrelated actions', () => {
  const { selectAll } = adapter.getSelectors();
  const initial = { a: listOf(3), b: listOf(3, 10), ticks: 0 };
  const store = configureStore({ reducer: (state = initial) => ({ ...state, ticks: state.ticks + 1 }) });
  let renders = 0;
  function List({ name }) {
    renders++;
    return useSelector((state) => selectAll(state[name])).length;
  }
  const lists = [...'ab'].map((name) => element(List, { key: name, name }));
  act(() => createRoot(document.createElement('div')).render(element(Provider, { store }, lists)));
  for (let i = 0; i < 10; i++) act(() => void store.dispatch({ type: 'tick' }));
  expect(renders).toBe(2);
});

test.each(['with', 'without'])('%s WeakRef, results keep their identity among many states', (mode) => {
  if (mode === 'without') vi.stubGlobal('WeakRef', undefined);
  onTestFinished(() => vi.unstubAllGlobals());
  const select = adapter.getSelectors();
  const states = range(200, (i) => listOf(3, i));
  const lasting = (state, i) => [
    select.selectIds(state),
    select.selectPage(state, 0, 2),
    select.selectByIds(state, [i]),
  ];
  const all = (state, i) => [
    ...lasting(state, i),
    select.selectAll(state),
    select.selectEntities(state),
    select.selectChanges(states[0], state),
  ];
  const first = states.map(all);
  const kept = (results) => results.every((list, i) => list.every((result, j) => result === first[i][j]));
  expect(kept(states.map(all))).toBe(true);
  expect(kept(states.map((state, i) => all({ ...state, loading: true }, i)))).toBe(true);
  expect(kept(states.map((state, i) => lasting(retitle(state, i + 2), i)))).toBe(true);
});

test('what a caller does to a result does not reach the next state’s', () => {
  const select = adapter.getSelectors();
  const state = listOf(3);
  select.selectIds(state).reverse();
  select.selectAll(state).pop();
  select.selectPage(state, 0, 2).reverse();
  delete select.selectEntities(state)[1];
  for (const next of [{ ...state, loading: true }, retitle(state, 2)]) {
    const lists = [select.selectAll(next), Object.values(select.selectEntities(next)), select.selectPage(next, 0, 2)];
    expect(lists.map((list) => list.map(({ id }) => id).join(''))).toEqual(['012', '012', '01']);
    expect(select.selectIds(next)).toEqual([0, 1, 2]);
  }
});

test('the versions in a history do not keep their results alive', async () => {
  const { selectAll } = adapter.getSelectors();
  const start = listOf(100);
  const versions = range(100, (id) => retitle(start, id));
  const shown = selectAll(versions[0]);
  const results = versions.map((version) => new WeakRef(selectAll(version)));
  await setTimeout();
  globalThis.gc();
  expect(results.filter((result) => result.deref() !== undefined).length).toBeLessThan(3);
  expect(selectAll(versions[0])).toBe(shown);
});

test('nor does a long loop that never yields', () => {
  const { selectAll } = adapter.getSelectors();
  const start = listOf(20_000);
  const versions = range(750, (id) => retitle(start, id));
  const heap = () => globalThis.gc() ?? process.memoryUsage().heapUsed;
  const before = heap();
  for (const version of versions) selectAll(version);
  // All of them would take 120 MB.
  expect(heap() - before).toBeLessThan(70e6);
  expect(selectAll(versions[749])).toBe(selectAll(versions[749]));
});

test('with the createSelector option, every selector is one of Reselect’s, and gives the same results', () => {
  const createSelector = createSelectorCreator(lruMemoize);
  const complaints = vi.spyOn(console, 'warn');
  onTestFinished(() => vi.restoreAllMocks());
  const [plain, made] = [{}, { createSelector }].map((options) => adapter.getSelectors((root) => root.list, options));
  const root = { list: listOf(5) };
  const rest = {
    selectById: [1],
    selectByIds: [[3, 1]],
    selectPage: [1, 2],
    selectIndex: [4],
    selectChanges: [{ list: retitle(root.list, 2) }],
  };
  for (const name of Object.keys(plain)) {
    const args = rest[name] ?? [];
    expect(made[name](root, ...args)).toEqual(plain[name](root, ...args));
    made[name]({ ...root, other: 1 }, ...args);
    expect([made[name].recomputations(), made[name].memoize]).toEqual([1, lruMemoize]);
  }
  expect(adapter.getSelectors(undefined, { createSelector }).selectTotal(root.list)).toBe(5);
  expect(complaints).not.toHaveBeenCalled();
  expect(() => adapter.getSelectors(undefined, { createSelector: 1 })).toThrow(/createSelector must be a function/);
});
