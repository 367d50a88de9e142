import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ClassicLevel } from 'classic-level';
import { levelBackend, openStorage } from 'evertreap/storage';
import { expect, onTestFinished, test } from 'vitest';
import { range } from '../support/helpers.js';

test('memory is in proportion to the text: 250,000 entities fit in a heap of 128 MB', () => {
  const program = `
    import { createHandle } from 'evertreap';
    import { serialize } from 'evertreap/persist';
    const entries = Array.from({ length: 250_000 }, (_, id) => [id, { id, title: 'Task ' + id, done: false }]);
    serialize(createHandle().from(entries));`;
  expect(spawnSync(process.execPath, ['--max-old-space-size=128', '--input-type=module', '-e', program]).status).toBe(
    0,
  );
});

test('600,000 objects stay shared, also after a save that failed half way', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'evertreap-'));
  const db = new ClassicLevel(folder);
  onTestFinished(() => db.close().then(() => rmSync(folder, { recursive: true })));
  const storage = await openStorage(levelBackend(db));
  const items = range(600_000, (id) => ({ id }));
  await storage.save({ first: items.slice(0, 200_000) });
  await expect(storage.save({ items, bad() {} })).rejects.toThrow(/a function/);
  await storage.save({ items, picks: [items[0], items[300_000], items[599_999]] });
  const loaded = await (await openStorage(levelBackend(db))).load();
  expect(loaded.picks.map((item) => loaded.items.indexOf(item))).toEqual([0, 300_000, 599_999]);
});
