import { deepStrictEqual as same } from 'node:assert';
import { readFileSync } from 'node:fs';
import { createHandle } from 'evertreap';
import { commit, createHistory, revisions, undo } from 'evertreap/history';
import { sharing } from 'evertreap/inspect';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { dataValue } from '../../support/arbitraries.js';
import { deepFreeze, randomInts, range } from '../../support/helpers.js';
import { oddities } from '../oddities.js';
import { createDisk, freshBytes, KINDS } from './memory.js';

const h = createHandle();
const entities = (size) => h.from(range(size, (id) => [id, { id, title: `Task ${id}`, tags: [] }]));

test('any run of saves and restarts gives back the last state, with its sharing', async () => {
  const small = createHandle({ runLength: 2 });
  const step = fc.record({
    key: fc.nat(9),
    value: dataValue,
    keep: fc.nat(4),
    padding: fc.nat(6000),
    restart: fc.boolean(),
  });
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...KINDS), fc.array(step, { maxLength: 15 }), async (kind, steps) => {
      const disk = createDisk(kind);
      let storage = await disk.open();
      let versions = [null];
      for (const { key, value, keep, padding, restart } of steps) {
        versions = [small.upsert(versions[0], key, value), ...versions.slice(0, keep)];
        const state = { versions, padding: String(key).repeat(padding) };
        await storage.save(state);
        const reopened = await disk.open();
        const loaded = await reopened.load();
        same(loaded, state);
        same(sharing(loaded.versions), sharing(versions));
        if (restart) [storage, versions] = [reopened, loaded.versions];
      }
    }),
    { numRuns: 50 },
  );
});

test('the records of format 1 open, and can be saved on', async () => {
  const records = JSON.parse(readFileSync(new URL('../../fixtures/storage-1.json', import.meta.url), 'utf8'));
  const disk = createDisk('key-value', new Map(Object.entries(records)));
  const storage = await disk.open();
  const { versions, odd } = await storage.load();
  same(odd, oddities());
  expect([...h.values(versions[0])]).toEqual(range(80, (key) => `value ${key}`));
  expect(Array.from(h.diff(...versions), ({ after }) => after.value)).toEqual(['edited']);
  expect(sharing(versions).shared).toBeGreaterThan(0);
  await storage.save({ odd });
  same(await disk.load(), { odd: oddities() });
});

test('a save after one edit is small, also the first after a load', async () => {
  const disk = createDisk();
  await (await disk.open()).save(
    deepFreeze({ history: createHistory(entities(20_000), { branches: true }), text: 'é'.repeat(200_000) }),
  );
  const storage = await disk.open();
  let { history, text } = await storage.load();
  for (let i = 0; i < 20; i++) {
    history = i % 3 === 2 ? undo(history) : commit(history, h.upsert(history.present, 997 * i, { id: i }));
    disk.written = 0;
    await storage.save({ history, text });
    expect(disk.written).toBeLessThan(4000);
  }
  expect(revisions((await disk.load()).history)).toHaveLength(15);
});

test('a save does not look inside what is stored, and writes nothing if nothing changed', async () => {
  const disk = createDisk();
  const storage = await disk.open();
  const read = vi.fn(() => 1);
  const stored = Object.defineProperty({}, 'field', { get: read, enumerable: true });
  const state = [stored, 2];
  for (const next of [[stored, 1], state]) await storage.save(next);
  disk.written = 0;
  await storage.save(state);
  expect([read.mock.calls.length, disk.written]).toEqual([1, 0]);
});

test.each([
  ['string', () => '\u0001😀語'.repeat(200_000)],
  ['array', () => range(80_000, (i) => i / 7)],
  ['typed array', () => new Uint8Array(1_500_000).fill(7)],
  ['dictionary', () => Object.fromEntries(range(20_000, (i) => [`id ${i}`.padEnd(50), i]))],
  ['field name', () => ({ ['語'.repeat(500_000)]: 1 })],
  ['chain', () => range(20_000).reduce((inner) => [inner, 'x'.repeat(50)], 0)],
])('one huge %s is cut into records under 1 MB, and lets the event loop run', async (name, make) => {
  const disk = createDisk('atomic');
  const state = make();
  // Each reading of this clock uses up a slice.
  let now = 0;
  const clock = vi.spyOn(Date, 'now').mockImplementation(() => (now += 10));
  let turns = 0;
  const turn = () => disk.written === 0 && setImmediate(turn, turns++);
  turn();
  await (await disk.open()).save(state).finally(() => clock.mockRestore());
  expect(disk.bytes()).toBeGreaterThan(1_000_000);
  expect(Math.max(...Array.from(disk.items.values(), (text) => Buffer.byteLength(text)))).toBeLessThan(500_000);
  expect(turns).toBeGreaterThan(disk.items.size);
  let loaded = await disk.load();
  if (name !== 'chain') return same(loaded, state);
  let depth = 0;
  for (; loaded !== 0; depth++) [loaded] = loaded;
  expect(depth).toBe(20_000);
});

