/** What both SQL backends must do for several connections. */
import { openStorage, verifyBackend } from 'evertreap/storage';
import { expect, onTestFinished, test } from 'vitest';
import { range } from '../../support/helpers.js';
import { connect } from '../jobs/connect.js';
import { startChild } from '../jobs/support.js';

export function testSharing(createDatabase) {
  async function backendOn(address, options) {
    const { backend, end } = await connect(address, options);
    onTestFinished(end);
    return backend;
  }

  test('it conforms', async () => {
    const address = await createDatabase();
    await verifyBackend(() => backendOn(address));
  });

  test('connections that start together on an empty database lose no update', async () => {
    const address = await createDatabase();
    async function count() {
      const storage = await openStorage(await backendOn(address));
      for (let i = 0; i < 10; i++) await storage.update((total = 0) => total + 1);
      return storage;
    }
    const [storage] = await Promise.all(range(6, count));
    expect(await storage.load()).toBe(60);
  });

  test('a small state that changes often is seldom compacted', async () => {
    const backend = await backendOn(await createDatabase());
    let compactions = 0;
    const write = (expected, writes) => {
      if (writes.some(([, text]) => text === undefined)) compactions++;
      return backend.write(expected, writes);
    };
    const storage = await openStorage({ ...backend, write });
    for (const i of range(40)) await storage.save(`${i}`.padEnd(20_000));
    expect(compactions).toBe(1);
  });

  test('a name is data', async () => {
    const address = await createDatabase();
    const names = ['a', 'A', 'a ', "'; DROP TABLE evertreap_records; --", '"%_\\', '😀'.repeat(200)];
    const storages = await Promise.all(names.map(async (name) => openStorage(await backendOn(address, { name }))));
    for (const [i, storage] of storages.entries()) await storage.update((state = []) => [...state, i]);
    expect(await Promise.all(storages.map((storage) => storage.load()))).toEqual(names.map((_, i) => [i]));
    for (const name of ['', 'a\0b', '\ud800', 'x'.repeat(201), 7]) {
      await expect(connect(address, { name })).rejects.toThrow('name must be');
    }
  });

  test('a process that writes without a pause does not starve another', async () => {
    const address = await createDatabase();
    await startChild(address, 'add').said('accepted');
    const storage = await openStorage(await backendOn(address));
    let runs = 0;
    const touch = (state) => ++runs && { ...state };
    for (let i = 0; i < 10; i++) await storage.update(touch);
    expect(runs).toBeLessThanOrEqual(40);
  });

  test('the lock of a killed or paused process lapses', async () => {
    const address = await createDatabase();
    const storage = await openStorage(await backendOn(address));
    for (const signal of ['SIGKILL', 'SIGSTOP']) {
      const child = startChild(address, 'lock', { signal });
      await child.said('locked');
      await storage.update((signals = []) => [...signals, signal]);
    }
    expect(await storage.load()).toEqual(['SIGKILL', 'SIGSTOP']);
  });
}
