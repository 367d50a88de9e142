import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { openJobs } from 'evertreap/jobs';
import { expect, onTestFinished, vi } from 'vitest';
import { connect } from './connect.js';

export const NONE = { waiting: 0, running: 0, failed: 0 };

/** Polls without a deadline that a busy machine could miss. */
export const eventually = (read) => expect.poll(read, { timeout: 30_000, interval: 10 });

export const countsOf = async (jobs) => (await jobs.snapshot()).counts;

export function temporaryFile(name = 'jobs.db') {
  const folder = mkdtempSync(join(tmpdir(), 'evertreap-jobs-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return join(folder, name);
}

/** The queue at `address`, on a connection of its own, until the test ends. */
export async function open(address, options) {
  const { backend, end } = await connect(address, options);
  const jobs = await openJobs(backend);
  onTestFinished(() => jobs.close().finally(end));
  return jobs;
}

/** Starts child.js. Its output goes to a file, which never makes it wait. */
export function startChild(address, role, options = {}) {
  const log = temporaryFile('events');
  const output = openSync(log, 'w');
  const words = [fileURLToPath(new URL('child.js', import.meta.url)), address, role, JSON.stringify(options)];
  const child = spawn(process.execPath, words, { stdio: ['ignore', output, 'inherit'] });
  closeSync(output);
  const ended = once(child, 'exit').then(([status, signal]) => signal ?? status);
  const signal = (name) => child.kill(name);
  const kill = () => {
    signal('SIGKILL');
    return ended;
  };
  onTestFinished(kill);
  const events = (kind) =>
    readFileSync(log, 'utf8')
      .split('\n')
      .slice(0, -1)
      .map((line) => JSON.parse(line))
      .filter(({ event }) => event === kind);
  const said = (kind, times = 1) => eventually(() => events(kind).length).toBeGreaterThanOrEqual(times);
  return { ended, signal, kill, events, said };
}

/** Sets this process's clock forward, so that a long lease expires without a wait. */
export function skipAhead(ms) {
  const now = Date.now.getMockImplementation?.() ?? Date.now;
  const spy = vi.spyOn(Date, 'now').mockImplementation(() => now() + ms);
  onTestFinished(() => spy.mockRestore());
}

/** Records in a Map. `connect` gives a backend on them, whose `fault` sees each call and may throw. */
export function createDatabase(records = new Map()) {
  const listeners = new Set();
  const database = { records, reads: 0, writes: 0, bytes: 0 };
  database.connect = (fault = () => {}) => ({
    atomic: true,
    async read(keys) {
      fault('read');
      database.reads++;
      return keys.map((key) => records.get(key));
    },
    async write(expected, writes) {
      fault('write');
      if (records.get('head') !== expected) return false;
      database.writes++;
      for (const [key, text] of writes) {
        database.bytes += text?.length ?? 0;
        if (text === undefined) records.delete(key);
        else records.set(key, text);
      }
      for (const listener of listeners) listener();
      fault('written');
      return true;
    },
    watch(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
  });
  return database;
}
