import { configureStore, createSlice } from '@reduxjs/toolkit';
import { autosave, restorable } from 'evertreap/storage';
import { createStore } from 'evertreap/store';
import fc from 'fast-check';
import { getStoredState, persistReducer, persistStore, purgeStoredState } from 'redux-persist';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { createStore as createZustand } from 'zustand/vanilla';
import { range } from '../../../support/helpers.js';
import { createDisk } from '../memory.js';

const add = (base, mine, theirs) => ({ n: mine.n + theirs.n - (base?.n ?? 0) });
const counter = createSlice({ name: 'n', initialState: 0, reducers: { raise: (n) => n + 1 } });
const fail = () => {
  throw new Error('disk full');
};

const makers = {
  evertreap() {
    const store = createStore({ n: 0 });
    return { store, count: () => store.get().n, raise: () => store.update(({ n }) => ({ n: n + 1 })) };
  },
  Redux() {
    const store = configureStore({
      reducer: restorable((state, action) => ({ n: counter.reducer(state?.n, action) })),
    });
    return { store, count: () => store.getState().n, raise: () => store.dispatch(counter.actions.raise()) };
  },
  zustand() {
    const store = createZustand((set) => ({ n: 0, raise: () => set(({ n }) => ({ n: n + 1 })) }));
    return { store, count: () => store.getState().n, raise: () => store.getState().raise() };
  },
};

async function start(disk, kind = 'evertreap', { merge, ...options } = {}) {
  const app = makers[kind]();
  return { ...app, ...(await autosave(await disk.open({ merge }), app.store, options)) };
}

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
});

describe.each(Object.keys(makers))('with a store of %s', (kind) => {
  test('changes coalesce, are reported until stored, and are restored without being saved again', async () => {
    const disk = createDisk('atomic');
    disk.before = vi.fn();
    const app = await start(disk, kind, { delay: 1 });
    range(20, app.raise);
    expect(app.status.get()).toEqual({ unsaved: true, error: undefined });
    await new Promise((resolve) => app.status.subscribe(resolve));
    expect([app.status.get().unsaved, await disk.load()]).toEqual([false, { n: 20 }]);
    const next = await start(disk, kind);
    await next.stop();
    next.raise();
    expect([next.count(), next.status.get().unsaved, disk.before.mock.calls.length]).toEqual([21, false, 1]);
  });

  test('two tabs end with every edit, whenever each was made', async () => {
    const step = fc.record({ tab: fc.nat(1), flush: fc.boolean(), pause: fc.nat(120) });
    await fc.assert(
      fc.asyncProperty(fc.array(step, { maxLength: 20 }), async (steps) => {
        const disk = createDisk();
        const tabs = await Promise.all(range(2, () => start(disk, kind, { merge: add, delay: 0 })));
        for (const { tab, flush, pause } of steps) {
          tabs[tab].raise();
          if (flush) tabs[tab].flush();
          for (let i = 0; i < pause; i++) await undefined;
        }
        await vi.waitFor(() => expect(tabs.map(({ count }) => count())).toEqual([steps.length, steps.length]), {
          interval: 2,
        });
        await Promise.all(tabs.map(({ stop }) => stop()));
        expect(await disk.load()).toEqual({ n: steps.length });
      }),
      { numRuns: 25 },
    );
  });

  test('an edit made while the state loads is merged with it', async () => {
    const disk = createDisk();
    await (await disk.open()).save({ n: 10 });
    const { store, raise, count } = makers[kind]();
    const starting = autosave(await disk.open({ merge: add }), store);
    raise();
    await (await starting).stop();
    expect([count(), await disk.load()]).toEqual([11, { n: 11 }]);
  });
});

test('without merge, an idle tab follows, and an edited one reports the conflict and overwrites nothing', async () => {
  const disk = createDisk();
  const onError = vi.fn();
  const [here, there] = [await start(disk, 'Redux', { onError, delay: 60_000 }), await start(disk)];
  there.raise();
  await there.flush();
  await vi.waitFor(() => expect(here.count()).toBe(1));
  expect(onError).not.toHaveBeenCalled();
  range(5, here.raise);
  there.raise();
  await there.stop();
  await expect(here.stop()).rejects.toMatchObject({ code: 'SAVE_CONFLICT' });
  expect([here.count(), here.status.get().unsaved, await disk.load()]).toEqual([6, true, { n: 2 }]);
});

test('a failed save is reported and tried again', async () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'Date'] });
  const disk = createDisk();
  const onError = vi.fn();
  const app = await start(disk, 'evertreap', { onError });
  disk.before = fail;
  app.raise();
  await vi.advanceTimersByTimeAsync(100);
  expect(app.status.get()).toEqual({ unsaved: true, error: new Error('disk full') });
  disk.before = () => {};
  await vi.advanceTimersByTimeAsync(1000);
  expect([app.status.get(), await disk.load()]).toEqual([{ unsaved: false, error: undefined }, { n: 1 }]);
  expect(onError).toHaveBeenCalledOnce();
});

test('a failed load rejects, and nothing is saved afterwards', async () => {
  vi.useFakeTimers();
  const disk = createDisk('key-value', new Map([['evertreap:head', 'junk']]));
  const { store, raise } = makers.evertreap();
  await expect(autosave(await disk.open(), store)).rejects.toMatchObject({ code: 'CORRUPT_DATA' });
  raise();
  await vi.runAllTimersAsync();
  expect(disk.written).toBe(0);
});

