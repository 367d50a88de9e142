/** Workers on a clock that the test moves, so that nothing depends on the machine's speed. */
import { openJobs } from 'evertreap/jobs';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { range } from '../../support/helpers.js';
import { countsOf, createDatabase, NONE } from './support.js';

beforeEach(() => vi.useFakeTimers({ toFake: ['Date', 'setTimeout', 'clearTimeout'] }));
afterEach(() => vi.useRealTimers());

/** Moves the clock, and lets the workers do all that they can at each step. */
async function pass(ms = 0, step = ms) {
  for (let left = ms; ; left -= step) {
    for (let i = 0; i < 40; i++) await new Promise(setImmediate);
    if (left <= 0) return;
    vi.advanceTimersByTime(Math.min(step, left));
  }
}

/** Two connections to one queue. The worker's jobs end at once, unless their value is 'hold'. */
async function setUp(options, fault) {
  const database = createDatabase();
  const [jobs, theirs] = [await openJobs(database.connect()), await openJobs(database.connect(fault))];
  const runs = [];
  const errors = [];
  const handle = (job, signal) =>
    new Promise((end, fail) => {
      runs.push({ ...job, signal, end, fail });
      if (job.value instanceof Error) fail(job.value);
      else if (job.value !== 'hold') end();
    });
  const worker = theirs.work(handle, { onError: (...report) => errors.push(report), ...options });
  return { database, jobs, theirs, worker, runs, errors, handle, ids: () => runs.map(({ id }) => id) };
}

test('of the jobs that are due, the lowest priority runs first, and equals in arrival order', async () => {
  const { jobs, ids } = await setUp();
  const options = {
    a: {},
    late: { priority: -9, delay: 100 },
    b: {},
    last: { priority: 0.5 },
    first: { priority: -1 },
  };
  await Promise.all(Object.entries(options).map(([id, option]) => jobs.add(0, { id, ...option })));
  await pass(99);
  expect(ids()).toEqual(['first', 'a', 'b', 'last']);
  await pass(1);
  expect(ids().at(-1)).toBe('late');
});

test('a sleeping worker runs an urgent job at once, and no job that was cancelled or replaced', async () => {
  const { jobs, runs } = await setUp();
  await jobs.add('old', { id: 'cancelled', delay: 1000 });
  await jobs.add('old', { id: 'replaced', delay: 1000 });
  await pass(10);
  await jobs.cancel('cancelled');
  await jobs.add('new', { id: 'replaced', delay: 2000 });
  await jobs.add('urgent');
  await pass();
  expect(runs.map(({ value }) => value)).toEqual(['urgent']);
  await pass(2000, 500);
  expect(runs.map(({ value }) => value)).toEqual(['urgent', 'new']);
});

test('an idle worker reads seldom and writes nothing, even before a job that is months away', async () => {
  const { database, jobs, runs } = await setUp();
  await jobs.add(0, { delay: 2 ** 33 });
  await pass();
  const { reads, writes } = database;
  await pass(60_000, 500);
  expect(database.reads - reads).toBeLessThanOrEqual(24);
  expect([database.writes, runs]).toEqual([writes, []]);
});

test('on a backend that announces nothing, a worker hears its own process at once and others by polling', async () => {
  const database = createDatabase();
  const [mine, other] = await Promise.all(range(2, () => openJobs({ ...database.connect(), watch: undefined })));
  const values = [];
  mine.work(({ value }) => values.push(value));
  await pass();
  await mine.add('mine');
  await pass();
  expect(values).toEqual(['mine']);
  await other.add('other');
  await pass(1000);
  expect(values).toEqual(['mine', 'other']);
});

test('a job added while its id runs goes once more, afterwards, with the last value', async () => {
  const { jobs, runs } = await setUp({ concurrency: 4 });
  await jobs.add('hold', { id: 'a' });
  await pass();
  await jobs.add('second', { id: 'a' });
  await jobs.add('third', { id: 'a' });
  await pass();
  expect([runs.length, await countsOf(jobs)]).toEqual([1, { waiting: 1, running: 1, failed: 0 }]);
  runs[0].end();
  await pass();
  expect(runs.slice(1)).toMatchObject([{ value: 'third', attempt: 1 }]);
});

