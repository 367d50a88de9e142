import { deepStrictEqual as same } from 'node:assert';
import { createHandle, reconcile } from 'evertreap';
import { keyValueBackend, openStorage } from 'evertreap/storage';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { newObjects, objectsIn, range } from '../../support/helpers.js';
import { oddities } from '../oddities.js';
import { createDisk, KINDS, straysOn } from './memory.js';

const h = createHandle();
const tasks = h.from(range(2000, (id) => [id, { id, tags: [], due: new Date(id % 3) }]));
/** Unlike `reconcile`, this goes wrong if a change is merged twice or against the wrong base. */
const add = (base, mine, theirs) => ({ ...mine, n: mine.n + theirs.n - (base?.n ?? 0) });

/** Makes the next save a compaction. */
const litter = (storage) => storage.save('x'.repeat(500_000));

test('every edit counts once, whether writers load, overlap their saves or compact', async () => {
  const step = fc.record({ writer: fc.nat(2), action: fc.constantFrom('save', 'queue', 'load'), size: fc.nat(9000) });
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...KINDS),
      fc.array(step, { minLength: 1, maxLength: 25 }),
      async (kind, steps) => {
        const disk = createDisk(kind);
        const writers = await Promise.all(range(3, async () => ({ storage: await disk.open({ merge: add }), n: 0 })));
        const saves = [];
        for (const { writer, action, size } of steps) {
          const own = writers[writer];
          saves.push(own.storage.save({ n: ++own.n, padding: `${saves.length}`.repeat(size) }));
          if (action === 'save') await saves.at(-1);
          if (action === 'load') own.n = (await own.storage.load()).n;
        }
        await Promise.all(saves);
        expect((await disk.load()).n).toBe(steps.length);
        expect(straysOn(disk)).toEqual([]);
      },
    ),
  );
});

test.each(KINDS)(
  'a save that fails counts once, whether it took effect or not, after a compaction: %s',
  async (kind) => {
    for (const hook of ['before', 'after']) {
      for (let point = 0; point < (kind === 'atomic' ? 1 : 3); point++) {
        const disk = createDisk(kind);
        const [here, there] = [await disk.open({ merge: add }), await disk.open()];
        await here.save({ n: 0 });
        let writes = 0;
        disk[hook] = () => {
          if (writes++ === point) throw new Error('connection lost');
        };
        await expect(here.save({ n: 1 })).rejects.toThrow('connection lost');
        const { n } = await there.load();
        await litter(there).then(() => there.save({ n: n + 10 }));
        await here.save({ n: 2 });
        expect(await disk.load()).toEqual({ n: 12 });
      }
    }
  },
);

test('a save made during a load counts as an edit of the state before it', async () => {
  const disk = createDisk();
  const [here, there] = [await disk.open({ merge: add }), await disk.open()];
  await there.save({ n: 10 });
  const [loaded] = await Promise.all([here.load(), here.save({ n: 1 })]);
  expect([loaded, await disk.load()]).toEqual([{ n: 11 }, { n: 11 }]);
});

test('another writer hears of a save and reads only what is new, and the writer itself hears nothing', async () => {
  const disk = createDisk();
  const [here, there] = [await disk.open(), await disk.open()];
  await there.save(tasks);
  const before = await here.load();
  const [heard, echoed] = [vi.fn(), vi.fn()];
  here.subscribe(heard);
  there.subscribe(echoed);
  disk.read = 0;
  await there.save(h.upsert(tasks, 5, 'edited'));
  await vi.waitFor(() => expect(heard).toHaveBeenCalled());
  expect(newObjects(before, await here.load())).toBeLessThan(25);
  expect(disk.read).toBeLessThan(4000);
  expect(echoed).not.toHaveBeenCalled();
});

test('a writer that slept through compactions merges only what really changed', async () => {
  const disk = createDisk();
  const merge = vi.fn((base, mine, theirs) => {
    const { root, conflicts } = reconcile(h, base, mine, theirs);
    expect([conflicts, [...h.diff(base, theirs)].length]).toEqual([[], 2]);
    expect(newObjects(base, theirs)).toBeLessThan(50);
    return root;
  });
  const [sleeper, busy] = [await disk.open({ merge }), await disk.open()];
  await busy.save(tasks);
  const base = await sleeper.load();
  const theirs = h.insert(h.delete(tasks, 900), -1, { id: -1, tags: [] });
  for (let i = 0; i < 2; i++) await litter(busy).then(() => busy.save(theirs));
  disk.written = 0;
  await sleeper.save(h.upsert(base, 5, 'mine'));
  expect(merge).toHaveBeenCalledOnce();
  expect(disk.written).toBeLessThan(4000);
  expect([...h.entries(await disk.load())]).toEqual([...h.entries(h.upsert(theirs, 5, 'mine'))]);
});

test('old objects that stand in after a compaction keep equal things apart, and shared things shared', async () => {
  const disk = createDisk();
  const [reader, writer] = [await disk.open(), await disk.open()];
  const [a, b] = [{ n: 0 }, { n: 0 }];
  await writer.save({ pair: [a, a], chosen: a, set: new Set([a]), zero: [0], odd: oddities() });
  await reader.load();
  const state = { pair: [a, b], chosen: b, set: new Set([a, b]), zero: [-0], odd: oddities() };
  await litter(writer).then(() => writer.save(state));
  const loaded = await reader.load();
  same(loaded, state);
  expect([loaded.pair.indexOf(loaded.chosen), objectsIn(loaded).size]).toEqual([1, objectsIn(state).size]);
});

test('a load starts again if a compaction takes its records away', async () => {
  const disk = createDisk();
  const writer = await disk.open();
  await writer.save(tasks);
  let compaction;
  async function getItem(key) {
    if (key.includes('.')) compaction ??= writer.save('small');
    await compaction;
    return disk.engine.getItem(key);
  }
  expect(await (await openStorage(keyValueBackend({ ...disk.engine, getItem }))).load()).toBe('small');
});

test('the head stays small while two writers take turns', async () => {
  const disk = createDisk('atomic');
  const writers = [await disk.open({ merge: add }), await disk.open({ merge: add })];
  const ballast = 'x'.repeat(200_000);
  for (let i = 0; i < 420; i++) {
    await writers[i % 2].save({ n: (i >> 1) + 1, ballast });
    expect(disk.items.get('head').length).toBeLessThan(5000);
  }
  expect((await disk.load()).n).toBe(420);
});

test.each([
  ['returns nothing', () => {}, /result of merge/],
  ['is async', async () => 1, /synchronous/],
  ['throws', () => JSON.parse('{'), SyntaxError],
])('a merge that %s fails the save, and the other state stays', async (_, merge, error) => {
  const disk = createDisk();
  await (await disk.open()).save('theirs');
  await expect((await disk.open({ merge })).save('mine')).rejects.toThrow(error);
  expect(await disk.load()).toBe('theirs');
});
