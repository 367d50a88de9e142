/** Four processes drain 20,000 jobs while they are killed and paused, and while PostgreSQL restarts. */
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { startPostgres } from '../postgres/server.js';
import { countsOf, NONE, open, startChild, temporaryFile } from '../saving/jobs/support.js';
import { randomInts, range } from '../support/helpers.js';

const COUNT = 20_000;
const OPTIONS = { concurrency: 8, lease: 2000, attempts: 1000 };

async function drain(address, mishapsOfServer) {
  const jobs = await open(address);
  const ids = await Promise.all(range(COUNT, (i) => jobs.add('nap', { id: `${i}`, priority: i % 3 })));
  const random = randomInts(1);
  const everyone = [];
  const start = () => everyone[everyone.push(startChild(address, 'work', OPTIONS)) - 1];
  const workers = range(4, start);
  const started = () => everyone.flatMap((child) => child.events('start'));

  async function kill() {
    const index = random(4);
    await workers[index].said('start');
    await workers[index].kill();
    workers[index] = start();
  }
  const pause = (ms) => async () => {
    const worker = workers[random(4)];
    await worker.said('ready');
    worker.signal('SIGSTOP');
    await sleep(ms);
    worker.signal('SIGCONT');
  };
  const ofWorkers = [kill, pause(200), kill, pause(1.25 * OPTIONS.lease)];
  const mishaps = [...ofWorkers, ...mishapsOfServer, ...ofWorkers];

  // They are spaced by progress, not by time, so that all fall inside the drain on any machine.
  for (const [i, mishap] of mishaps.entries()) {
    while (started().length < (i + 1) * 500) await sleep(100);
    expect(started().length).toBeLessThan(COUNT);
    await mishap();
  }
  await expect.poll(() => countsOf(jobs), { timeout: 400_000, interval: 500 }).toEqual(NONE);
  for (const worker of workers) {
    await worker.said('ready');
    worker.signal('SIGTERM');
    expect(await worker.ended).toBe(0);
  }

  const ended = new Set(everyone.flatMap((child) => child.events('end').map(({ id }) => id)));
  expect(ids.filter((id) => !ended.has(id))).toEqual([]);

  // No attempt ran twice, and no handler throws, so each further attempt must follow an expired lease.
  const runs = started();
  expect(new Set(runs.map(({ id, attempt }) => `${id} ${attempt}`)).size).toBe(runs.length);
  const repeats = runs.filter(({ attempt }) => attempt > 1);
  expect(repeats.length).toBeGreaterThan(0);
  // A lease begins a little before its handler does, so half of it is allowed for.
  const startOf = new Map(runs.map(({ id, attempt, at }) => [`${id} ${attempt}`, at]));
  const early = repeats.filter(({ id, attempt, at }) => at < startOf.get(`${id} ${attempt - 1}`) + OPTIONS.lease / 2);
  expect(early).toEqual([]);
  // A mishap can cost every worker its leases, but no more than that.
  expect(repeats.length).toBeLessThanOrEqual(mishaps.length * 4 * OPTIONS.concurrency);
}

test('on SQLite, no job is lost, and none runs again but after a lost lease', () => drain(temporaryFile(), []));

test('on PostgreSQL too, through a restart and a crash of the server', async () => {
  const server = await startPostgres();
  onTestFinished(server.remove);
  const restart = (signal) => () => server.stop(signal).then(server.start);
  await drain(await server.createDatabase(), [restart('SIGINT'), restart('SIGQUIT')]);
});
