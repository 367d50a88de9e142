/** Two tabs without a merge, logout, and a storage for each user. */
import { readFileSync } from 'node:fs';
import { commit, createHistory, undo } from 'evertreap/history';
import { autosave } from 'evertreap/storage';
import { describe, expect, test, vi } from 'vitest';
import { createDisk, KINDS } from '../memory.js';
import { STORES, startApp, textOn, to, withField } from './apps.js';

const raise = (n) => n + 1;
const sum = (base, mine, theirs) => ({ n: mine.n + theirs.n - (base?.n ?? 0) });
const fail = () => {
  throw new Error('connection lost');
};

describe.each(Object.keys(STORES))('with a store of %s', (kind) => {
  const start = (disk, initial, options) => startApp(disk, kind, initial, options);

  test('edits to different fields are combined, even into an empty storage', async () => {
    const disk = createDisk('atomic');
    const initial = { a: 0, b: 0, prefs: { theme: 'light', size: 1 }, list: ['first'] };
    const [here, there] = [await start(disk, initial), await start(disk, initial)];
    here.edit('prefs', withField({ theme: 'dark' }));
    there.edit('prefs', withField({ size: 2 }));
    here.edit('list', (list) => ['here', ...list]);
    there.edit('list', (list) => [...list, 'there']);
    await Promise.all([here.save('a', raise), there.save('b', raise)]);
    await Promise.all([here.flush(), there.flush()]);
    const both = { a: 1, b: 1, prefs: { theme: 'dark', size: 2 }, list: ['here', 'first', 'there'] };
    expect([here.get(), there.get(), await disk.load()]).toEqual([both, both, both]);
  });

  test.each([
    ['mine', 'dark'],
    ['theirs', 'blue'],
  ])('a conflict is shown, and resolving it for %s keeps all other edits', async (side, theme) => {
    const disk = createDisk('atomic');
    const initial = { a: 0, b: 0, prefs: { theme: 'light' } };
    const [here, there] = [await start(disk, initial), await start(disk, initial)];
    there.edit('b', raise);
    await there.save('prefs', to({ theme: 'blue' }));
    here.edit('prefs', to({ theme: 'dark' }));
    await expect(here.save('a', raise)).rejects.toMatchObject({ code: 'SAVE_CONFLICT' });
    expect(here.status.get()).toMatchObject({
      unsaved: true,
      error: { message: 'Another tab also changed prefs.theme. Choose which change to keep.' },
      conflicts: [{ path: ['prefs', 'theme'], base: 'light', mine: 'dark', theirs: 'blue' }],
    });
    await expect(here.resolve('both')).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' });
    await here.resolve(side);
    const resolved = { a: 1, b: 1, prefs: { theme } };
    expect([here.get(), await disk.load(), here.status.get()]).toEqual([resolved, resolved, { unsaved: false }]);
  });

  test.each([
    ['local', { local: ['filter', 'ui.panel'] }],
    ['select', { select: ({ n, ui }) => ({ n, ui: { size: ui.size } }) }],
  ])('fields that %s keeps to one tab are not saved, not replaced, and no edit', async (_, options) => {
    const disk = createDisk('atomic');
    const initial = { n: 0, filter: '', ui: { panel: 'none', size: 1 } };
    const [here, there] = [await start(disk, initial, options), await start(disk, initial, options)];
    await here.flush();
    here.edit('filter', to('mine'));
    here.edit('ui', withField({ panel: 'left' }));
    expect(here.status.get().unsaved).toBe(false);
    there.edit('filter', to('theirs'));
    await there.save('ui', to({ panel: 'right', size: 2 }));
    await here.save('n', raise);
    expect([here.get(), await disk.load()]).toEqual([
      { n: 1, filter: 'mine', ui: { panel: 'left', size: 2 } },
      { n: 1, ui: { size: 2 } },
    ]);
  });

  test.each([
    ['one storage', true, undefined],
    ['two storages', false, undefined],
    ['two storages that add up edits', false, sum],
  ])('starting twice with %s counts each edit once', async (_, isShared, merge) => {
    const disk = createDisk();
    const other = await disk.open();
    await other.save({ n: 10 });
    const { store, get, edit } = STORES[kind]({ n: 0 });
    const first = await disk.open({ merge });
    const storages = [first, isShared ? first : await disk.open({ merge })];
    const onError = vi.fn();
    const both = await Promise.all(storages.map((storage) => autosave(storage, store, { onError })));
    for (let i = 0; i < 4; i++) {
      edit('n', raise);
      await both[i % 2].flush();
    }
    await other.update(({ n }) => ({ n: n + 100 }));
    await both[0].stop();
    edit('n', raise);
    await both[1].stop();
    expect([get(), await disk.load(), onError.mock.calls]).toEqual([{ n: 115 }, { n: 115 }, []]);
  });

  test('an update of the same storage reaches the store', async () => {
    const app = await start(createDisk('atomic'), { a: 0, b: 0 });
    await app.flush();
    app.edit('a', raise);
    await app.storage.update(withField({ b: 5 }));
    await vi.waitFor(() => expect(app.get()).toEqual({ a: 1, b: 5 }), { interval: 1 });
  });

  test('clear drops the edits that were waiting to be saved', async () => {
    const disk = createDisk();
    const app = await start(disk, { token: '' }, { delay: 0 });
    const saving = app.save('token', to('early'));
    app.edit('token', to('secret'));
    await Promise.all([app.storage.clear(), saving]);
    await app.flush();
    await app.stop();
    expect(disk.items.size).toBe(0);
  });

  test.each(KINDS)('after reset, no tab and no record has the data, whatever was pending: %s', async (backend) => {
    const disk = createDisk(backend);
    const initial = { token: '', note: '', filter: '' };
    const open = () => start(disk, initial, { local: ['filter'] });
    const [here, edited, asleep, plain] = [await open(), await open(), await open(), await disk.open()];
    await here.save('token', to('secret'));
    await Promise.all([edited.flush(), asleep.flush()]);
    const loaded = await plain.load();
    for (const name of ['note', 'filter']) edited.edit(name, to('secret too'));
    const pending = here.save('note', to('secret as well'));
    await Promise.all([pending, here.reset()]);
    await edited.flush();
    await expect(plain.save({ ...loaded })).rejects.toMatchObject({ code: 'SAVE_CONFLICT' });
    expect([here.get(), edited.get(), await disk.load()]).toEqual([initial, initial, undefined]);
    await here.storage.clear();
    await here.save('token', to('second user'));
    await asleep.flush();
    expect(asleep.get()).toEqual({ ...initial, token: 'second user' });
    expect(textOn(disk)).not.toContain('secret');
  });

  test('unload switches users: each storage keeps its own, and a late call changes nothing', async () => {
    const disks = [createDisk(), createDisk()];
    const { store, get, edit } = STORES[kind]({ notes: [] });
    const signIn = async (user) => autosave(await disks[user].open(), store);
    const [first, twin] = [await signIn(0), await signIn(0)];
    edit('notes', to(['ann']));
    await first.unload();
    const second = await signIn(1);
    expect(get()).toEqual({ notes: [] });
    edit('notes', to(['bo']));
    await Promise.all([first.flush(), twin.stop(), first.unload()]);
    await second.unload();
    await (await signIn(0)).stop();
    expect([get(), await disks[1].load()]).toEqual([{ notes: ['ann'] }, { notes: ['bo'] }]);
  });
});