test('hiding the page saves at once', async () => {
  const page = Object.assign(new EventTarget(), { visibilityState: 'hidden' });
  vi.stubGlobal('document', page);
  for (const name of ['addEventListener', 'removeEventListener']) vi.stubGlobal(name, page[name].bind(page));
  const disk = createDisk();
  const app = await start(disk, 'evertreap', { delay: 60_000 });
  for (const event of ['visibilitychange', 'beforeunload', 'pagehide']) {
    app.raise();
    page.dispatchEvent(new Event(event));
    await vi.waitFor(async () => expect(await disk.load()).toEqual({ n: app.count() }), { interval: 2 });
  }
  await app.stop();
});

test('only the selected part is saved, even by a select that builds new objects', async () => {
  const disk = createDisk();
  await (await disk.open()).save({ kept: { n: 3 } });
  const store = createStore({ n: 0, cursor: 0 });
  const select = ({ n }) => ({ kept: { n } });
  await expect(autosave(await disk.open(), store, { select })).rejects.toThrow(/restore/);
  const saving = await autosave(await disk.open(), store, {
    select,
    restore: (state, { kept }) => ({ ...state, ...kept }),
  });
  store.update(({ n }) => ({ n: n + 1, cursor: 9 }));
  await saving.stop();
  expect([saving.status.get().unsaved, await disk.load()]).toEqual([false, { kept: { n: 4 } }]);
});

test('a slice that is new since the save keeps its initial state', async () => {
  const disk = createDisk();
  await (await disk.open()).save({ old: 1 });
  const store = createZustand(() => ({ old: 0, added: 'initial' }));
  await (await autosave(await disk.open(), store)).stop();
  expect(store.getState()).toEqual({ old: 1, added: 'initial' });
});

test('a Redux store without restorable is refused on its first run', async () => {
  const store = configureStore({ reducer: { n: counter.reducer } });
  await expect(autosave(await createDisk().open(), store)).rejects.toThrow(/restorable/);
});

test('restorable around a slice is refused, and nothing is changed or saved', async () => {
  const disk = createDisk();
  for (const saved of [undefined, { books: { books: ['saved'] } }]) {
    if (saved) await (await disk.open()).save(saved);
    const store = configureStore({ reducer: { books: restorable((state = { books: [] }) => state) } });
    await expect(autosave(await disk.open(), store)).rejects.toThrow(/root reducer in restorable/);
    expect([store.getState(), await disk.load()]).toEqual([{ books: { books: [] } }, saved]);
  }
});

test('what a Redux store is restored with is frozen, so that a write which no save would notice throws', async () => {
  const disk = createDisk();
  const tags = new Map([['a', { done: false }]]);
  await (await disk.open()).save({ rows: [{ done: false }], tags: tags.set('all', tags), bytes: new Uint8Array(2) });
  const store = configureStore({ reducer: restorable((state = {}) => state), middleware: () => [] });
  const { stop } = await autosave(await disk.open(), store);
  const state = store.getState();
  for (const row of [state.rows[0], state.tags.get('a')])
    expect(() => Object.assign(row, { done: true })).toThrow(/read only/);
  await stop();
});

test('what redux-persist left in the same engine can be taken over', async () => {
  const disk = createDisk();
  const promising = Object.entries(disk.engine).map(([name, method]) => [name, async (...input) => method(...input)]);
  const config = { key: 'root', storage: Object.fromEntries(promising), timeout: 0 };
  const reducer = persistReducer(config, (state, action) => ({ n: counter.reducer(state?.n, action) }));
  const old = configureStore({ reducer, middleware: () => [] });
  const persistor = await new Promise((resolve) => {
    const made = persistStore(old, null, () => resolve(made));
  });
  old.dispatch(counter.actions.raise());
  await persistor.flush();

  const { _persist, ...slices } = await getStoredState(config);
  await (await disk.open()).save(slices);
  await purgeStoredState(config);
  expect((await start(disk, 'Redux')).count()).toBe(1);
});

test.each([
  ['is merged', add, 11],
  ['is a conflict without merge', undefined, 10],
])("another writer's save that the program loaded behind autosave's back %s", async (_, merge, n) => {
  const disk = createDisk('atomic');
  const storage = await disk.open({ merge });
  const { store, raise } = makers.evertreap();
  const saving = await autosave(storage, store);
  await saving.flush();
  const other = await disk.open();
  await other.load();
  await other.save({ n: 10 });
  await storage.load();
  raise();
  const error = await saving.stop().catch((thrown) => thrown);
  expect([error?.code, await disk.load()]).toEqual([merge ? undefined : 'SAVE_CONFLICT', { n }]);
});

test('an edit whose save failed but took effect counts once, though the program loads for itself', async () => {
  const disk = createDisk('atomic');
  const storage = await disk.open({ merge: (base, mine, theirs) => mine + theirs - base });
  const store = createStore(0);
  const saving = await autosave(storage, store);
  await saving.flush();
  disk.after = () => {
    disk.after = () => {};
    throw new Error('connection lost');
  };
  store.update(() => 1);
  await expect(saving.flush()).rejects.toThrow('connection lost');
  const other = await disk.open();
  await other.save((await other.load()) + 10);
  await storage.load();
  await saving.stop();
  expect([store.get(), await disk.load()]).toEqual([11, 11]);
});
