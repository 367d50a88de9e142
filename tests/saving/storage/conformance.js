/**
 * What every backend must do. It imports nothing, so that the same checks run in Node and in a browser. Each gets the
 * library, and `connect`, which gives a new backend on the same records, at first none.
 */
const range = (length, make) => Array.from({ length }, (_, index) => make(index));

function same(actual, expected) {
  const [a, b] = [actual, expected].map((value) =>
    JSON.stringify([value], (_, item) => (item === undefined ? '?' : item)),
  );
  if (a !== b) throw new Error(`Expected ${b.slice(0, 200)}, but got ${a.slice(0, 200)}.`);
}

const codeOf = (promise) =>
  promise.then(
    () => 'no error',
    (error) => error.code ?? error.message,
  );

export const checks = {
  async 'a write happens only if the head is as expected'({ connect }) {
    const backend = connect();
    same(await backend.read(['head', 'a']), [undefined, undefined]);
    same(await backend.write('other', [['a', 'lost']]), false);
    const racers = ['one', 'two'].map((text) =>
      connect().write(undefined, [
        [text, 'é😀'],
        ['head', text],
      ]),
    );
    const won = await Promise.all(racers);
    const [winner, loser] = won[0] ? ['one', 'two'] : ['two', 'one'];
    same(won.sort(), [false, true]);
    same(await backend.read(['head', 'a', winner, loser]), [winner, undefined, 'é😀', undefined]);
    same(
      await backend.write(winner, [
        [winner, undefined],
        ['absent', undefined],
      ]),
      true,
    );
    same(await backend.read([winner]), [undefined]);
  },

  async 'versions come back with their sharing, through compactions'({ connect, openStorage, createHandle }) {
    const h = createHandle();
    const storage = await openStorage(connect());
    same(await storage.load(), undefined);
    let versions = [h.from(range(300, (i) => [i, { text: `😀\ud800\0${i}` }]))];
    for (let i = 0; i < 80; i++) {
      versions = [h.upsert(versions[0], (7 * i) % 300, { text: `edit ${i}` }), versions[0]];
      await storage.save(versions);
    }
    await storage.close();
    const loaded = await (await openStorage(connect())).load();
    same(loaded, versions);
    same([...h.diff(...loaded)].length, 1);
  },

  async 'a value of several megabytes comes back'({ connect, openStorage }) {
    const state = { text: 'é😀\n'.repeat(400_000) };
    await (await openStorage(connect())).save(state);
    same((await (await openStorage(connect())).load()).text === state.text, true);
  },

  async 'a writer that is behind is refused until it loads'({ connect, openStorage }) {
    const [first, second] = [await openStorage(connect()), await openStorage(connect())];
    await second.load();
    await first.save('first');
    same([await codeOf(second.save('second')), await codeOf(second.save('again'))], ['SAVE_CONFLICT', 'SAVE_CONFLICT']);
    same(await second.load(), 'first');
    await second.save('second');
    same(await first.load(), 'second');
  },

  async 'writers that race and never load lose nothing'({ connect, openStorage, createHandle, reconcile }) {
    const h = createHandle();
    const merge = (base, mine, theirs) => reconcile(h, base ?? null, mine, theirs).root;
    async function work(writer) {
      const storage = await openStorage(connect(), { merge });
      for (let i = 0, root = null; i < 25; i++) {
        root = h.insert(root, 3 * i + writer, { writer });
        await storage.save(root);
      }
    }
    await Promise.all(range(3, work));
    const keys = [...h.keys(await (await openStorage(connect())).load())];
    same(
      keys,
      range(75, (i) => i),
    );
  },

  async 'a save is heard by the others'({ connect, openStorage }) {
    const [first, second] = [await openStorage(connect()), await openStorage(connect())];
    const heard = new Promise((resolve) => second.subscribe(resolve));
    await first.save({ n: 1 });
    await heard;
    same(await second.load(), { n: 1 });
    await second.close();
  },

  async 'a lost head is an error until the storage is cleared'({ connect, openStorage }) {
    const backend = connect();
    await (await openStorage(backend)).save([1]);
    await backend.write((await backend.read(['head']))[0], [['head', undefined]]);
    const storage = await openStorage(connect());
    same([await codeOf(storage.load()), await codeOf(storage.save([2]))], ['CORRUPT_DATA', 'CORRUPT_DATA']);
    await storage.clear();
    same(await storage.load(), undefined);
  },
};
