import { readFileSync } from 'node:fs';
import { openJobs } from 'evertreap/jobs';
import { keyValueBackend, openStorage } from 'evertreap/storage';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { range } from '../../support/helpers.js';
import { countsOf, createDatabase, eventually, NONE } from './support.js';

const openNew = (options) => openJobs(createDatabase().connect(), options);

test('a value that cannot be saved rejects its own add alone', async () => {
  const jobs = await openNew();
  const results = await Promise.allSettled([jobs.add(1), jobs.add({ send() {} }), jobs.add(undefined)]);
  expect(results.map(({ reason }) => reason?.code)).toEqual([undefined, 'UNSUPPORTED_VALUE', undefined]);
  expect(results[1].reason.message).toContain('send');
  await jobs.add(2);
  expect((await jobs.snapshot()).list('waiting').map(({ value }) => value)).toEqual([1, undefined, 2]);
});

test('nobody can change a stored value', async () => {
  const jobs = await openNew();
  const value = { at: new Date(5), tags: new Set(['a']) };
  const adding = jobs.add(value, { id: '__proto__' });
  value.tags.add('by the caller');
  await adding;
  const snapshot = await jobs.snapshot();
  snapshot.get('__proto__').value.tags.add('by a reader');
  expect(snapshot.get('__proto__').value).toEqual({ at: new Date(5), tags: new Set(['a']) });
});

test('types carry instances, and a worker that lacks one fails that job alone', async () => {
  class Money {
    constructor(cents) {
      this.cents = cents;
    }
  }
  const types = { Money: { is: (x) => x instanceof Money, encode: (x) => x.cents, decode: (x) => new Money(x) } };
  const database = createDatabase();
  const [jobs, unaware] = [await openJobs(database.connect(), { types }), await openJobs(database.connect())];
  await Promise.all([jobs.add(new Money(5), { id: 'a' }), jobs.add(6)]);
  unaware.work(() => {}, { attempts: 1 });
  await eventually(() => countsOf(jobs)).toEqual({ ...NONE, failed: 1 });
  await unaware.close();
  const { value, error } = (await jobs.snapshot()).get('a');
  expect(value).toStrictEqual(new Money(5));
  expect(error.message).toContain('Money');
});

test.each([
  ['id', (jobs) => jobs.add(0, { id: 7 })],
  ['id', (jobs) => jobs.cancel()],
  ['id', (jobs) => jobs.retry('')],
  ['priority', (jobs) => jobs.add(0, { priority: Number.NaN })],
  ['priority', (jobs) => jobs.add(0, { priority: '1' })],
  ['delay', (jobs) => jobs.add(0, { delay: Number.NaN })],
  ['delay', (jobs) => jobs.add(0, { delay: new Date() })],
  ['options', (jobs) => jobs.add(0, { dealy: 1 })],
  ['handler', (jobs) => jobs.work({})],
  ['concurrency', (jobs) => jobs.work(() => {}, { concurrency: 0 })],
  ['attempts', (jobs) => jobs.work(() => {}, { attempts: 1.5 })],
  ['lease', (jobs) => jobs.work(() => {}, { lease: 30 })],
  ['lease', (jobs) => jobs.work(() => {}, { lease: Infinity })],
  ['backoff', (jobs) => jobs.work(() => {}, { backoff: 100 })],
  ['status', async (jobs) => (await jobs.snapshot()).list('done')],
  ['offset', async (jobs) => (await jobs.snapshot()).list('running', { offset: -1 })],
  ['The argument of diff', async (jobs) => (await jobs.snapshot()).diff(jobs.snapshot())],
  ['backend', () => openJobs(keyValueBackend({ getItem() {}, setItem() {}, removeItem() {} }))],
])('a bad %s is refused by name', async (name, call) => {
  const jobs = await openNew();
  const refusal = { code: 'INVALID_ARGUMENT', message: expect.stringMatching(`^${name} must be`) };
  await expect(async () => call(jobs)).rejects.toMatchObject(refusal);
});

test.each([
  ['INVALID_ROOT', { theme: 'dark' }],
  ['INVALID_ROOT', { jobQueue: 1 }],
  ['INVALID_ROOT', null],
  ['UNSUPPORTED_FORMAT', { jobQueue: 2 }],
])('%s for a storage that holds %j, which is left as it is', async (code, state) => {
  const database = createDatabase();
  const early = await openJobs(database.connect());
  const storage = await openStorage(database.connect());
  await storage.update(() => state);
  await expect(openJobs(database.connect())).rejects.toMatchObject({ code });
  await expect(early.add(1)).rejects.toMatchObject({ code });
  expect(await storage.load()).toEqual(state);
});

