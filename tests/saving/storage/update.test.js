import { openStorage } from 'evertreap/storage';
import fc from 'fast-check';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { range } from '../../support/helpers.js';
import { createDisk, KINDS, straysOn } from './memory.js';

const raise = (n = 0) => n + 1;
const append =
  (item) =>
  (items = []) => [...items, item];
const sum = (base = 0, mine, theirs) => mine + theirs - base;
const textOn = (disk) => [...disk.items.values()].join();
const fail = () => {
  throw new Error('connection lost');
};

/** A backend whose next write is applied, and rejects once `meanwhile` has run. */
function losingReply(disk, meanwhile) {
  let isArmed = true;
  async function write(expected, writes) {
    const isWritten = await disk.backend().write(expected, writes);
    if (!isArmed || !isWritten) return isWritten;
    isArmed = false;
    await meanwhile();
    return fail();
  }
  return { ...disk.backend(), write };
}

afterEach(() => vi.useRealTimers());

describe.each(KINDS)('on a backend that is %s', (kind) => {
  test('every update counts once, whatever fails and whoever compacts', async () => {
    const step = fc.record({ writer: fc.nat(2), action: fc.constantFrom('await', 'queue', 'queue', 'compact') });
    const faults = fc.dictionary(fc.nat(40).map(String), fc.constantFrom('before', 'after'), { maxKeys: 4 });
    await fc.assert(
      fc.asyncProperty(fc.array(step, { maxLength: 20 }), faults, async (steps, faultAt) => {
        const disk = createDisk(kind);
        let writes = 0;
        disk.before = () => faultAt[++writes] === 'before' && fail();
        disk.after = () => faultAt[writes] === 'after' && fail();
        const writers = await Promise.all(range(3, () => disk.open()));
        const calls = [];
        for (const { writer, action } of steps) {
          if (action === 'compact') await writers[writer].compact().catch(() => {});
          else calls.push(writers[writer].update(append(calls.length)));
          if (action === 'await') await calls.at(-1);
        }
        const results = await Promise.all(calls);
        const stored = (await disk.load()) ?? [];
        expect(stored.toSorted((a, b) => a - b)).toEqual(range(calls.length));
        for (const [i, result] of results.entries()) expect(result).toEqual(stored.slice(0, stored.indexOf(i) + 1));
      }),
      { numRuns: 30 },
    );
  });

  test('compact leaves nothing that was removed, and repairs lost records from memory', async () => {
    const disk = createDisk(kind);
    const storage = await disk.open();
    await storage.save({ token: 'secret', kept: [1] });
    await storage.update(({ kept }) => ({ kept }));
    expect(textOn(disk)).toContain('secret');
    await storage.compact();
    expect(textOn(disk)).not.toContain('secret');
    for (const key of disk.items.keys()) if (!key.endsWith('head')) disk.items.delete(key);
    await expect(disk.load()).rejects.toMatchObject({ code: 'CORRUPT_DATA' });
    await storage.compact();
    expect([await disk.load(), straysOn(disk)]).toEqual([{ kept: [1] }, []]);
  });

  test.each([
    ['the same state', (storage, state) => storage.save(state)],
    ['an edit', (storage, state) => storage.save([...state])],
  ])('saving %s after the database was deleted saves afresh, and after the head alone rejects', async (_, save) => {
    const disk = createDisk(kind);
    const [storage, state] = [await disk.open(), [{ n: 1 }]];
    await storage.save(state);
    disk.items.clear();
    await save(storage, state);
    expect(await disk.load()).toEqual(state);
    for (const key of disk.items.keys()) if (key.endsWith('head')) disk.items.delete(key);
    await expect(save(storage, state)).rejects.toMatchObject({ code: 'CORRUPT_DATA' });
  });

  test('two writers that alternate write about as much as one', async () => {
    const [one, two] = await Promise.all(
      [1, 2].map(async (count) => {
        const disk = createDisk(kind);
        const writers = await Promise.all(range(count, () => disk.open()));
        await writers[0].save({ n: 0, ballast: 'x'.repeat(300_000) });
        disk.written = 0;
        for (let i = 0; i < 250; i++) await writers[i % count].update((state) => ({ ...state, n: state.n + 1 }));
        expect((await disk.load()).n).toBe(250);
        return disk.written;
      }),
    );
    expect(two).toBeLessThan(1.5 * one);
  });
});

test('updates that wait share one write, which needs no read', async () => {
  const disk = createDisk('atomic');
  const storage = await disk.open();
  await storage.load();
  [disk.before, disk.read] = [vi.fn(), 0];
  expect(await Promise.all(range(50, () => storage.update(raise)))).toEqual(range(50, raise));
  await storage.update(raise);
  expect([disk.before.mock.calls.length, disk.read]).toEqual([2, 0]);
});

test('a change that throws, returns nothing, is async or cannot be saved rejects only its own call', async () => {
  const disk = createDisk('atomic');
  const { update } = await disk.open();
  const changes = [append(1), fail, append(() => {}), append(2), () => {}, async (items) => items, append(3), 'text'];
  const results = await Promise.allSettled(changes.map(update));
  expect(results.map(({ value, reason }) => value ?? reason.code ?? reason.message)).toEqual([
    [1],
    'connection lost',
    'UNSUPPORTED_VALUE',
    [1, 2],
    'INVALID_ARGUMENT',
    'INVALID_ARGUMENT',
    [1, 2, 3],
    'INVALID_ARGUMENT',
  ]);
  expect(await disk.load()).toEqual([1, 2, 3]);
});

