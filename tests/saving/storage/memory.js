import { keyValueBackend, openStorage } from 'evertreap/storage';

/** Records in a Map, behind either kind of backend. `before` and `after` see each write, and may throw. */
export function createDisk(kind = 'key-value', items = new Map()) {
  const disk = { items, read: 0, written: 0, peak: 0, before() {}, after() {} };
  disk.bytes = () => [...items].reduce((sum, [key, text]) => sum + key.length + Buffer.byteLength(text), 0);

  function get(key) {
    disk.read += items.get(key)?.length ?? 0;
    return items.get(key);
  }

  function apply(writes) {
    disk.before(writes);
    for (const [key, text] of writes) {
      disk.written += text?.length ?? 0;
      // A real engine keeps UTF-8, which cannot carry a lone surrogate.
      if (text === undefined) items.delete(key);
      else items.set(key, Buffer.from(text).toString());
    }
    disk.after(writes);
    return true;
  }

  disk.engine = {
    getItem: (key) => get(key) ?? null,
    setItem: (key, text) => apply([[key, text]]),
    removeItem: (key) => apply([[key, undefined]]),
  };
  const atomic = {
    atomic: true,
    read: async (keys) => keys.map(get),
    write: async (expected, writes) => items.get('head') === expected && apply(writes),
  };
  disk.backend = () => (kind === 'atomic' ? atomic : keyValueBackend(disk.engine));
  disk.open = (options) => openStorage(disk.backend(), options);
  disk.load = async () => (await disk.open()).load();
  return disk;
}

export const KINDS = ['key-value', 'atomic'];

export async function freshBytes(state) {
  const disk = createDisk();
  await (await disk.open()).save(state);
  return disk.bytes();
}

/** The keys that the head does not account for. */
export function straysOn({ items }) {
  const keys = [...items.keys()];
  const text = items.get(keys.find((key) => key.endsWith('head')));
  const { log } = JSON.parse(text.slice(text.indexOf('{')));
  const isLogged = (key) => log.some(([name, , to]) => key.includes(`${name}.`) && Number(key.split('.')[1]) < to);
  return keys.filter((key) => !/(head|witness)$/.test(key) && !isLogged(key));
}
