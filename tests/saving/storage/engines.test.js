/** `keyValueBackend` on real engines of redux-persist, and on mocks that fail as those of React Native do. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createHandle } from 'evertreap';
import { keyValueBackend, openStorage } from 'evertreap/storage';
import { Storage } from 'happy-dom';
import createWebStorage from 'redux-persist/lib/storage/createWebStorage.js';
import { AsyncNodeStorage } from 'redux-persist-node-storage';
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { range } from '../../support/helpers.js';

const h = createHandle();
const open = (engine, options) => openStorage(keyValueBackend(engine, options));
const load = async (engine, options) => (await open(engine, options)).load();
const webStorage = () => (createWebStorage.default ?? createWebStorage)('local');

afterEach(() => {
  vi.unstubAllGlobals();
  vi.restoreAllMocks();
});

function engineOn(items, changes) {
  return {
    getItem: async (key) => items.get(key) ?? null,
    setItem: async (key, text) => void items.set(key, text),
    removeItem: async (key) => void items.delete(key),
    ...changes,
  };
}

test.each(
  Object.entries({
    "redux-persist's localStorage"() {
      vi.stubGlobal('self', { localStorage: new Storage() });
      return webStorage();
    },
    'redux-persist-node-storage'() {
      const folder = mkdtempSync(join(tmpdir(), 'evertreap-'));
      onTestFinished(() => rmSync(folder, { recursive: true }));
      return new AsyncNodeStorage(folder);
    },
  }),
)('%s keeps a state through compactions, and clears it', async (_, create) => {
  const engine = create();
  const storage = await open(engine);
  const states = range(10, (n) => ({ n, text: `é😀${n}`.repeat(800) }));
  for (const state of states) await storage.save(state);
  expect(await load(engine)).toEqual(states[9]);
  await storage.clear();
  expect(await load(engine)).toBeUndefined();
});

describe('an engine that swallows its errors', () => {
  test('is found out when redux-persist has fallen back to storing nothing', async () => {
    vi.spyOn(console, 'error').mockImplementation(() => {});
    await expect((await open(webStorage())).save(1)).rejects.toThrow(/did not keep/);
  });

  test.each([
    ['writes nothing', () => {}],
    ['leaves a file empty', (items, key) => items.set(key, '')],
    ['leaves half a file', (items, key, text) => items.set(key, text.slice(0, text.length >> 1))],
  ])('and %s loses no save that resolved', async (_, fail) => {
    const outcomes = new Set();
    for (let failing = 0; failing < 4; failing++) {
      const items = new Map();
      let left = Infinity;
      const setItem = async (key, text) => void (left-- === 0 ? fail(items, key, text) : items.set(key, text));
      const engine = engineOn(items, { setItem });
      const storage = await open(engine);
      await storage.save('old');
      left = failing;
      const outcome = await storage.save('new').catch((error) => error.code);
      left = Infinity;
      outcomes.add(outcome);
      expect(await load(engine)).toBe(outcome === undefined ? 'new' : 'old');
      await storage.save('newer');
      expect(await load(engine)).toBe('newer');
    }
    expect(outcomes).toContain('OUT_OF_SPACE');
  });
});

describe('an engine that rejects for a missing key', () => {
  function rejecting(message) {
    const items = new Map();
    return engineOn(items, { getItem: async (key) => items.get(key) ?? Promise.reject(new Error(message)) });
  }

  test.each([
    ['java.io.FileNotFoundException: /appData/head: open failed: ENOENT (No such file or directory)', undefined],
    ["Caused by: File '/appData/head' does not exist", undefined],
    ['Not found', { isMissing: ({ message }) => message === 'Not found' }],
  ])('works: %s', async (message, options) => {
    const engine = rejecting(message);
    expect(await load(engine, options)).toBeUndefined();
    await (await open(engine, options)).save([1]);
    expect(await load(engine, options)).toEqual([1]);
  });

  test('is not taken for empty when it fails for another reason', async () => {
    await expect(load(rejecting('open failed: EACCES (Permission denied)'))).rejects.toThrow(/EACCES/);
  });
});

test.each(['multiRemove', 'removeMany'])('AsyncStorage with %s keeps its iOS manifest small', async (removeAll) => {
  const items = new Map();
  const removed = [];
  const engine = engineOn(items, {
    removeItem: () => expect.unreachable(),
    async [removeAll](keys) {
      removed.push(keys.length);
      for (const key of keys) items.delete(key);
    },
  });
  const manifest = () =>
    [...items].reduce((sum, [key, { length }]) => sum + key.length + (length > 1024 ? 0 : length), 0);
  const storage = await open(engine);
  let root = h.from(range(5000, (id) => [id, { id, title: `Task ${id}` }]));
  let largest = 0;
  for (let id = 0; id < 200; id++) {
    root = h.upsert(root, id, { id, title: 'Done' });
    await storage.save(root);
    largest = Math.max(largest, manifest());
  }
  expect(largest).toBeLessThan(5000);
  expect(Math.min(...removed)).toBeGreaterThan(50);
  expect(await load(engine)).toEqual(root);
});
