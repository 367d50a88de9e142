/** The ways to keep entities in a backend, and the backends, for the storage suite. */
import { ClassicLevel } from 'classic-level';
import { createHandle } from 'evertreap';
import { keyValueBackend, levelBackend, openStorage } from 'evertreap/storage';
import { range } from '../../tests/support/helpers.js';

const handle = createHandle();
export const toggled = (entity) => ({ ...entity, done: !entity.done });

export const entities = (size) => range(size, (id) => ({ id, title: `Task number ${id}`, done: id % 3 === 0 }));

/** Each place counts the characters that are `written` to it. */
export const engines = {
  async level(folder) {
    const db = new ClassicLevel(folder);
    await db.open();
    return { written: 0, backend: levelBackend(db), get: (key) => db.get(key), set: (key, text) => db.put(key, text) };
  },
  // Like a real engine, it copies what it is given and what it gives.
  keyValue() {
    const items = new Map();
    const get = async (key) => items.get(key)?.toString();
    const set = async (key, text) => void items.set(key, Buffer.from(text));
    const backend = keyValueBackend({ getItem: get, setItem: set, removeItem: async (key) => items.delete(key) });
    return { written: 0, backend, get, set };
  },
};

export const ways = {
  evertreap: {
    create: (all) => handle.from(all.map((entity) => [entity.id, entity])),
    edit: (root, id) => handle.upsert(root, id, toggled(handle.get(root, id))),
    size: handle.size,
    open: (place) =>
      openStorage({
        ...place.backend,
        write(expected, writes) {
          for (const [, text] of writes) place.written += text?.length ?? 0;
          return place.backend.write(expected, writes);
        },
      }),
  },
  // An array that is edited in place is the least that JSON could be asked to write.
  JSON: {
    create: (all) => all,
    edit: (all, id) => Object.assign(all, { [id]: toggled(all[id]) }),
    size: (all) => all.length,
    open: (place) => ({
      load: async () => JSON.parse(await place.get('state')),
      save(state) {
        const text = JSON.stringify(state);
        place.written += text.length;
        return place.set('state', text);
      },
    }),
  },
};

/** The longest time for which `work` kept the event loop from turning. */
export async function longestBlock(work) {
  let [last, longest, isDone] = [performance.now(), 0, false];
  const turn = () => {
    const now = performance.now();
    [last, longest] = [now, Math.max(longest, now - last)];
    if (!isDone) setImmediate(turn);
  };
  setImmediate(turn);
  await work();
  isDone = true;
  turn();
  return { value: longest * 1e6, unit: 'ns' };
}
