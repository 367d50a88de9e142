/** States that hold more than plain data: errors, classes, zustand's actions and RTK Query's cache. */
import * as toolkit from '@reduxjs/toolkit';
import * as query from '@reduxjs/toolkit/query';
import Decimal from 'decimal.js';
import { createOptimistic, createTreapAdapter } from 'evertreap/redux';
import { autosave, restorable } from 'evertreap/storage';
import * as oldToolkit from 'rtk-2.8';
import * as oldQuery from 'rtk-2.8/query';
import { describe, expect, test, vi } from 'vitest';
import { createStore as createZustand } from 'zustand/vanilla';
import { types } from '../../typed-values.js';
import { createDisk } from '../memory.js';
import { startApp, textOn, to } from './apps.js';

test('errors are saved, and classes once they are registered', async () => {
  const disk = createDisk('atomic');
  const initial = { error: null, price: null };
  const bare = await startApp(disk, 'Redux', initial);
  await bare.save('error', to(new TypeError('failed', { cause: 404 })));
  await expect(bare.save('price', to(new Decimal('0.1')))).rejects.toThrow(/data\.price.*types/);
  await (await startApp(disk, 'Redux', initial, { types })).save('price', to(new Decimal('0.1')));
  const { error, price } = (await startApp(disk, 'Redux', initial, { types })).get();
  expect([error instanceof TypeError, error.cause, String(price.plus(0.2))]).toEqual([true, 404, '0.3']);
  await expect(startApp(disk, 'Redux', initial)).rejects.toThrow(/not registered/);
});

test('an instance that is restored into a Redux store can still fill its own caches', async () => {
  class Day {
    name() {
      this.cached ??= 'Monday';
      return this.cached;
    }
  }
  const disk = createDisk('atomic');
  const options = { types: { Day: { is: (value) => value instanceof Day, encode: () => 1, decode: () => new Day() } } };
  await (await startApp(disk, 'Redux', { day: null }, options)).save('day', to(new Day()));
  expect((await startApp(disk, 'Redux', { day: null }, options)).get().day.name()).toBe('Monday');
});

test("zustand's actions stay in the store at any depth, and merge never sees them", async () => {
  const disk = createDisk('atomic');
  const merge = vi.fn((base, mine, theirs) => ({ ...mine, n: mine.n + theirs.n - base.n }));
  async function start() {
    const store = createZustand((set) => ({
      n: 0,
      empty: {},
      actions: { inc: () => set(({ n }) => ({ n: n + 1 })) },
      cart: { items: [], add: (item) => set(({ cart }) => ({ cart: { ...cart, items: [...cart.items, item] } })) },
    }));
    return { get: store.getState, ...(await autosave(await disk.open({ merge }), store)) };
  }
  const [here, there] = [await start(), await start()];
  const { actions } = here.get();
  for (const tab of [there, here]) {
    tab.get().actions.inc();
    await tab.flush();
  }
  here.get().cart.add('tea');
  await Promise.all([here.stop(), there.stop()]);
  expect(await disk.load()).toStrictEqual({ n: 2, empty: {}, cart: { items: ['tea'] } });
  expect(here.get().actions).toBe(actions);
  expect(Object.keys(merge.mock.calls[0][1].cart)).toEqual(['items']);
});

describe.each([
  ['today', toolkit, query],
  ['2.8', oldToolkit, oldQuery],
])('RTK Query of Redux Toolkit %s, as the only slice', (_, { configureStore, combineReducers }, { createApi }) => {
  async function start(disk, baseQuery) {
    const endpoints = (build) => ({ post: build.query({ query: (id) => id, providesTags: ['Post'] }) });
    const api = createApi({ baseQuery, endpoints, tagTypes: ['Post'] });
    const reducer = restorable(combineReducers({ api: api.reducer }));
    const store = configureStore({ reducer, middleware: (defaults) => defaults().concat(api.middleware) });
    const saving = await autosave(await disk.open(), store);
    const fetch = (id) => store.dispatch(api.endpoints.post.initiate(id));
    const read = (id) => api.endpoints.post.select(id)(store.getState()).data;
    return { ...saving, fetch, read, invalidate: () => store.dispatch(api.util.invalidateTags(['Post'])) };
  }

  test('results are restored with their tags, and a query that was pending is fetched again', async () => {
    const disk = createDisk('atomic');
    const first = await start(disk, (id) => (id === 1 ? { data: 'saved' } : new Promise(() => {})));
    await first.fetch(1);
    first.fetch(2);
    await new Promise((resolve) => setTimeout(resolve));
    await first.stop();
    expect(textOn(disk)).toContain('pending');
    const next = await start(disk, (id) => ({ data: `fetched ${id}` }));
    expect([(await next.fetch(1)).data, (await next.fetch(2)).data]).toEqual(['saved', 'fetched 2']);
    next.invalidate();
    await vi.waitFor(() => expect(next.read(1)).toBe('fetched 1'), { interval: 2 });
    await next.stop();
  });

  test('a result that shows a pending optimistic update is fetched again', async () => {
    const disk = createDisk('atomic');
    const adapter = createTreapAdapter();
    const rows = adapter.getInitialState({}, [{ id: 1 }]);
    let shown = rows;
    const edit = (state) => adapter.addOne(state, { id: 2 });
    const reply = Promise.resolve();
    createOptimistic(adapter)((change) => (shown = change(shown)), edit, reply);
    const pending = shown;
    const first = await start(disk, (id) => ({ data: id === 1 ? rows : pending }));
    await Promise.all([first.fetch(1), first.fetch(2)]);
    await first.stop();
    const next = await start(disk, () => ({ data: 'fetched' }));
    expect([next.read(1), next.read(2)]).toEqual([rows, undefined]);
    await next.stop();
  });

  test("another tab's save neither conflicts with a request nor loses its reply, and reset drops the cache", async () => {
    const disk = createDisk('atomic');
    const replies = [];
    const here = await start(disk, () => new Promise((resolve) => replies.push(resolve)));
    const there = await start(disk, () => ({ data: 'secret there' }));
    const request = here.fetch(1);
    await there.fetch(1);
    await there.flush();
    await here.flush();
    await vi.waitFor(() => replies[0]({ data: 'secret here' }), { interval: 2 });
    expect((await request).data).toBe('secret here');
    await here.reset();
    await there.flush();
    expect([here.read(1), there.read(1), textOn(disk).includes('secret')]).toEqual([undefined, undefined, false]);
    expect((await there.fetch(1)).data).toBe('secret there');
    await Promise.all([here.stop(), there.stop()]);
  });
});
