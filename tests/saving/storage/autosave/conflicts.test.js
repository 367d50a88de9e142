/** How conflicts are reported. The usual case is in tabs.test.js. */
import { createHandle } from 'evertreap';
import { createMerge } from 'evertreap/merge';
import { autosave } from 'evertreap/storage';
import { afterEach, expect, test, vi } from 'vitest';
import { createDisk } from '../memory.js';
import { STORES, startApp, to, withField } from './apps.js';

const h = createHandle();
const add = (key) => (rows) => h.upsert(rows, key, key);
const initial = { rows: h.from([[0, 0]]), theme: 'light' };

afterEach(() => vi.useRealTimers());

test('a paused tab reports once, and does not try again until something changes', async () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  const disk = createDisk('atomic');
  const [onError, listener] = [vi.fn(), vi.fn()];
  const app = await startApp(disk, 'Redux', { theme: 'light', n: 0 }, { delay: 100, onError });
  await app.flush();
  await (await disk.open()).update(withField({ theme: 'blue' }));
  app.edit('theme', to('dark'));
  await vi.waitUntil(() => app.status.get().conflicts);
  app.status.subscribe(listener);
  expect(vi.getTimerCount()).toBe(0);
  app.edit('n', to(1));
  await vi.advanceTimersByTimeAsync(1000);
  expect([onError.mock.calls.length, listener.mock.calls.length]).toEqual([1, 0]);
});

test('with pauseOnConflict, a createMerge combines rows and leaves real conflicts to the user', async () => {
  const disk = createDisk('atomic');
  const start = () => startApp(disk, 'Redux', initial, { merge: createMerge({ rows: h }), pauseOnConflict: true });
  const [here, there] = [await start(), await start()];
  here.edit('rows', add(1));
  there.edit('rows', add(2));
  await there.save('theme', to('blue'));
  await expect(here.save('theme', to('dark'))).rejects.toMatchObject({ conflicts: [{ path: ['theme'] }] });
  await here.resolve('theirs');
  const { rows, theme } = await disk.load();
  expect([[...h.keys(rows)], theme]).toEqual([[0, 1, 2], 'blue']);
});

test('without a merge, a conflict over a whole collection says what a choice costs, and how to avoid it', async () => {
  const disk = createDisk('atomic');
  const [here, there] = [await startApp(disk, 'Redux', initial), await startApp(disk, 'Redux', initial)];
  await there.save('rows', add(2));
  await expect(here.save('rows', add(1))).rejects.toThrow(/All of the other side's edits to rows will go.*createMerge/);

  const [{ store, edit }, onError] = [STORES.Redux(initial), vi.fn()];
  const starting = autosave(disk.open(), store, { onError });
  edit('rows', add(3));
  await (await starting).stop();
  expect(onError.mock.calls.map(String)).toEqual([expect.stringMatching(/edits to rows gave way/)]);
});