test('a change that throws or changes nothing is judged on the newest state', async () => {
  const disk = createDisk('atomic');
  const [here, there] = [await disk.open(), await disk.open()];
  await here.save(0);
  await there.update(raise);
  expect(await here.update((n) => (n === 0 ? fail() : n))).toBe(1);
  await there.update(raise);
  disk.written = 0;
  expect([await here.update((n) => n), disk.written]).toEqual([2, 0]);
});

test('an update keeps what other code has loaded in between, and its place among saves', async () => {
  const disk = createDisk('atomic');
  const storage = await disk.open();
  await storage.save([1]);
  await (await disk.open()).update(append(2));
  await storage.load();
  expect(await storage.update(append(3))).toEqual([1, 2, 3]);
  const { save, update, clear, load } = storage;
  const results = await Promise.all([save(1), update(raise), save(10), update(raise), clear(), update(raise), load()]);
  expect(results.filter(Boolean)).toEqual([2, 11, 1, 1]);
});

describe('a write whose reply is lost', () => {
  async function overtake(disk, writers) {
    for (let i = 0; i < writers; i++) await (await disk.open()).update((n) => n + 10);
    await (await disk.open()).compact();
  }

  test('is recognised by update and by save after others have saved and compacted', async () => {
    const disk = createDisk('atomic');
    expect(await (await openStorage(losingReply(disk, () => overtake(disk, 62)))).update(raise)).toBe(1);
    const storage = await openStorage(
      losingReply(disk, () => overtake(disk, 1)),
      { merge: sum },
    );
    expect(await storage.load()).toBe(621);
    await expect(storage.save(622)).rejects.toThrow('connection lost');
    await storage.save(623);
    expect(await disk.load()).toBe(633);
  });

  test('is refused aloud, and not repeated, once too many writers have come after it', async () => {
    const disk = createDisk('atomic');
    const open = () =>
      openStorage(
        losingReply(disk, () => overtake(disk, 64)),
        { merge: sum },
      );
    await expect((await open()).update(raise)).rejects.toMatchObject({ code: 'DISCONNECTED' });
    const storage = await open();
    await expect(storage.save((await storage.load()) + 1)).rejects.toThrow('connection lost');
    await expect(storage.save(643)).rejects.toMatchObject({ code: 'SAVE_CONFLICT' });
    expect(await disk.load()).toBe(1282);
  });

  test('counts once if it lands only after it was checked for', async () => {
    const disk = createDisk('atomic');
    let late;
    async function write(...request) {
      late ??= request;
      if (late === request) fail();
      await disk.backend().write(...late);
      return disk.backend().write(...request);
    }
    expect(await (await openStorage({ ...disk.backend(), write })).update(raise)).toBe(1);
    expect(await disk.load()).toBe(1);
  });
});

test.each([
  ['a short outage is ridden out', 5000, { value: 1 }],
  ['a long one leaves the outcome open', 20_000, { reason: { code: 'DISCONNECTED' } }],
])('%s', async (_, outage, result) => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'Date'] });
  const disk = createDisk('atomic');
  let end = 0;
  const backend = losingReply(disk, () => {
    end = Date.now() + outage;
  });
  const storage = await openStorage({ ...backend, read: (keys) => (Date.now() < end ? fail() : backend.read(keys)) });
  const outcome = Promise.allSettled([storage.update(raise)]);
  await vi.advanceTimersByTimeAsync(12_000);
  expect([(await outcome)[0], await disk.load()]).toMatchObject([result, 1]);
});

test("a backend that reads but cannot write rejects with its own error, and validate's error is not waited on", async () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'Date'] });
  const disk = createDisk('atomic');
  await (await disk.open()).save(1);
  await expect((await disk.open({ validate: fail })).update(raise)).rejects.toThrow('connection lost');
  disk.before = fail;
  const outcome = (await disk.open()).update(raise).catch(({ message }) => message);
  await vi.advanceTimersByTimeAsync(1000);
  expect([await outcome, await disk.load()]).toEqual(['connection lost', 1]);
});

test('a writer takes the lock only while others write too', async () => {
  const disk = createDisk('atomic');
  const lock = vi.fn((task) => task());
  const [here, there] = [await openStorage({ ...disk.backend(), lock }), await disk.open()];
  const locks = [];
  for (const writer of [here, here, there, here, here, here]) {
    await writer.update(raise);
    locks.push(lock.mock.calls.length);
  }
  expect([locks, await disk.load()]).toEqual([[0, 0, 0, 1, 2, 2], 6]);
});

test('a change that edits its argument in place is refused, since no save would notice', async () => {
  const disk = createDisk('atomic');
  const storage = await disk.open();
  const push = (state = { items: [] }) => ({ ...state, size: state.items.push('x') });
  await storage.update(push);
  await expect(storage.update(push)).rejects.toThrow(TypeError);
  expect(await storage.load()).toEqual(await disk.load());
});

test('an error about a wrong argument does not show a password', async () => {
  for (const wrong of ['postgres://ann:hunter2@db/app', { options: { user: 'ann', password: 'hunter2' } }]) {
    const { message } = await openStorage(wrong).catch((error) => error);
    expect([/^backend must be/.test(message), message.includes('hunter2')]).toEqual([true, false]);
  }
});
