/**
 * Each library gets a PostgreSQL server with the same, default, settings, on which every commit waits for the disk.
 * A row is one long run, so that it includes evertreap's compactions. Its first quarter warms up, and is not counted.
 */
import { strictEqual } from 'node:assert';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { startPostgres } from '../../tests/postgres/server.js';
import { range } from '../../tests/support/helpers.js';
import { queues } from '../libraries/jobs/queues.js';

async function startProcess(library, url, concurrency = 1) {
  const child = fork(new URL('../libraries/jobs/process.js', import.meta.url), [library, url, concurrency]);
  child.on('exit', (status) => status && process.exit(status));
  const reply = async () => (await once(child, 'message'))[0];
  await reply();
  return {
    child,
    reply,
    ask: (...message) => child.send(message) && reply(),
    stop: () => child.kill() && once(child, 'exit'),
  };
}

async function fill(library, url, count) {
  const producer = await startProcess(library, url);
  await producer.ask('fill', count);
  await producer.stop();
  // The planner would otherwise take the tables for empty.
  const pool = new pg.Pool({ connectionString: url });
  await pool.query('ANALYZE').finally(() => pool.end());
}

async function throughput(library, url, { count, processes, concurrency }) {
  await fill(library, url, count);
  const workers = await Promise.all(range(processes, () => startProcess(library, url, concurrency)));
  let done = 0;
  let warm;
  await new Promise((resolve) => {
    for (const { child } of workers) {
      child.on('message', (more) => {
        done += more;
        if (done >= count / 4) warm ??= { time: performance.now(), done };
        if (done >= count) resolve();
      });
      child.send(['drain']);
    }
  });
  const ns = (1e6 * (performance.now() - warm.time)) / (count - warm.done);
  await Promise.all(workers.map((worker) => worker.stop()));
  strictEqual(done, count);
  return { 'one job': ns };
}

/** The adds do not wait for the starts, or each would fall just after one of pg-boss's polls. */
async function latency(library, url, { count }) {
  const [producer, worker] = [await startProcess(library, url), await startProcess(library, url)];
  await worker.ask('wait');
  const all = [];
  worker.child.on('message', (time) => all.push(time));
  for (let i = 0; i < count; i++) {
    await sleep(20 + 20 * Math.random());
    producer.child.send(['add']);
  }
  while (all.length < count) await sleep(10);
  await Promise.all([producer.stop(), worker.stop()]);
  const times = all.slice(count / 4);
  times.sort((a, b) => a - b);
  return { median: times[times.length >> 1], '95th percentile': times[Math.floor(0.95 * times.length)] };
}

async function startUp(library, url, { size }) {
  await fill(library, url, size);
  const worker = await startProcess(library, url);
  const { openMs, firstJobMs, kept, peak } = await worker.ask('startOne');
  await worker.stop();
  return {
    open: 1e6 * openMs,
    'open and start a job': 1e6 * firstJobMs,
    'memory kept': kept,
    'memory at the peak': peak,
  };
}

const kinds = {
  throughput: [throughput, ['one job']],
  latency: [latency, ['median', '95th percentile']],
  startUp: [startUp, ['open', 'open and start a job', 'memory kept', 'memory at the peak']],
};

const shape = (processes, concurrency, count) => ({
  name: `${count.toLocaleString('en-US')} empty jobs, ${processes} × ${concurrency} (processes × concurrency)`,
  kind: 'throughput',
  count,
  processes,
  concurrency,
});

export default {
  title: 'Job queues on PostgreSQL, each row measured once',
  scenarios: [
    shape(1, 1, 4000),
    shape(4, 8, 16_000),
    shape(2, 24, 16_000),
    { name: 'from add in one process to start in another', kind: 'latency', count: 200 },
    { name: 'a worker starts on 100,000 waiting jobs', kind: 'startUp', size: 100_000 },
    { name: 'a worker starts on 1,000,000 waiting jobs', kind: 'startUp', size: 1_000_000 },
  ],
  libraries: Object.keys(queues),
  run(library, scenario) {
    // The others keep no job in memory, so their figures for 100,000 stand for any number.
    if (scenario.size > 100_000 && library !== 'evertreap') return {};
    const [measure, works] = kinds[scenario.kind];
    let results;
    async function measureOnce() {
      const server = await startPostgres();
      return measure(library, await server.createDatabase(), scenario).finally(server.remove);
    }
    const row = (work) => async () => {
      results ??= await measureOnce();
      return { value: results[work], unit: work.startsWith('memory') ? 'B' : 'ns' };
    };
    return Object.fromEntries(works.map((work) => [work, row(work)]));
  },
};
