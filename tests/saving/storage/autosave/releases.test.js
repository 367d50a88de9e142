/** An app gains slices and fields, loads some late, and changes the shape of its state. */
import { combineReducers, combineSlices } from '@reduxjs/toolkit';
import { createHandle } from 'evertreap';
import { commit, createHistory, mapStates, revisions } from 'evertreap/history';
import { autosave, restorable } from 'evertreap/storage';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { createDisk } from '../memory.js';
import { reduxStore, STORES, sliceOf, startApp, to, withField, without } from './apps.js';

const raise = (n) => n + 1;

async function diskWith(state) {
  const disk = createDisk('atomic');
  await (await disk.open()).save(state);
  return disk;
}

afterEach(() => vi.restoreAllMocks());

describe('a slice that is loaded late', () => {
  const admin = sliceOf('admin', { n: 0, added: true });

  async function start(disk, wrap = (reducer) => reducer) {
    const root = combineSlices({ a: sliceOf('a', 0) });
    const store = reduxStore(wrap(restorable(root)));
    const saving = await autosave(await disk.open(), store);
    const edit = (type, change) => store.dispatch({ type, change });
    return { store, ...saving, edit, inject: () => root.inject({ reducerPath: 'admin', reducer: admin }) };
  }

  test('is kept without a warning, and its first action is applied to its newest stored state', async () => {
    const warn = vi.spyOn(console, 'error');
    const disk = await diskWith({ a: 1, admin: { n: 5 } });
    const app = await start(disk);
    app.edit('a', raise);
    await app.flush();
    expect([app.store.getState(), await disk.load()]).toEqual([{ a: 2 }, { a: 2, admin: { n: 5 } }]);
    await (await disk.open()).update(withField({ admin: { n: 7 } }));
    await app.flush();
    app.inject();
    app.edit('admin', (state) => ({ ...state, n: state.n + 1 }));
    await app.stop();
    expect([await disk.load(), warn.mock.calls]).toEqual([{ a: 2, admin: { n: 8, added: true } }, []]);
  });

  test('is no edit, so it takes what another tab has saved meanwhile', async () => {
    const disk = await diskWith({ a: 1, admin: { n: 5, added: true } });
    const app = await start(disk);
    await (await disk.open()).update(withField({ admin: { n: 7, added: true } }));
    app.inject();
    app.edit('a', raise);
    await app.stop();
    expect(await disk.load()).toEqual({ a: 2, admin: { n: 7, added: true } });
  });

  test('is found after replaceReducer, and under a reducer that copies the root state', async () => {
    const disk = await diskWith({ a: 1, admin: { n: 5 } });
    const replaced = await start(disk);
    replaced.store.replaceReducer(restorable(combineReducers({ a: sliceOf('a', 0), admin })));
    expect(replaced.store.getState().admin).toEqual({ n: 5, added: true });
    const copying = await start(disk, (reducer) => (state, action) => ({ ...reducer(state, action) }));
    copying.inject();
    copying.edit('a', raise);
    await Promise.all([copying.stop(), replaced.stop()]);
    expect([copying.store.getState().admin.n, (await disk.load()).admin.n]).toEqual([5, 5]);
  });
});