test.each(['before', 'after'])(
  'a reset that fails %s it is applied is finished later, and spares the next user',
  async (hook) => {
    const disk = createDisk('atomic');
    const app = await startApp(disk, 'Redux', { token: '' });
    await app.save('token', to('secret'));
    disk[hook] = fail;
    await expect(app.reset()).rejects.toThrow('connection lost');
    expect([app.get(), app.status.get().unsaved]).toEqual([{ token: '' }, true]);
    disk[hook] = () => {};
    await app.save('token', to('next'));
    expect([await disk.load(), textOn(disk).includes('secret')]).toEqual([{ token: 'next' }, false]);
  },
);

test('reset reaches a tab that is in conflict or of a lower version, and such a tab can reset', async () => {
  const disk = createDisk('atomic');
  const [old, stuck] = [
    await startApp(disk, 'Redux', { n: 0 }),
    await startApp(disk, 'Redux', { n: 0 }, { version: 1 }),
  ];
  await old.save('n', to(1));
  await expect(stuck.save('n', to(2))).rejects.toMatchObject({ code: 'SAVE_CONFLICT' });
  await old.reset();
  await stuck.flush();
  expect([stuck.get(), stuck.status.get()]).toEqual([{ n: 0 }, { unsaved: false }]);
  old.edit('n', to(3));
  await stuck.reset();
  await expect(old.flush()).rejects.toMatchObject({ code: 'UNSUPPORTED_FORMAT' });
  expect([old.get(), await disk.load()]).toEqual([{ n: 0 }, undefined]);
});

test('a lost reply counts once, though another tab saves and compacts before the check', async () => {
  const disk = createDisk('atomic');
  const [here, there] = [await startApp(disk, 'Redux', { n: 0 }, { merge: sum }), await disk.open()];
  disk.after = fail;
  await expect(here.save('n', raise)).rejects.toThrow('connection lost');
  disk.after = () => {};
  await there.update(({ n }) => ({ n: n + 10 }));
  await there.compact();
  await here.stop();
  expect([here.get(), await disk.load()]).toEqual([{ n: 11 }, { n: 11 }]);
});