test('a queue of format 1 opens, and its jobs run', async () => {
  const records = new Map(Object.entries(JSON.parse(readFileSync('tests/fixtures/jobs-1.json', 'utf8'))));
  const jobs = await openJobs(createDatabase(records).connect());
  const before = await jobs.snapshot();
  expect(before.counts).toEqual({ waiting: 42, running: 2, failed: 1 });
  expect(before.get('failed')).toMatchObject({ attempt: 1, error: { name: 'TypeError', message: 'No address.' } });
  expect(before.get('dated')).toMatchObject({ value: { at: new Date(0) }, priority: -1, due: 1_700_000_060_000 });
  const values = [];
  jobs.work(({ value }) => values.push(value), { backoff: () => 0 });
  await eventually(() => countsOf(jobs)).toEqual({ ...NONE, failed: 1 });
  await jobs.close();
  expect(values).toEqual([{ at: new Date(0) }, ...range(40), 'successor', 'running']);
});

test('a write does not grow with the queue', async () => {
  const database = createDatabase();
  const jobs = await openJobs(database.connect());
  await Promise.all(range(5000, (i) => jobs.add(i, { id: `${(i * 7919) % 5000}` })));
  const { bytes } = database;
  await jobs.add(0, { id: '2500' });
  expect(database.bytes - bytes).toBeLessThan(4000);
});

test('two connections agree with a list of jobs, and old snapshots stay as they were', async () => {
  const id = fc.constantFrom('a', 'b', 'c', 'constructor', 'é😀');
  const call = fc.tuple(fc.constantFrom('add', 'add', 'cancel', 'retry', 'succeed', 'fail'), id, fc.nat(2), fc.nat(1));
  const brief = ({ id, value, status }) => `${status} ${id} ${value}`;
  const all = (snapshot) => ['waiting', 'running', 'failed'].flatMap((status) => snapshot.list(status)).map(brief);

  async function check(calls) {
    const database = createDatabase();
    const connections = [await openJobs(database.connect()), await openJobs(database.connect())];
    const versions = [];
    let model = [];
    const has = (id, status) => model.some((job) => job.id === id && (status ?? job.status) === job.status);
    const without = (id) => model.filter((job) => job.id !== id);
    const having = (status) => model.filter((job) => job.status === status);

    async function remember(jobs) {
      const byId = (a, b) => (a.id < b.id ? -1 : 1);
      const expected = [...having('waiting'), ...having('running'), ...having('failed').sort(byId)].map(brief);
      versions.push({ snapshot: await jobs.snapshot(), expected });
    }

    async function runOne(jobs, fails) {
      const [next] = having('waiting').sort((a, b) => a.priority - b.priority);
      if (next === undefined) return;
      let stopped;
      await new Promise((started) => {
        const handle = async () => {
          stopped = worker.stop();
          started();
          model = [...without(next.id), { ...next, status: 'running' }];
          await remember(jobs);
          if (fails) throw new Error('Failed.');
        };
        const worker = jobs.work(handle, { attempts: 1 });
      });
      await stopped;
      model = fails ? [...without(next.id), { ...next, status: 'failed' }] : without(next.id);
    }

    for (const [value, [name, id, priority, side]] of calls.entries()) {
      const jobs = connections[side];
      if (name === 'add') {
        await jobs.add(value, { id, priority });
        model = [...without(id), { id, value, priority, status: 'waiting' }];
      } else if (name === 'cancel') {
        expect(await jobs.cancel(id)).toBe(has(id));
        model = without(id);
      } else if (name === 'retry') {
        expect(await jobs.retry(id)).toBe(has(id, 'failed'));
        if (has(id, 'failed')) model = [...without(id), { ...model.find((job) => job.id === id), status: 'waiting' }];
      } else await runOne(jobs, name === 'fail');
      await remember(connections[1 - side]);
    }

    for (const [i, { snapshot, expected }] of versions.entries()) {
      expect(all(snapshot)).toEqual(expected);
      expect(expected.map((line) => brief(snapshot.get(line.split(' ')[1])))).toEqual(expected);
      expect(snapshot.list('waiting', { offset: 1, limit: 2 })).toEqual(snapshot.list('waiting').slice(1, 3));
      const other = versions[(7 * i) % versions.length];
      const changes = snapshot.diff(other.snapshot);
      const side = (name) => changes.flatMap((change) => (change[name] ? brief(change[name]) : []));
      const patched = [...expected.filter((line) => !side('before').includes(line)), ...side('after')];
      expect(patched.sort()).toEqual([...other.expected].sort());
      for (const { before, after } of changes) expect(before).not.toEqual(after);
    }
  }
  await fc.assert(fc.asyncProperty(fc.array(call, { maxLength: 40, size: 'max' }), check), { numRuns: 40 });
});
