/** Today's storage beside the real 0.2.0, which knows only format 1. */
import { autosave, keyValueBackend, openStorage } from 'evertreap/storage';
import { createStore } from 'evertreap/store';
import { describe, expect, test } from 'vitest';
import { createDisk, KINDS, straysOn } from '../saving/storage/memory.js';
import { importRelease } from '../support/releases.js';

const old = await importRelease('0.2.0', 'storage');
const refusal = { code: 'UNSUPPORTED_FORMAT' };

describe.each(KINDS)('on a backend that is %s', (kind) => {
  const openOld = (disk) =>
    old.openStorage(kind === 'atomic' ? disk.backend() : old.keyValueBackend(disk.engine), {
      merge: (_, mine) => mine,
    });

  test('format 1 is followed as it grows, left as it is by reading, and converted by the first write', async () => {
    const disk = createDisk(kind);
    const [before, current] = [await openOld(disk), await disk.open()];
    for (const n of [1, 2, 3]) {
      await before.save({ n });
      expect(await current.load()).toEqual({ n });
    }
    await before.save({ n: 4 });
    await current.update(({ n }) => ({ n: n + 1 }));
    expect([await disk.load(), straysOn(disk)]).toEqual([{ n: 5 }, []]);
    expect([...disk.items.values()].filter((text) => !text.startsWith('evertreap-storage:2:'))).toEqual([]);
  });

  test.each([
    ['an update', (storage) => storage.update(() => ({ n: 2 })), { n: 2 }],
    ['a reset', async (storage) => (await autosave(storage, createStore({ n: 0 }))).reset(), undefined],
  ])('after %s, 0.2.0 refuses format 2 and writes nothing, even if it was open', async (_, write, state) => {
    const disk = createDisk(kind);
    const [open, store] = [await openOld(disk), createStore({ n: 1 })];
    const saving = await old.autosave(await openOld(disk), store, { onError() {} });
    await saving.flush();
    await open.load();
    await write(await disk.open());
    const records = new Map(disk.items);
    for (const storage of [open, await openOld(disk)]) {
      await expect(storage.save({ n: 9 })).rejects.toMatchObject(refusal);
      await expect(storage.load()).rejects.toMatchObject(refusal);
    }
    store.update(() => ({ n: 9 }));
    await expect(saving.stop()).rejects.toMatchObject(refusal);
    expect([disk.items, await disk.load()]).toEqual([records, state]);
  });
});

test('a conversion that is cut off at any write leaves a state that opens', async () => {
  for (let point = 0; point < 7; point++) {
    const disk = createDisk();
    await (await old.openStorage(old.keyValueBackend(disk.engine))).save('old');
    let writes = 0;
    disk.before = () => {
      if (writes++ >= point) throw new Error('crashed');
    };
    const storage = await openStorage(keyValueBackend(disk.engine));
    await storage.load();
    const isSaved = await storage.save('new').then(
      () => true,
      () => false,
    );
    expect(await disk.load()).toBe(isSaved ? 'new' : 'old');
  }
});
