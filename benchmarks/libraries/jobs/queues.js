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
    // One connection listens. The pool is otherwise as large as the concurrency, as its performance test has it.
    const options = { connectionString: url, maxPoolSize: concurrency + 1, logger: new Logger(() => () => {}) };
    const utils = await makeWorkerUtils(options);
    await utils.migrate();
    const work = (handle) => run({ ...options, concurrency, noHandleSignals: true, taskList: { job: handle } });
    const ADD_MANY = "SELECT graphile_worker.add_job('job', value) FROM json_array_elements($1) AS value";
    return {
      add: (value) => utils.addJob('job', value),
      addMany: (values) => utils.withPgClient((client) => client.query(ADD_MANY, [JSON.stringify(values)])),
      work,
      drain: work,
    };
  },

  async 'pg-boss'(url, concurrency) {
    const boss = new (await import('pg-boss')).default({ connectionString: url });
    await boss.start();
    await boss.createQueue('job');
    return {
      add: (value) => boss.send('job', value),
      addMany: (values) => boss.insert(values.map((data) => ({ name: 'job', data }))),
      work: (handle) => boss.work('job', { pollingIntervalSeconds: 0.5 }, async ([{ data }]) => handle(data)),
      // `work` takes at most one batch in half a second, so a backlog goes faster by hand.
      async drain(handle) {
        for (;;) {
          const batch = await boss.fetch('job', { batchSize: concurrency });
          await Promise.all(batch.map(({ data }) => handle(data)));
          if (batch.length === 0) await sleep(500);
          else
            await boss.complete(
              'job',
              batch.map(({ id }) => id),
            );
        }
      },
    };
  },
};

export const payloads = (count, first = 0) => range(count, (i) => ({ to: `user${first + i}@example.com` }));
