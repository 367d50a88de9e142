import { createHandle, reconcile } from '../../dist/index.js';
import { autosave, indexedDbBackend, keyValueBackend, openStorage, verifyBackend } from '../../dist/storage.js';
import { createStore } from '../../dist/store.js';
import { checks } from '../saving/storage/conformance.js';

const backends = { IndexedDB: () => indexedDbBackend('test'), localStorage: () => keyValueBackend(localStorage) };
const h = createHandle();
const store = createStore(null);
let saving;
let wholeSaves = 0;

Object.assign(globalThis, {
  check: (kind, name) => checks[name]({ connect: backends[kind], openStorage, createHandle, reconcile }),
  verify: (kind) => verifyBackend(backends[kind]),
  openDatabase: () => openStorage(backends.IndexedDB()),
  add: (key) => void store.update((root) => h.insert(root, key, { key })),
  size: () => h.size(store.get()),
  async start(kind, delay = 0) {
    const storage = await openStorage(backends[kind](), {
      merge: (base, mine, theirs) => reconcile(h, base ?? null, mine, theirs).root,
      onProgress: ({ task, total }) => task === 'save' && total !== undefined && wholeSaves++,
    });
    saving = await autosave(storage, store, { delay });
  },
  /** Adds keys while earlier ones are still being saved, and gives the number of whole saves so far. */
  async edit(from, count) {
    for (let key = from; key < from + count; key++) {
      store.update((root) => h.insert(root, key, { key }));
      await new Promise((resolve) => setTimeout(resolve, key % 8));
    }
    await saving.flush();
    return wholeSaves;
  },
});
