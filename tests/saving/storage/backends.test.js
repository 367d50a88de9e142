import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ClassicLevel } from 'classic-level';
import { createHandle, reconcile } from 'evertreap';
import { indexedDbBackend, keyValueBackend, levelBackend, openStorage, verifyBackend } from 'evertreap/storage';
import { Storage } from 'happy-dom';
import { afterAll, describe, expect, test } from 'vitest';
import { range } from '../../support/helpers.js';
import { checks } from './conformance.js';

const folder = mkdtempSync(join(tmpdir(), 'evertreap-'));
const db = new ClassicLevel(join(folder, 'shared'), { valueEncoding: 'json' });
let names = 0;
afterAll(async () => {
  await db.close();
  rmSync(folder, { recursive: true });
});

const later = (value) => new Promise((resolve) => setImmediate(resolve, value));

const places = {
  LevelDB() {
    const name = `state ${names++}`;
    return () => levelBackend(db, { name });
  },
  'a sublevel'() {
    const name = `part${names++}`;
    return () => levelBackend(db.sublevel(name));
  },
  'Web Storage'() {
    const engine = new Storage();
    return () => keyValueBackend(engine);
  },
  'an asynchronous engine'() {
    const items = new Map();
    const engine = {
      getItem: (key) => later(items.get(key)),
      setItem: async (key, text) => items.set(key, await later(text)),
      removeItem: async (key) => items.delete(await later(key)),
    };
    return () => keyValueBackend(engine);
  },
};

describe.each(Object.keys(places))('%s', (place) => {
  test('keeps the contract', () => verifyBackend(places[place]()));

  test.each(Object.keys(checks))('%s', (name) =>
    checks[name]({ connect: places[place](), openStorage, createHandle, reconcile }),
  );
});

test('states with different names share an engine with other data', async () => {
  const engine = new Storage();
  engine.setItem('head', 'not ours');
  const [a, b] = await Promise.all(['a', 'b'].map((name) => openStorage(keyValueBackend(engine, { name }))));
  await Promise.all([a.save(1), b.save(2)]);
  await a.clear();
  expect([await a.load(), await b.load(), engine.getItem('head')]).toEqual([undefined, 2, 'not ours']);
});

test('a wrong or absent database is named', async () => {
  expect(() => levelBackend('./folder')).toThrow(/abstract-level/);
  expect(() => keyValueBackend(new Map())).toThrow(/getItem/);
  expect(() => indexedDbBackend()).toThrow(/name/);
  await expect(openStorage(indexedDbBackend('board'))).rejects.toMatchObject({ code: 'NO_INDEXED_DB' });
  await expect(openStorage(db)).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' });
});

test('a process that is killed while writing to LevelDB leaves what it acknowledged, or the next state', async () => {
  const h = createHandle();
  const path = join(folder, 'killed');
  for (const saves of [1, 40, 150]) {
    const child = spawn(process.execPath, ['tests/saving/storage/counter.js', path]);
    let output = '';
    child.stdout.on('data', (data) => {
      output += data;
      if (output.split('\n').length > saves) child.kill('SIGKILL');
    });
    expect(await once(child, 'close')).toEqual([null, 'SIGKILL']);
    const acknowledged = Number(output.split('\n').at(-2));
    const reopened = new ClassicLevel(path);
    const { count, recent } = await (await openStorage(levelBackend(reopened))).load();
    await reopened.close();
    expect([acknowledged, acknowledged + 1]).toContain(count);
    expect([...h.keys(recent)]).toEqual(range(Math.min(count, 50), (i) => count - i).reverse());
  }
});

const hasPrlimit = spawnSync('prlimit', ['--version']).status === 0;

test.runIf(hasPrlimit)('saves that follow a full disk are there when LevelDB is opened again', async () => {
  const path = join(folder, 'full');
  execFileSync(process.execPath, ['tests/saving/storage/full-disk.js', path]);
  const reopened = new ClassicLevel(path);
  const load = async (part) => (await openStorage(levelBackend(reopened.sublevel(part)))).load();
  const states = [await load('large'), await load('small')];
  await reopened.close();
  expect(states).toEqual(['after', 'after']);
});

test('writers take turns on sublevels of abstract-level 1, which have no parent', async () => {
  function open() {
    const part = db.sublevel('old');
    const methods = { getMany: part.getMany.bind(part), batch: part.batch.bind(part) };
    return openStorage(levelBackend({ db, prefix: part.prefix, ...methods }));
  }
  const writers = [await open(), await open()];
  const results = await Promise.allSettled(writers.map(({ save }, n) => save(n)));
  expect(results.map(({ status }) => status).sort()).toEqual(['fulfilled', 'rejected']);
});

test('the ESM and CommonJS builds share one mutex, and hear each other', async () => {
  const required = createRequire(import.meta.url)('evertreap/storage');
  expect(required.levelBackend).not.toBe(levelBackend);
  let opened = 0;
  await verifyBackend(() => (opened++ % 2 ? required.levelBackend : levelBackend)(db, { name: 'two builds' }));
});

test('a large save reaches LevelDB in short batches, and one that fails half way leaves the old state', async () => {
  const part = db.sublevel('large');
  const lengths = [];
  let failing = 2;
  function batch(writes, options) {
    lengths.push(writes.reduce((sum, { value = '' }) => sum + value.length, 0));
    return lengths.at(-1) > 100_000 && --failing === 0
      ? Promise.reject(new Error('full'))
      : part.batch(writes, options);
  }
  const open = () => openStorage(levelBackend({ getMany: part.getMany.bind(part), batch }));
  const storage = await open();
  const large = range(300, (i) => `${i} `.padEnd(10_000, 'x'));
  await storage.save('small');
  await expect(storage.save(large)).rejects.toThrow('full');
  expect([await (await open()).load(), (await part.keys().all()).length]).toEqual(['small', 3]);
  await storage.save(large);
  expect(await (await open()).load()).toEqual(large);
  expect(Math.max(...lengths)).toBeLessThan(1_200_000);
});
