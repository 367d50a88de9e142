/** Ways in which one user's data could outlive a logout. The usual ones are in tabs.test.js. */
import { autosave, restorable } from 'evertreap/storage';
import { describe, expect, test } from 'vitest';
import { createDisk } from '../memory.js';
import { reduxStore, STORES, startApp, textOn, to } from './apps.js';

/** A Redux store whose reducer takes any field, as the other stores do. */
function looseRedux(initial) {
  const reducer = (state = initial, { type, change }) => (change ? { ...state, [type]: change(state[type]) } : state);
  const store = reduxStore(restorable(reducer));
  return { store, get: store.getState, edit: (type, change) => store.dispatch({ type, change }) };
}

const makers = { ...STORES, Redux: looseRedux };

describe.each(Object.keys(makers))('with a store of %s', (kind) => {
  test.each(['reset', 'unload'])('a field that was set before autosave began is gone after %s', async (leave) => {
    const [disk, other] = [createDisk('atomic'), createDisk('atomic')];
    const { store, get, edit } = makers[kind]({ n: 0 });
    edit('token', to('secret'));
    let saving = await autosave(await disk.open(), store);
    await saving.flush();
    await saving[leave]();
    expect(get()).toEqual({ n: 0 });

    const next = leave === 'reset' ? disk : other;
    await (await next.open()).update(to({ n: 1 }));
    if (leave === 'unload') saving = await autosave(await next.open(), store);
    await saving.stop();
    expect([get(), await next.load()]).toEqual([{ n: 1 }, { n: 1 }]);
  });

  test.each([0, 1, 2, 4, 8, 16, 32, 64])(
    'a twin that began to save %i ticks earlier brings nothing back',
    async (ticks) => {
      for (const isShared of [true, false]) {
        const disk = createDisk('atomic');
        const { store, get, edit } = makers[kind]({ token: '', n: 0 });
        const storage = await disk.open();
        const [first, twin] = [
          await autosave(storage, store),
          await autosave(isShared ? storage : await disk.open(), store),
        ];
        edit('token', to('secret'));
        await first.flush();
        edit('n', to(1));
        const pending = twin.flush();
        for (let i = 0; i < ticks; i++) await undefined;
        const resetting = first.reset();
        edit('n', to(2));
        await Promise.all([pending, resetting, twin.stop(), first.stop()]);
        const next = { token: '', n: 2 };
        expect([get(), await disk.load(), textOn(disk).includes('secret')]).toEqual([next, next, false]);
      }
    },
  );

  test.each(['stopped', 'asleep'])('a tab that was %s follows the reset when autosave starts again', async (how) => {
    const disk = createDisk('atomic');
    const start = () => startApp(disk, kind, { token: '', n: 0 });
    const [here, there] = [await start(), await start()];
    await there.save('token', to('secret'));
    if (how === 'stopped') await there.stop();
    else there.edit('token', to('secret too'));
    await here.reset();
    if (how === 'asleep') await here.save('n', to(1));
    await (await autosave(await disk.open(), there.store)).stop();
    expect([there.get().token, textOn(disk).includes('secret')]).toEqual(['', false]);
  });
});

test.each([{ notes: ['ann'] }, undefined])(
  "two users' storages that start at once are not mixed: %j",
  async (first) => {
    const disks = [createDisk(), createDisk()];
    if (first) await (await disks[0].open()).save(first);
    await (await disks[1].open()).save({ notes: ['bo'] });
    const { store } = STORES.zustand({ notes: [] });
    const storages = [await disks[0].open(), await disks[1].open()];
    const [ann, bo] = storages.map((storage) => autosave(storage, store));
    await expect(bo).rejects.toThrow(/another storage.*unload/);
    await (await ann).stop();
    expect([await disks[0].load(), await disks[1].load()]).toEqual([first ?? { notes: [] }, { notes: ['bo'] }]);
  },
);

test('two parts of one store may start at once, each with its storage', async () => {
  const disks = { a: createDisk(), b: createDisk() };
  const { store, get } = STORES.Redux({ a: 0, b: 0 });
  for (const [name, disk] of Object.entries(disks)) await (await disk.open()).save({ [name]: name });
  const start = ([name, disk]) => autosave(disk.open(), store, { select: (state) => ({ [name]: state[name] }) });
  await Promise.all(Object.entries(disks).map(start));
  expect(get()).toEqual({ a: 'a', b: 'b' });
});
