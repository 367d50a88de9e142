/** One test for each guarantee in docs/jobs.md, with real processes. They run on SQLite and on PostgreSQL. */
import { expect, test } from 'vitest';
import { range } from '../../support/helpers.js';
import { countsOf, eventually, NONE, open, skipAhead, startChild } from './support.js';

const LEASE = 600_000;

/** Works in this process, and gives the list of what it has started. */
function work(jobs, options) {
  const started = [];
  jobs.work(({ id, attempt }) => started.push([id, attempt]), { backoff: () => 0, ...options });
  return started;
}

export function testGuarantees(createDatabase) {
  /** A queue with the job `a`, and a worker process that is in the middle of it. */
  async function hanging(options) {
    const address = await createDatabase();
    const jobs = await open(address);
    await jobs.add('hang', { id: 'a' });
    const child = startChild(address, 'work', { lease: LEASE, ...options });
    await child.said('start');
    return { jobs, child };
  }

  test('accepted jobs outlive the process that added them, and keep their order', async () => {
    const address = await createDatabase();
    const child = startChild(address, 'add');
    await child.said('accepted', 20);
    await child.kill();
    const accepted = child.events('accepted').map(({ id }) => [id, 1]);
    const jobs = await open(address);
    const started = work(jobs, { concurrency: 16 });
    await eventually(() => countsOf(jobs)).toEqual(NONE);
    expect(started.slice(0, accepted.length)).toEqual(accepted);
  });

  test("a killed worker's job is nobody else's until its lease expires, and then returns", async () => {
    const { jobs, child } = await hanging();
    await child.kill();
    const started = work(jobs);
    await jobs.add('nothing', { id: 'b' });
    await eventually(() => started).toEqual([['b', 1]]);
    await eventually(() => countsOf(jobs)).toEqual({ ...NONE, running: 1 });
    skipAhead(LEASE);
    await jobs.add('nothing', { id: 'c', priority: 1 });
    await eventually(() => started.slice(1)).toEqual([
      ['a', 2],
      ['c', 1],
    ]);
  });

  test('a paused worker that has lost its lease is aborted, and cannot complete the job', async () => {
    const { jobs, child } = await hanging();
    child.signal('SIGSTOP');
    skipAhead(LEASE);
    let finish;
    jobs.work(() => new Promise((resolve) => (finish = resolve)), { backoff: () => 0, lease: LEASE });
    await eventually(() => finish).toBeDefined();
    child.signal('SIGTERM');
    child.signal('SIGCONT');
    await child.said('abort');
    child.signal('SIGUSR2');
    expect(await child.ended).toBe(0);
    const job = (await jobs.snapshot()).get('a');
    finish();
    expect(job).toMatchObject({ status: 'running', attempt: 2 });
  });

  test('a job that kills its worker uses its attempts, and is kept as failed', async () => {
    const address = await createDatabase();
    const jobs = await open(address);
    await jobs.add('crash', { id: 'a' });
    const options = { attempts: 2, lease: 1000 };
    for (const attempt of [1, 2]) {
      const child = startChild(address, 'work', options);
      expect([await child.ended, child.events('start')]).toMatchObject(['SIGKILL', [{ attempt }]]);
    }
    const started = work(jobs, options);
    await eventually(() => countsOf(jobs)).toEqual({ ...NONE, failed: 1 });
    expect((await jobs.snapshot()).get('a')).toMatchObject({ attempt: 2, error: { name: 'LeaseExpired' } });
    expect(started).toEqual([]);
  });

  test('a job added while its id runs comes afterwards, though that worker is killed', async () => {
    const { jobs, child } = await hanging();
    await jobs.add('again', { id: 'a' });
    await child.kill();
    skipAhead(LEASE);
    const values = [];
    jobs.work(({ value }) => values.push(value), { backoff: () => 0 });
    await eventually(() => countsOf(jobs)).toEqual(NONE);
    expect(values).toEqual(['again']);
  });

  test('a cancelled job is aborted, and does not return when its worker is killed', async () => {
    const { jobs, child } = await hanging();
    expect(await jobs.cancel('a')).toBe(true);
    await child.said('abort');
    await child.kill();
    skipAhead(LEASE);
    await jobs.add('nothing', { id: 'b', priority: 1 });
    const started = work(jobs);
    await eventually(() => countsOf(jobs)).toEqual(NONE);
    expect(started).toEqual([['b', 1]]);
  });

  test('a worker that is told to stop finishes its job, and takes no other', async () => {
    const { jobs, child } = await hanging();
    await jobs.add('nothing', { id: 'b' });
    child.signal('SIGTERM');
    await child.said('stopping');
    child.signal('SIGUSR2');
    expect([await child.ended, child.events('abort')]).toEqual([0, []]);
    expect(await countsOf(jobs)).toEqual({ ...NONE, waiting: 1 });
  });

  test('four processes that start together on an empty database run 400 jobs once each', async () => {
    const address = await createDatabase();
    const children = range(4, () => startChild(address, 'work', { concurrency: 16, lease: LEASE }));
    for (const child of children) await child.said('ready');
    const jobs = await open(address);
    const ids = await Promise.all(range(400, () => jobs.add('nap')));
    await eventually(() => countsOf(jobs)).toEqual(NONE);
    const started = children.flatMap((child) => child.events('start').map(({ id }) => id));
    expect(started.sort()).toEqual(ids.sort());
    expect(children.flatMap((child) => child.events('error'))).toEqual([]);
  });
}
