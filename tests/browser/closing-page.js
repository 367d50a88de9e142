import { createHandle, reconcile } from '../../dist/index.js';
import { autosave, indexedDbBackend, keyValueBackend, openStorage } from '../../dist/storage.js';
import { createStore } from '../../dist/store.js';

const backends = { IndexedDB: () => indexedDbBackend('test'), localStorage: () => keyValueBackend(localStorage) };
const h = createHandle();
const store = createStore({ clicks: 0, rows: null });

const merge = (base, mine, theirs) => ({
  clicks: mine.clicks + theirs.clicks - base.clicks,
  rows: reconcile(h, base.rows, mine.rows, theirs.rows).root,
});

function click(count = 1) {
  store.update(({ clicks, rows }) => {
    let next = rows;
    for (let key = clicks; key < clicks + count; key++) next = h.insert(next, key, { key });
    return { clicks: clicks + count, rows: next };
  });
}

Object.assign(globalThis, {
  click,
  counts: () => [store.get().clicks, h.size(store.get().rows)],
  async start(kind) {
    globalThis.saving = await autosave(await openStorage(backends[kind](), { merge }), store, { delay: 60_000 });
    return globalThis.counts();
  },
});