describe('stored size stays within 3 times a fresh save, and compactions are paid for', () => {
  const random = randomInts(5);
  const ring = (i) => {
    const node = { text: String(i).padEnd(3000) };
    return Object.assign(node, { self: [node] });
  };
  test.each([
    ['edits', entities(1500), (root, i) => h.upsert(root, random(1500), { id: i })],
    [
      'a sudden shrink',
      entities(5000),
      (root, i) => (i === 3 ? h.deleteRange(root, { gte: 5 }) : h.upsert(root, 1, i)),
    ],
    ['a slow shrink', entities(3000), (root, i) => h.deleteRange(root, { lt: 20 * i })],
    ['wide characters', range(200, (i) => `${i}`.padEnd(99, '語')), (all, i) => all.with(i, `${i}`.padEnd(99, '\n'))],
    ['a shape for each object', range(1500, (i) => ({ [`field ${i}`.padEnd(40)]: 1 })), (all) => all.slice(10)],
    ['copies of a long array of tiny objects', range(2000, () => ({})), (all) => [...all]],
    ['cycles that are dropped', ring(0), (_, i) => ring(i)],
    ['a long string in every version', ['x'.repeat(100_000)], (all) => [...all, all[0]]],
  ])('%s', async (_, initial, edit) => {
    const disk = createDisk();
    let compactions = -1;
    const onProgress = ({ task, total }) => task === 'save' && total !== undefined && compactions++;
    let storage = await disk.open({ onProgress });
    let state = initial;
    for (let i = 0; i < 140; i++) {
      state = edit(state, i);
      await storage.save(state);
      if (i % 20 === 3) expect(disk.bytes()).toBeLessThan(2.2 * (await freshBytes(state)) + 10_000);
      if (i !== 70) continue;
      storage = await disk.open({ onProgress });
      state = await storage.load();
    }
    expect(compactions).toBeLessThan(75);
  });
});

test('overlapping saves coalesce, and close waits for them', async () => {
  const disk = createDisk('atomic');
  disk.before = vi.fn();
  const { save, load, close } = await disk.open();
  const saves = range(50, (n) => save({ n }));
  await close();
  expect([await disk.load(), disk.before.mock.calls.length]).toEqual([{ n: 49 }, 1]);
  await Promise.all(saves);
  for (const call of [save, load]) await expect(call(1)).rejects.toMatchObject({ code: 'STORAGE_CLOSED' });
});

test('clear keeps its place among saves, and leaves no record', async () => {
  const disk = createDisk();
  const storage = await disk.open();
  await Promise.all([storage.load(), storage.save(1), storage.clear(), storage.save(2)]);
  expect(await disk.load()).toBe(2);
  await storage.clear();
  expect(disk.items.size).toBe(0);
});

test('null is a state, undefined is not, and options are checked', async () => {
  const disk = createDisk();
  const storage = await disk.open();
  await storage.save(null);
  expect(await disk.load()).toBeNull();
  for (const attempt of [() => storage.save(), () => disk.open({ marge() {} }), () => disk.open({ merge: true })]) {
    await expect(attempt()).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' });
  }
});

test('a first save and a load report their progress up to the total', async () => {
  const disk = createDisk();
  const reports = [];
  const open = () => disk.open({ onProgress: (progress) => reports.push(progress) });
  await (await open()).save(entities(8000));
  await (await open()).load();
  for (const name of ['save', 'load']) {
    const own = reports.filter(({ task }) => task === name);
    expect(own[0].bytes).toBeLessThan(own.at(-1).bytes / 2);
    expect(own.at(-1).total).toBe(own.at(-1).bytes);
  }
});
