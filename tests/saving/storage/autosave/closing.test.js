/** A page that goes away before its write can finish. tests/browser/closing.test.js does this in Chromium. */
import { readFileSync } from 'node:fs';
import { createHandle } from 'evertreap';
import { autosave, openStorage } from 'evertreap/storage';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { range } from '../../../support/helpers.js';
import { createDisk } from '../memory.js';
import { STORES, to, withField } from './apps.js';

const raise = (n) => n + 1;
const sum = (base, mine, theirs) => ({ ...mine, n: mine.n + theirs.n - base.n });
const tick = () => new Promise((resolve) => setTimeout(resolve));
let disk;

beforeEach(() => {
  disk = createDisk('atomic');
  const localStorage = Object.create({
    getItem: (key) => localStorage[key] ?? null,
    setItem: (key, text) => Object.assign(localStorage, { [key]: text }),
    removeItem: (key) => delete localStorage[key],
  });
  vi.stubGlobal('localStorage', localStorage);
  vi.stubGlobal('removeEventListener', () => {});
});

afterEach(() => vi.unstubAllGlobals());

/** `freeze('before')` holds back the tab's writes, `freeze('after')` their replies, and `thaw` lets them go. */
async function openTab(initial, { merge, ...options } = {}) {
  const page = new EventTarget();
  vi.stubGlobal('document', page);
  vi.stubGlobal('addEventListener', page.addEventListener.bind(page));
  const gates = {};
  const tab = STORES.Redux(initial);
  async function write(...request) {
    await gates.before;
    const isWritten = await disk.backend().write(...request);
    await gates.after;
    return isWritten;
  }
  tab.openStorage = () => openStorage({ ...disk.backend(), id: 'fixture', write }, { merge });
  return Object.assign(tab, await autosave(await tab.openStorage(), tab.store, { delay: 1e9, ...options }), {
    freeze(when) {
      gates[when] = new Promise((thaw) => Object.assign(tab, { thaw }));
    },
    close() {
      if (tab.thaw === undefined) tab.freeze('before');
      page.dispatchEvent(new Event('pagehide'));
    },
  });
}

test('an edit is there on the next start, even if nothing was ever stored', async () => {
  const closed = await openTab({ n: 0 });
  closed.edit('n', raise);
  closed.close();
  expect(await disk.load()).toBeUndefined();
  expect([(await openTab({ n: 0 })).get(), await disk.load(), Object.keys(localStorage)]).toEqual([
    { n: 1 },
    { n: 1 },
    [],
  ]);
});

test.each(['before', 'after'].flatMap((when) => [0, 1].map((later) => [when, later])))(
  'with a write cut off %s it was applied and %i later edits, each counts once, even if the page comes back',
  async (when, later) => {
    const closed = await openTab({ n: 0 }, { merge: sum });
    await closed.flush();
    closed.freeze(when);
    closed.edit('n', raise);
    closed.flush();
    await tick();
    closed.edit('n', (n) => n + later);
    closed.close();
    await (await disk.open()).update(({ n }) => ({ n: n + 10 }));
    await Promise.all(range(2, () => openTab({ n: 0 }, { merge: sum })));
    expect(await disk.load()).toEqual({ n: 11 + later });
    closed.thaw();
    await closed.stop();
    expect([closed.get(), await disk.load(), Object.keys(localStorage)]).toEqual([
      { n: 11 + later },
      { n: 11 + later },
      [],
    ]);
  },
);

test('the journal of a large state holds only what is new', async () => {
  const h = createHandle();
  const closed = await openTab({ rows: h.from(range(3000, (id) => [id, `${id}`.padEnd(100)])), n: 0 });
  await closed.flush();
  closed.edit('rows', (rows) => h.upsert(rows, 7, 'edited'));
  closed.close();
  expect(Object.values(localStorage).join().length).toBeLessThan(5000);
  await (await disk.open()).update(withField({ n: 1 }));
  const { rows, n } = (await openTab({ rows: null, n: 0 })).get();
  expect([h.get(rows, 7), h.size(rows), n]).toEqual(['edited', 3000, 1]);
});

test.each([0, 10])('an edit is migrated by the next release, after another writer added %i', async (other) => {
  const closed = await openTab({ old: 0 });
  await closed.flush();
  closed.edit('old', raise);
  closed.close();
  if (other > 0) await (await disk.open()).update(to({ old: other }));
  const next = await openTab({ n: 0 }, { version: 1, migrate: ({ old }) => ({ n: old }), merge: sum });
  expect(next.get()).toEqual({ n: 1 + other });
});

test.each(['before', 'after'])('a journal that was left %s a reset is dropped', async (when) => {
  const [closed, other] = [await openTab({ token: '' }), await openTab({ token: '' })];
  closed.edit('token', to('secret'));
  if (when === 'before') closed.close();
  await other.reset();
  if (when === 'after') closed.close();
  expect([(await openTab({ token: '' })).get(), Object.keys(localStorage)]).toEqual([{ token: '' }, []]);
});