test('a cancelled job is gone at once, but its id runs again only after its handler ends', async () => {
  const { jobs, runs, errors } = await setUp({ concurrency: 2, lease: 300 });
  await jobs.add('hold', { id: 'a' });
  await pass();
  expect([await jobs.cancel('a'), await jobs.cancel('a'), await countsOf(jobs)]).toEqual([true, false, NONE]);
  await jobs.add('next', { id: 'a' });
  await pass(1000, 50);
  expect([runs.length, runs[0].signal.reason.message]).toEqual([1, 'The job was cancelled.']);
  runs[0].fail(runs[0].signal.reason);
  await pass();
  expect([runs[1].value, errors, await countsOf(jobs)]).toEqual(['next', [], NONE]);
});

test('a lease is renewed while its job runs, and while its worker is stopping', async () => {
  const { jobs, worker, runs, handle } = await setUp({ lease: 300 });
  await jobs.add('hold');
  await pass();
  jobs.work(handle);
  await pass(1000, 50);
  const stopped = vi.fn();
  worker.stop().then(stopped);
  await pass(1000, 50);
  expect([runs.length, runs[0].signal.aborted, stopped.mock.calls.length]).toEqual([1, false, 0]);
  runs[0].end();
  await worker.stop();
  expect(await countsOf(jobs)).toEqual(NONE);
});

test('a worker that is cut off aborts its job when the lease ends, and a quiet return does not complete it', async () => {
  let isCutOff = false;
  const { jobs, runs } = await setUp({ lease: 300, backoff: () => 0 }, () => {
    if (isCutOff) throw new Error('No route.');
  });
  await jobs.add('hold');
  await pass();
  isCutOff = true;
  await pass(299, 50);
  expect(runs[0].signal.aborted).toBe(false);
  await pass(1);
  expect(runs[0].signal.reason.name).toBe('AbortError');
  runs[0].end();
  isCutOff = false;
  await pass(500, 50);
  expect(runs.map(({ attempt }) => attempt)).toEqual([1, 2]);
});

test.each(['a', 'b'])(
  'when the database is emptied under a running job, a new job %s is not taken for it',
  async (id) => {
    const { database, jobs, worker, runs } = await setUp({ concurrency: 2 });
    await jobs.add('hold', { id: 'a' });
    await pass(10);
    database.records.clear();
    await jobs.add('new', { id });
    await pass();
    runs[0].end();
    await pass();
    expect(runs.map(({ value, signal }) => [value, signal.aborted])).toEqual([
      ['hold', true],
      ['new', false],
    ]);
    expect(await countsOf(jobs)).toEqual(NONE);
    await worker.stop();
  },
);

test('each job runs once though every write is applied and then reported as failed', async () => {
  let state = 'opening';
  const { jobs, ids } = await setUp({ concurrency: 3 }, (call) => {
    if (state === 'opening' || (call !== 'written' && state !== 'down')) return;
    state = call === 'written' ? 'down' : 'up';
    throw new Error('The connection dropped.');
  });
  state = 'up';
  const added = await Promise.all(range(10, (i) => jobs.add(i)));
  await pass(5000, 125);
  expect([ids(), await countsOf(jobs)]).toEqual([added, NONE]);
});

test('a job that throws backs off, is kept as failed with its error, and can be retried or removed', async () => {
  const { jobs, runs, errors } = await setUp({ attempts: 3, backoff: (attempt) => 100 * attempt });
  await jobs.add(new RangeError('Too far.'), { id: 'a' });
  await pass(299, 100);
  expect(runs.map(({ attempt }) => attempt)).toEqual([1, 2]);
  await pass(1);
  const error = { name: 'RangeError', message: 'Too far.', stack: expect.any(String) };
  expect((await jobs.snapshot()).list('failed')).toMatchObject([{ id: 'a', attempt: 3, error }]);
  expect(errors.map(([, id]) => id)).toEqual(['a', 'a', 'a']);
  expect([await jobs.retry('a'), await jobs.retry('a')]).toEqual([true, false]);
  await pass(300, 100);
  expect(runs.map(({ attempt }) => attempt)).toEqual([1, 2, 3, 1, 2, 3]);
  expect([await jobs.cancel('a'), await countsOf(jobs)]).toEqual([true, NONE]);
});

