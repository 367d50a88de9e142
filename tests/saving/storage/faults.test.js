import { createHandle } from 'evertreap';
import { describe, expect, test } from 'vitest';
import { range } from '../../support/helpers.js';
import { createDisk, KINDS, straysOn } from './memory.js';

const h = createHandle();
const first = { root: h.from(range(50, (i) => [i, { i }])), text: 'x'.repeat(70_000) };
const second = { ...first, root: h.delete(first.root, 7) };
const shrunk = { ...second, text: '' };
/** A first save of two records, a small one, a compaction, and a small one. */
const states = [first, second, shrunk, { ...shrunk, root: h.delete(shrunk.root, 8) }];

const fail = () => {
  throw new Error('disk full');
};

describe.each(KINDS)('on a backend that is %s', (kind) => {
  test.each([
    ['one write fails', 'before', false],
    ['one write takes effect and reports failure', 'after', false],
    ['every write from one on fails', 'before', true],
  ])('%s, at each point in turn', async (_, hook, isLasting) => {
    let rejections = 0;
    for (let point = 0, writes = Infinity; point < writes; point++) {
      for (const isRestarted of [false, true]) {
        const disk = createDisk(kind);
        writes = 0;
        disk[hook] = () => (isLasting ? writes++ >= point : writes++ === point) && fail();
        let storage = await disk.open();
        let acknowledged;
        for (const state of states) {
          const error = await storage.save(state).catch((thrown) => thrown);
          if (error === undefined) acknowledged = state;
          expect(error ? [acknowledged, state] : [state]).toContainEqual(await disk.load());
          if (error === undefined) continue;
          expect(error.message).toBe('disk full');
          rejections++;
          break;
        }
        // Reaching the point is enough to try the next.
        if (writes > point) writes = Infinity;
        disk[hook] = () => {};
        if (isRestarted) {
          storage = await disk.open();
          await storage.load();
        }
        const last = { ...second, isLast: true };
        await storage.save(last);
        expect(await disk.load()).toEqual(last);
        expect(straysOn(disk)).toEqual([]);
      }
    }
    expect(rejections).toBeGreaterThanOrEqual(2 * states.length);
  });

  test.each([
    ['missing', () => undefined, 'CORRUPT_DATA'],
    ['cut off', (text) => text.slice(0, -1), 'CORRUPT_DATA'],
    ['altered', (text) => `${text.slice(0, -2)}!${text.slice(-1)}`, 'CORRUPT_DATA'],
    ['empty', () => '', 'CORRUPT_DATA'],
    ['swapped', (text, all) => all.find((other) => other !== text), 'CORRUPT_DATA'],
    ['newer', (text) => text.replace(':2:', ':3:'), 'UNSUPPORTED_FORMAT'],
  ])('any record that is %s stops loading and saving', async (_, damage, code) => {
    const sound = createDisk(kind);
    const storage = await sound.open();
    for (const state of [first, second]) await storage.save(state);
    expect(sound.items.size).toBeGreaterThanOrEqual(4);
    for (const [key, text] of sound.items) {
      const disk = createDisk(kind, new Map(sound.items));
      const damaged = damage(text, [...sound.items.values()]);
      if (damaged === undefined) disk.items.delete(key);
      else disk.items.set(key, damaged);
      const reader = await disk.open({ merge: (_, mine) => mine });
      await expect(reader.load()).rejects.toMatchObject({ code });
      await expect(reader.save(null)).rejects.toMatchObject({ code });
      expect(disk.written).toBe(0);
    }
  });
});

test('a full disk gets back the space of a save that did not fit', async () => {
  const disk = createDisk();
  disk.before = ([[, text]]) => text !== undefined && disk.bytes() + text.length > 200_000 && fail();
  const storage = await disk.open();
  await storage.save(first);
  const before = disk.bytes();
  await expect(storage.save({ ...first, more: 'y'.repeat(300_000) })).rejects.toThrow('disk full');
  expect(disk.bytes()).toBe(before);
  await storage.save(second);
  expect(await disk.load()).toEqual(second);
});

test('a disk that a crashed save filled to the brim is usable again', async () => {
  const disk = createDisk();
  const crashed = await disk.open();
  await crashed.save(shrunk);
  disk.before = () => disk.bytes() > 60_000 && fail();
  await expect(crashed.save(first)).rejects.toThrow();
  const quota = disk.bytes();
  disk.before = ([[key, text = '']]) =>
    disk.bytes() + text.length - (disk.items.get(key)?.length ?? 0) > quota && fail();
  const storage = await disk.open();
  await storage.load();
  await expect(storage.save(states[3])).rejects.toThrow('disk full');
  await storage.save(states[3]);
  expect([await disk.load(), straysOn(disk)]).toEqual([states[3], []]);
});

test('after a load that failed for a moment, a stand-in state is not merged over the real one', async () => {
  const disk = createDisk();
  await (await disk.open()).save('real');
  const storage = await disk.open({ merge: (_, mine) => mine });
  const { getItem } = disk.engine;
  disk.engine.getItem = fail;
  await expect(storage.load()).rejects.toThrow('disk full');
  disk.engine.getItem = getItem;
  await expect(storage.save('initial')).rejects.toMatchObject({ code: 'SAVE_CONFLICT' });
  expect(await storage.load()).toBe('real');
});

test('a state that validate rejects is neither given nor overwritten, and a later good one is read', async () => {
  const disk = createDisk();
  const [writer, reader] = [await disk.open(), await disk.open({ validate: ({ isBad }) => !isBad })];
  await writer.save(first);
  await reader.load();
  const bad = { ...second, isBad: true };
  await writer.save(bad);
  await expect(reader.load()).rejects.toMatchObject({ code: 'CORRUPT_DATA' });
  await expect(reader.save({})).rejects.toMatchObject({ code: 'CORRUPT_DATA' });
  await writer.save({ ...bad, isBad: false });
  expect(await reader.load()).toEqual({ ...second, isBad: false });
});

test('a value that cannot be saved is named, and leaves the storage as it was', async () => {
  const disk = createDisk();
  const storage = await disk.open();
  await storage.save(first);
  const added = { novel: [1] };
  await expect(storage.save({ ...first, added, run() {} })).rejects.toThrow(/a function at data\.run/);
  await storage.save({ ...first, added });
  expect(await disk.load()).toEqual({ ...first, added });
});

test('an engine that gives bytes in place of text is an error, and not an endless load', async () => {
  const disk = createDisk();
  await (await disk.open()).save('real');
  const { getItem } = disk.engine;
  let reads = 0;
  disk.engine.getItem = (key) => (++reads > 100 ? fail() : Buffer.from(getItem(key)));
  await expect(disk.load()).rejects.toMatchObject({ code: 'CORRUPT_DATA', message: expect.stringMatching(/not text/) });
});
