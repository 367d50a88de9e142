import { openStorage, postgresBackend, verifyBackend } from 'evertreap/storage';
import pg from 'pg';
import { afterAll, expect, onTestFinished, test, vi } from 'vitest';
import { eventually } from '../saving/jobs/support.js';
import { testSharing } from '../saving/storage/sql.js';
import { range } from '../support/helpers.js';
import { startPostgres } from './server.js';

const server = await startPostgres();
afterAll(server.remove);

function poolOn(connectionString, options) {
  const pool = new pg.Pool({ connectionString, ...options });
  onTestFinished(() => pool.end());
  return pool;
}

async function subscribed(backend) {
  const storage = await openStorage(backend);
  const seen = { state: undefined };
  storage.subscribe(async () => {
    seen.state = await storage.load();
  });
  onTestFinished(storage.close);
  return seen;
}

const dropConnections = () =>
  server.query("SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname LIKE 'test%'");

testSharing(server.createDatabase);

test.each([
  ['a pool of one connection', { max: 1 }],
  ['a serializable default', { options: '-c default_transaction_isolation=serializable' }],
])('it conforms with %s', async (_, options) => {
  const pool = poolOn(await server.createDatabase(), options);
  await verifyBackend(() => postgresBackend(pool));
});

test('of two first saves at once, one is refused', async () => {
  const address = await server.createDatabase();
  const pools = range(2, () => poolOn(address));
  for (const name of range(30, String)) {
    const storages = await Promise.all(pools.map((pool) => openStorage(postgresBackend(pool, { name }))));
    const results = await Promise.allSettled(storages.map((storage, i) => storage.save(i)));
    expect(results.map(({ reason }) => reason?.code).sort()).toEqual(['SAVE_CONFLICT', undefined]);
    expect(await storages[0].load()).toBe(results.findIndex(({ status }) => status === 'fulfilled'));
  }
});

test('twenty listeners share one connection, and each hears only its own name', async () => {
  const pool = poolOn(await server.createDatabase(), { max: 2 });
  const listeners = range(20, () => vi.fn());
  const backends = range(20, (i) => postgresBackend(pool, { name: `${i}` }));
  for (const [i, backend] of backends.entries()) onTestFinished(backend.watch(listeners[i]));
  await eventually(() => listeners[0]).toHaveBeenCalledTimes(1);
  await backends[7].write(undefined, [['head', 'seven']]);
  await eventually(() => listeners[7]).toHaveBeenCalledTimes(2);
  expect(listeners[8]).toHaveBeenCalledTimes(1);
});

test('saving and listening carry on after dropped connections and a restart', async () => {
  const address = await server.createDatabase();
  const writer = await openStorage(postgresBackend(poolOn(address)));
  const seen = await subscribed(postgresBackend(poolOn(address)));
  for (const [i, mishap] of [() => {}, dropConnections, () => server.stop().then(server.start)].entries()) {
    await mishap();
    await writer.update((count = 0) => count + 1);
    await eventually(() => seen.state).toBe(i + 1);
  }
});

test('every update counts once while connections keep dropping', async () => {
  const address = await server.createDatabase();
  const storages = await Promise.all(range(3, () => openStorage(postgresBackend(poolOn(address)))));
  const count = async (storage) => {
    for (let i = 0; i < 100; i++) {
      const update = storage.update((total = 0) => total + 1);
      if (i % 20 === 10) await Promise.all([update, dropConnections()]);
      await update;
    }
  };
  await Promise.all(storages.map(count));
  expect(await storages[0].load()).toBe(300);
});

test('a write goes through though its lock has lapsed', async () => {
  const backend = postgresBackend(poolOn(await server.createDatabase()));
  await backend.write(undefined, [['head', 'one']]);
  const isWritten = await backend.lock(() => {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1000);
    return backend.write('one', [['head', 'two']]);
  });
  expect([isWritten, await backend.read(['head'])]).toEqual([true, ['two']]);
});

test('a session that forgets its prepared statements, as behind a pooler, still writes', async () => {
  const pool = poolOn(await server.createDatabase(), { max: 1 });
  const storage = await openStorage(postgresBackend(pool));
  const prepared = [];
  for (const count of range(4)) {
    await storage.save(count);
    prepared.push((await pool.query('SELECT FROM pg_prepared_statements')).rowCount);
    await pool.query('DEALLOCATE ALL');
  }
  expect([await storage.load(), prepared]).toEqual([3, [0, 1, 0, 0]]);
});

test('a write that expects a head is refused once the rows are gone, and leaves no record', async () => {
  const pool = poolOn(await server.createDatabase());
  const backend = postgresBackend(pool);
  await backend.write(undefined, [['head', 'one']]);
  await pool.query('TRUNCATE evertreap_records');
  const writes = ['head', 'other'].map((key) => [key, 'two']);
  expect([await backend.write('one', writes), await backend.read(['head', 'other'])]).toEqual([
    false,
    [undefined, undefined],
  ]);
  expect(await backend.write(undefined, writes)).toBe(true);
});

test('a wrong address fails at once, and a client is not a pool', async () => {
  const address = await server.createDatabase();
  await expect(openStorage(postgresBackend(poolOn(`${address}x`)))).rejects.toThrow('does not exist');
  expect(() => postgresBackend(new pg.Client(address))).toThrow('pool must be a pg Pool');
});