test('the default backoff doubles, and stands in for one that is broken', async () => {
  const { jobs, errors } = await setUp({ backoff: () => Number.NaN });
  await jobs.add(new Error('No.'), { id: 'a' });
  await pass();
  for (const most of [1000, 2000, 4000]) {
    const wait = (await jobs.snapshot()).get('a').due - Date.now();
    expect(wait).toSatisfy((ms) => ms >= most / 2 && ms <= most);
    await pass(wait);
  }
  expect(errors[1][0].message).toMatch(/^The result of backoff must be/);
});

test('a failed job keeps the causes of its error', async () => {
  const { jobs, runs } = await setUp({ attempts: 1 });
  await jobs.add('hold', { id: 'a' });
  await pass();
  const refusals = ['::1', '127.0.0.1'].map((address) => new Error(`ECONNREFUSED ${address}`));
  runs[0].fail(new TypeError('fetch failed', { cause: new AggregateError(refusals) }));
  await pass();
  expect((await jobs.snapshot()).get('a').error.message).toBe('fetch failed: ECONNREFUSED ::1; ECONNREFUSED 127.0.0.1');
});

test('a job whose time has passed is due now, behind those that wait', async () => {
  const { jobs, ids } = await setUp();
  await Promise.all([jobs.add(0, { id: 'a' }), jobs.add(0, { id: 'b', delay: -5 })]);
  await pass();
  expect(ids()).toEqual(['a', 'b']);
});

test('whatever a handler throws is kept as a short error', async () => {
  const { jobs, runs } = await setUp({ attempts: 1, concurrency: Infinity });
  const { proxy, revoke } = Proxy.revocable({}, {});
  revoke();
  const thrown = ['text', undefined, { code: 7 }, proxy, new Error('x'.repeat(1e6), { cause: () => {} })];
  await Promise.all(thrown.map((_, i) => jobs.add('hold', { id: `${i}` })));
  await pass();
  for (const [i, run] of runs.entries()) run.fail(thrown[i]);
  await pass();
  expect((await jobs.snapshot()).list('failed').map(({ error }) => error.message)).toEqual([
    'text',
    'undefined',
    '{code: 7}',
    'The handler threw a value that cannot be read.',
    'x'.repeat(4000),
  ]);
});

test('a worker keeps to its concurrency, and jobs that end together share a write', async () => {
  const { database, jobs, runs } = await setUp({ concurrency: 8 });
  await Promise.all(range(20, () => jobs.add('hold')));
  await pass();
  const { writes } = database;
  expect(runs.length).toBe(8);
  for (const run of runs) run.end();
  await pass();
  expect([runs.length, database.writes - writes]).toEqual([16, 1]);
});

test('close waits for a handler, which may still add a job', async () => {
  const { jobs, theirs, runs } = await setUp();
  await jobs.add('hold');
  await pass();
  const closed = theirs.close();
  await theirs.add('follow-up');
  runs[0].end();
  await closed;
  expect([await countsOf(jobs), vi.getTimerCount()]).toEqual([{ ...NONE, waiting: 1 }, 0]);
  await expect(theirs.add(1)).rejects.toMatchObject({ code: 'STORAGE_CLOSED' });
  expect(() => theirs.work(() => {})).toThrow('closed');
});

test('stop rejects if the last results cannot be stored', async () => {
  let isDown = false;
  const { jobs, worker, runs } = await setUp({}, () => {
    if (isDown) throw new Error('Down.');
  });
  await jobs.add('hold');
  await pass();
  isDown = true;
  runs[0].end();
  await Promise.all([expect(worker.stop()).rejects.toMatchObject({ cause: { message: 'Down.' } }), pass(15_000, 500)]);
});
