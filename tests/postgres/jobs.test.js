import { afterAll, expect, test } from 'vitest';
import { testGuarantees } from '../saving/jobs/guarantees.js';
import { countsOf, eventually, NONE, open } from '../saving/jobs/support.js';
import { range } from '../support/helpers.js';
import { startPostgres } from './server.js';

const server = await startPostgres();
afterAll(server.remove);

testGuarantees(server.createDatabase);

test('accepted jobs outlive a crash of the server, and a job that runs through it completes once', async () => {
  const address = await server.createDatabase();
  const [producer, consumer] = [await open(address), await open(address)];
  const ids = await Promise.all(range(5, (i) => producer.add(i)));
  const started = [];
  const handle = ({ id }) => started.push(id) === 2 && server.stop();
  consumer.work(handle, { lease: 600_000, onError() {} });
  await eventually(() => server.query('SELECT').catch(() => 'down')).toBe('down');
  await server.start();
  ids.push(await producer.add('afterwards'));
  await eventually(() => countsOf(producer)).toEqual(NONE);
  expect(started).toEqual(ids);
});

test('an add waits for a server that is restarting', async () => {
  const jobs = await open(await server.createDatabase());
  await server.stop('SIGINT');
  await Promise.all([jobs.add(1), server.start()]);
  expect(await countsOf(jobs)).toEqual({ ...NONE, waiting: 1 });
});
