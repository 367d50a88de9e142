import { setTimeout as sleep } from 'node:timers/promises';
import { openStorage, sqliteBackend } from 'evertreap/storage';
import Database from 'libsql';
import { expect, onTestFinished, test } from 'vitest';
import { temporaryFile } from '../jobs/support.js';
import { testSharing } from './sql.js';

function databaseOn(file) {
  const db = new Database(file);
  onTestFinished(() => db.close());
  return db;
}

const modeOf = (db) => db.prepare('PRAGMA journal_mode').all()[0].journal_mode;

testSharing(temporaryFile);

test.each(['wal', 'delete'])('in %s mode, calls wait for a busy database while timers run', async (mode) => {
  const file = temporaryFile();
  const other = databaseOn(file);
  if (mode === 'delete') other.exec('CREATE TABLE mine (x)');
  const db = databaseOn(file);
  const [writer, reader] = [await openStorage(sqliteBackend(db)), await openStorage(sqliteBackend(databaseOn(file)))];
  await writer.save(1);
  expect(modeOf(db)).toBe(mode);
  other.exec('BEGIN EXCLUSIVE');
  const [saving, loading] = [writer.save(2), reader.load()];
  await sleep(30);
  other.exec('COMMIT');
  await saving;
  expect([1, 2]).toContain(await loading);
  expect(await reader.load()).toBe(2);
});

test('a read that found the database busy leaves no lock behind', async () => {
  const file = temporaryFile();
  const [db, other] = [databaseOn(file), databaseOn(file)];
  other.exec('CREATE TABLE mine (x)');
  // The collector would otherwise finish a statement that was dropped.
  const statements = [];
  const prepare = (sql) => statements[statements.push(db.prepare(sql)) - 1];
  const backend = sqliteBackend({ exec: (sql) => db.exec(sql), prepare });
  await backend.read(['head']);
  other.exec('BEGIN EXCLUSIVE');
  const reading = backend.read(['head']);
  await sleep(30);
  other.exec('COMMIT');
  await reading;
  expect(() => other.exec('INSERT INTO mine VALUES (1)')).not.toThrow();
});

test("a write neither joins nor ends the caller's own transaction", async () => {
  const db = databaseOn(':memory:');
  const storage = await openStorage(sqliteBackend(db));
  await storage.save(1);
  db.exec('BEGIN');
  const saving = storage.save(2);
  await sleep(10);
  db.exec('ROLLBACK');
  await saving;
  expect(await (await openStorage(sqliteBackend(db))).load()).toBe(2);
});

test('a full database refuses a save, and takes the next that fits', async () => {
  const db = databaseOn(temporaryFile());
  const storage = await openStorage(sqliteBackend(db));
  await storage.save('small');
  db.exec('PRAGMA max_page_count = 20');
  await expect(storage.save('x'.repeat(500_000))).rejects.toThrow('full');
  expect(await storage.load()).toBe('small');
  await storage.save('smaller');
  expect(await (await openStorage(sqliteBackend(db))).load()).toBe('smaller');
});

test("taking the lock leaves the caller's durability as it was", async () => {
  const db = databaseOn(temporaryFile());
  db.exec('PRAGMA synchronous = EXTRA');
  const backend = sqliteBackend(db);
  const level = async () => db.prepare('PRAGMA synchronous').all()[0].synchronous;
  expect([await backend.lock(level), await level()]).toEqual([3, 3]);
});

test('bad arguments are refused by name', () => {
  expect(() => sqliteBackend('jobs.db')).toThrow('db must be a database');
  expect(() => sqliteBackend(databaseOn(':memory:'), { pollInterval: 0 })).toThrow('pollInterval must be');
});