test('storage-2.json opens with its order, version and defaults, and journal-1.json is saved on it', async () => {
  const fixture = (name) =>
    Object.entries(JSON.parse(readFileSync(new URL(`../../../fixtures/${name}`, import.meta.url))));
  disk = createDisk('atomic', new Map(fixture('storage-2.json')));
  const stored = { rows: range(4, (i) => ({ i })), tags: { home: 1 }, draft: '' };
  expect(await disk.load()).toEqual(stored);
  await expect(openTab({}, { version: 2 })).rejects.toMatchObject({ code: 'UNSUPPORTED_FORMAT' });
  for (const [key, text] of fixture('journal-1.json')) localStorage.setItem(key, text);
  const tab = await openTab({ rows: [], tags: { home: 1, work: 2, gym: 3 }, draft: '' }, { version: 3 });
  expect(tab.get()).toEqual({ ...stored, tags: { home: 1, gym: 3 }, draft: 'unsaved' });
});

test('an edit that the app makes as the page goes is there on the next start', async () => {
  const closed = await openTab({ n: 0 }, { merge: sum });
  closed.edit('n', raise);
  closed.close();
  await tick();
  closed.edit('n', raise);
  expect((await openTab({ n: 0 }, { merge: sum })).get()).toEqual({ n: 2 });
});

test.each(['before', 'after'])('each edit counts once if a replaced journal is saved %s the last', async (when) => {
  const closed = await openTab({ n: 0 }, { merge: sum });
  await closed.flush();
  closed.edit('n', raise);
  closed.close();
  const first = { ...localStorage };
  if (when === 'before') await openTab({ n: 0 }, { merge: sum });
  closed.edit('n', raise);
  await openTab({ n: 0 }, { merge: sum });
  Object.assign(localStorage, first);
  expect((await openTab({ n: 0 }, { merge: sum })).get()).toEqual({ n: 2 });
  closed.thaw();
  await closed.stop();
  expect([closed.get(), await disk.load(), Object.keys(localStorage)]).toEqual([{ n: 2 }, { n: 2 }, []]);
});

test('an edit that takes back one which is being saved is there on the next start', async () => {
  const closed = await openTab({ n: 0 });
  await closed.flush();
  closed.freeze('after');
  closed.edit('n', to(1));
  closed.flush();
  await tick();
  closed.edit('n', to(0));
  closed.close();
  expect((await openTab({ n: 0 })).get()).toEqual({ n: 0 });
});

test.each([0, 1])('a tab that started autosave twice leaves its edit once, if call %i saved last', async (last) => {
  const closed = await openTab({ n: 0 }, { merge: sum });
  const calls = [closed, await autosave(await closed.openStorage(), closed.store, { delay: 1e9 })];
  closed.edit('n', raise);
  await calls[last].flush();
  closed.edit('n', raise);
  closed.close();
  expect((await openTab({ n: 0 }, { merge: sum })).get()).toEqual({ n: 2 });
  closed.thaw();
  await Promise.all(calls.map(({ stop }) => stop()));
  expect([closed.get(), await disk.load()]).toEqual([{ n: 2 }, { n: 2 }]);
});

test('a slow save to a synchronous engine ends without another task once the page is hidden', async () => {
  const page = Object.assign(new EventTarget(), { visibilityState: 'visible' });
  vi.stubGlobal('document', page);
  const local = createDisk('key-value');
  const storage = await local.open();
  let now = 0;
  const clock = vi.spyOn(Date, 'now').mockImplementation(() => (now += 10));
  const runMicrotasks = async () => {
    for (let i = 0; i < 1000; i++) await undefined;
  };
  const onSaved = vi.fn();
  storage.save({ n: 1 }).then(onSaved);
  await runMicrotasks();
  const whileVisible = onSaved.mock.calls.length;
  Object.assign(page, { visibilityState: 'hidden' }).dispatchEvent(new Event('visibilitychange'));
  await runMicrotasks();
  clock.mockRestore();
  expect([whileVisible, onSaved.mock.calls.length]).toEqual([0, 1]);
});

test("without a merge, a closed tab's edit does not take back the rows that another has saved", async () => {
  const h = createHandle();
  const initial = { rows: h.from([[0, 0]]), n: 0 };
  const [closed, other, onError] = [await openTab(initial), await disk.open(), vi.fn()];
  await closed.flush();
  closed.edit('rows', (rows) => h.upsert(rows, 1, 1));
  closed.edit('n', raise);
  closed.close();
  await other.update((state) => ({ ...state, rows: h.upsert(state.rows, 2, 2) }));
  const { rows, n } = (await openTab(initial, { onError })).get();
  expect([[...h.keys(rows)], n]).toEqual([[0, 2], 1]);
  expect(onError.mock.calls.map(String)).toEqual([expect.stringMatching(/edits to rows gave way/)]);
});
