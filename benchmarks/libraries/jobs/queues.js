/**
 * Job queues behind one interface. `open(url, concurrency)` gives `add`, `addMany`, `work`, which waits for jobs, and
 * `drain`, which is the library's fastest way through a backlog.
 */
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { range } from '../../../tests/support/helpers.js';

export const queues = {
  async evertreap(url, concurrency) {
    const [{ openJobs }, { postgresBackend }] = await Promise.all([
      import('evertreap/jobs'),
      import('evertreap/storage'),
    ]);
    const jobs = await openJobs(postgresBackend(new pg.Pool({ connectionString: url })));
    const work = (handle) => jobs.work(({ value }) => handle(value), { concurrency });
    return {
      add: jobs.add,
      addMany: (values) => Promise.all(values.map((value) => jobs.add(value))),
      work,
      drain: work,
    };
  },

  async 'graphile-worker'(url, concurrency) {
    const { Logger, makeWorkerUtils, run } = await import('graphile-worker');
    // Its default pool, or one connection for each job and one that listens, as its performance test has it.
    const options = {
      connectionString: url,
      maxPoolSize: Math.max(10, concurrency + 1),
      logger: new Logger(() => () => {}),
    };
    const utils = await makeWorkerUtils(options);
    await utils.migrate();
    const work = (handle) => run({ ...options, concurrency, noHandleSignals: true, taskList: { job: handle } });
    const ADD_MANY = `SELECT count(*) FROM graphile_worker.add_jobs(
      ARRAY(SELECT json_populate_recordset(NULL::graphile_worker.job_spec, $1)))`;
    const specsOf = (values) => JSON.stringify(values.map((payload) => ({ identifier: 'job', payload })));
    return {
      add: (value) => utils.addJob('job', value),
      addMany: (values) => utils.withPgClient((client) => client.query(ADD_MANY, [specsOf(values)])),
      work,
      drain: work,
    };
  },

  async 'pg-boss'(url, concurrency) {
    const boss = new (await import('pg-boss')).default({ connectionString: url });
    await boss.start();
    await boss.createQueue('job');
    const handleAll = (handle) => (batch) => Promise.all(batch.map(({ data }) => handle(data)));
    return {
      add: (value) => boss.send('job', value),
      addMany: (values) => boss.insert(values.map((data) => ({ name: 'job', data }))),
      // The shortest interval that it allows.
      work: (handle) => boss.work('job', { pollingIntervalSeconds: 0.5, batchSize: 100 }, handleAll(handle)),
      // `work` takes at most one batch in half a second, so a backlog goes faster by hand.
      async drain(handle) {
        for (;;) {
          const batch = await boss.fetch('job', { batchSize: concurrency });
          const ids = batch.map(({ id }) => id);
          await handleAll(handle)(batch);
          await (ids.length === 0 ? sleep(500) : boss.complete('job', ids));
        }
      },
    };
  },
};

export const payloads = (count, first = 0) => range(count, (i) => ({ to: `user${first + i}@example.com` }));