describe.each(Object.keys(STORES))('with a store of %s', (kind) => {
  const start = (disk, initial, options) => startApp(disk, kind, initial, options);

  test.each([
    ['by default', {}],
    ['with a merge that names its own slices', { merge: (_, mine) => ({ a: mine.a }) }],
    ['with a merge that keeps mine', { merge: (_, mine) => mine }],
    ['with a select', { select: ({ a }) => ({ a }) }],
    ['with a restore', { select: ({ a }) => ({ a }), restore: (state, { a }) => ({ ...state, a }) }],
  ])("an old release keeps a newer one's slice %s", async (_, options) => {
    const disk = createDisk('atomic');
    const [old, current] = [await start(disk, { a: 0 }, options), await start(disk, { a: 0, b: 0 })];
    for (let i = 0; i < 2; i++) {
      await current.save('b', raise);
      await old.save('a', raise);
    }
    await old.save('a', raise);
    expect(await disk.load()).toEqual({ a: 3, b: 2 });
  });

  test('new defaults reach nested fields, stored values stay, and deleted keys do not return', async () => {
    const disk = createDisk('atomic');
    const first = await start(disk, { prefs: { theme: 'light', device: 'first' }, tags: { home: 1, work: 2 } });
    await first.save('tags', without('work'));
    const initial = { prefs: { theme: 'dark', device: 'second', size: 14 }, tags: { home: 1, work: 2, gym: 3 } };
    const second = await start(disk, initial);
    const prefs = { theme: 'light', device: 'first', size: 14 };
    expect(second.get()).toEqual({ prefs, tags: { home: 1, gym: 3 } });
    await second.save('tags', without('gym'));
    await first.save('tags', withField({ own: 4 }));
    expect((await start(disk, initial)).get()).toEqual({ prefs, tags: { home: 1, own: 4 } });
  });

  test('a field that an old release drops by rebuilding its object gets its default again', async () => {
    const disk = createDisk('atomic');
    const current = await start(disk, { prefs: { theme: 'light', size: 14 } });
    await current.flush();
    await (await start(disk, { prefs: { theme: 'light' } })).save('prefs', to({ theme: 'dark' }));
    await current.flush();
    expect(current.get().prefs).toEqual({ theme: 'dark', size: 14 });
  });

  test('defaults reach every state of a history, but add no sample entities and leave roots alone', async () => {
    const root = createHandle().from([[1, 'sample']]);
    const doc = commit(createHistory({ text: '' }), { text: 'a' });
    const disk = await diskWith({
      doc,
      rows: { ids: [], entities: {} },
      root: null,
      odd: JSON.parse('{"__proto__":1}'),
    });
    const rows = { ids: ['x'], entities: { x: { id: 'x' } }, status: 'idle' };
    const state = (
      await start(disk, { doc: createHistory({ text: '', size: 1 }), rows, root, odd: { constructor: 2 } })
    ).get();
    expect(revisions(state.doc).map(({ state }) => state.size)).toEqual([1, 1]);
    expect([state.rows, state.root]).toEqual([{ ids: [], entities: {}, status: 'idle' }, null]);
    expect(JSON.stringify(state.odd)).toBe('{"__proto__":1,"constructor":2}');
  });

  test('a restore that converts old state sees it as stored, and only once', async () => {
    const disk = createDisk('atomic');
    await (await start(disk, { dark: true })).flush();
    const restore = (_, saved) => ('dark' in saved ? { theme: saved.dark ? 'dark' : 'light' } : saved);
    const app = await start(disk, { theme: 'light' }, { restore });
    expect(app.get()).toEqual({ theme: 'dark' });
    await app.save('theme', to('blue'));
    expect((await start(disk, { theme: 'light' }, { restore })).get()).toEqual({ theme: 'blue' });
  });

  test('migrate runs once, before any merge, and a tab of the old version stops and says why', async () => {
    const disk = createDisk('atomic');
    const old = await start(disk, { names: [] }, { onError() {} });
    await old.save('names', to(['ann']));
    const migrate = vi.fn(async ({ names }) => ({ people: Object.fromEntries(names.map((name) => [name, 1])) }));
    const validate = (state) => 'people' in state;
    const options = { version: 2, migrate, validate };
    const tabs = [await start(disk, { people: {} }, options), await start(disk, { people: {} }, options)];
    await Promise.all(tabs.map((tab, i) => tab.save('people', withField({ [i]: 1 }))));
    const refusal = { code: 'UNSUPPORTED_FORMAT', message: expect.stringMatching(/newer version.*Reload/) };
    await expect(old.save('names', to(['bo']))).rejects.toMatchObject(refusal);
    await expect(old.storage.update(to({ names: [] }))).rejects.toMatchObject(refusal);
    await expect(start(disk, { names: [] }, { version: 1 })).rejects.toMatchObject(refusal);
    expect([old.get(), old.status.get()]).toMatchObject([{ names: ['bo'] }, { unsaved: true, error: refusal }]);
    expect([await disk.load(), migrate.mock.calls]).toEqual([
      { people: { ann: 1, 0: 1, 1: 1 } },
      [[{ names: ['ann'] }, 0]],
    ]);
  });
});

test('migrate converts a history, may change its argument, and gets defaults for what it removed', async () => {
  const disk = createDisk('atomic');
  const first = await startApp(disk, 'Redux', { doc: createHistory(1), cache: 'empty' }, { version: 1 });
  first.edit('cache', to('stale'));
  await first.save('doc', (doc) => commit(doc, 2));
  function migrate(saved, from) {
    saved.doc = mapStates(saved.doc, (n) => ({ n, from }));
    delete saved.cache;
    return saved;
  }
  const app = await startApp(disk, 'Redux', { doc: createHistory({ n: 0 }), cache: 'empty' }, { version: 3, migrate });
  await app.stop();
  for (const { doc, cache } of [app.get(), await disk.load()]) {
    expect([cache, ...revisions(doc).map(({ state }) => state)]).toEqual([
      'empty',
      { n: 1, from: 1 },
      { n: 2, from: 1 },
    ]);
  }
});

test.each([
  ['throws', (saved) => JSON.parse(Object.assign(saved, { n: 'changed' })), SyntaxError],
  ['returns nothing', () => {}, /result of migrate/],
  ['gives what cannot be saved', () => ({ n: [Symbol()] }), /data\.n/],
])('if migrate %s, the stored state and the store stay as they are', async (_, migrate, error) => {
  const disk = await diskWith({ n: 1 });
  const [before, storage, { store, get }] = [new Map(disk.items), await disk.open(), STORES.Redux({ n: 0 })];
  await expect(autosave(storage, store, { version: 1, migrate })).rejects.toThrow(error);
  expect([disk.items, await storage.load(), get()]).toEqual([before, { n: 1 }, { n: 0 }]);
});

test('what an old tab saves into an empty storage after a new one has started is migrated too', async () => {
  const disk = createDisk('atomic');
  const migrate = ({ n }) => ({ count: n });
  const current = await startApp(disk, 'Redux', { count: 0, other: 0 }, { version: 1, migrate });
  await (await startApp(disk, 'Redux', { n: 0 })).save('n', to(5));
  await current.save('other', raise);
  expect(await disk.load()).toEqual({ count: 5, other: 1 });
});

test.each([
  [{ migrate: raise }, /version, which migrate needs/],
  [{ version: 1.5 }, /version/],
  [{ local: 'filter' }, /local/],
  [{ local: ['list.0'] }, /local field/],
])('the options %j are refused', (options, error) =>
  expect(startApp(createDisk(), 'Redux', { list: [] }, options)).rejects.toThrow(error),
);