test('flush saves afresh after the database was deleted', async () => {
  const disk = createDisk('atomic');
  const app = await startApp(disk, 'Redux', { n: 0 });
  await app.save('n', raise);
  disk.items.clear();
  await app.flush();
  expect(await disk.load()).toEqual({ n: 1 });
});

test('a storage that the user has wrapped is used through its own methods', async () => {
  const disk = createDisk('atomic');
  const inner = await disk.open();
  const load = async () => JSON.parse((await inner.load()) ?? 'null') ?? undefined;
  const wrapped = { ...inner, load, save: (state) => inner.save(JSON.stringify(state)) };
  const { store, get, edit } = STORES.Redux({ a: 0, b: 0 });
  const saving = await autosave(wrapped, store);
  await saving.flush();
  await (await disk.open()).update(to('{"a":0,"b":1}'));
  edit('a', raise);
  await saving.flush();
  expect(await disk.load()).toBe('{"a":1,"b":1}');
  await saving.reset();
  expect([get(), await disk.load()]).toEqual([{ a: 0, b: 0 }, undefined]);
  await expect(autosave(wrapped, store, { version: 1 })).rejects.toThrow(/not wrapped/);
});

test.each([
  ['select', {}],
  ['restore', { restore: (state, saved) => ({ ...state, ...saved }) }],
])(
  'with %s, a cleared field is cleared in every tab, and one that was never stored keeps its edit',
  async (_, more) => {
    const disk = createDisk('atomic');
    const merge = (base, mine, theirs) => ({ ...theirs, ...sum(base, mine, theirs) });
    const options = { select: ({ token, n }) => ({ token, n }), merge, ...more };
    const app = await startApp(disk, 'zustand', { token: 'guest', n: 0 }, options);
    await (await disk.open()).save({ token: undefined });
    await app.save('n', raise);
    expect([app.get(), await disk.load()]).toEqual([{ n: 1 }, { n: 1 }]);
  },
);

test('starting twice on records of format 1 does not take the restored state for an edit', async () => {
  const records = JSON.parse(readFileSync(new URL('../../../fixtures/storage-1.json', import.meta.url), 'utf8'));
  const disk = createDisk('key-value', new Map(Object.entries(records)));
  const { store } = STORES.evertreap({});
  const merge = vi.fn((_, mine) => mine);
  const storages = [await disk.open({ merge }), await disk.open({ merge })];
  const both = await Promise.all(storages.map((storage) => autosave(storage, store)));
  expect([merge.mock.calls.length, ...both.map(({ status }) => status.get().unsaved)]).toEqual([0, false, false]);
});

test('starting twice on a wrapped storage counts what is stored once', async () => {
  const disk = createDisk('atomic');
  const inner = await disk.open({ merge: sum });
  await inner.save({ n: 10 });
  const wrapped = { ...inner, save: (state) => inner.save(state) };
  const { store, get } = STORES.Redux({ n: 0 });
  for (const { stop } of await Promise.all([autosave(wrapped, store), autosave(wrapped, store)])) await stop();
  expect([get(), await disk.load()]).toEqual([{ n: 10 }, { n: 10 }]);
});

test.each(['zustand', 'evertreap'])('a select that omits fields follows those that come and go: %s', async (kind) => {
  const disk = createDisk('atomic');
  const start = () => startApp(disk, kind, { n: 0, filter: '' }, { select: ({ filter, ...rest }) => rest });
  await (await start()).save('user', to('ann'));
  const other = await disk.open();
  await other.update(withField({ filter: 'of an older release' }));
  const app = await start();
  expect(app.get()).toEqual({ n: 0, filter: '', user: 'ann' });
  await other.update(to({ n: 0 }));
  await app.save('n', raise);
  expect([app.get(), await disk.load()]).toEqual([{ n: 1, filter: '' }, { n: 1 }]);
});

test('edits are kept from the call on, while the storage is still opening', async () => {
  const disk = createDisk('atomic');
  await (await disk.open()).save({ n: 10 });
  const { store, get, edit } = STORES.zustand({ n: 0 });
  let open;
  const starts = [disk.open({ merge: sum }), new Promise((resolve) => (open = resolve))].map((it) =>
    autosave(it, store),
  );
  edit('n', raise);
  await (await starts[0]).stop();
  open(disk.open({ merge: sum }));
  await (await starts[1]).stop();
  expect([get(), await disk.load()]).toEqual([{ n: 11 }, { n: 11 }]);
});

test('a select of the present of a history leaves its steps in the tab', async () => {
  const disk = createDisk('atomic');
  const select = ({ doc, n }) => ({ doc: { present: doc.present }, n });
  const app = await startApp(disk, 'Redux', { doc: createHistory('a'), n: 0 }, { select });
  await app.save('doc', (doc) => commit(doc, 'b'));
  await (await disk.open()).update(withField({ n: 1 }));
  await app.flush();
  expect([app.get().n, app.get().doc.present, undo(app.get().doc).present]).toEqual([1, 'b', 'a']);
});
