/**
 * A process for tests to kill: `node child.js ADDRESS ROLE OPTIONS`. It writes each event to its output as a line of
 * JSON before it goes on, so a kill cannot hide one.
 */
import { writeSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { openJobs } from 'evertreap/jobs';
import { connect } from './connect.js';

const [address, role, options] = process.argv.slice(2);
const { backend } = await connect(address);
const say = (event, fields) => writeSync(1, `${JSON.stringify({ event, ...fields })}\n`);
const signalled = (name) => new Promise((resolve) => process.once(name, resolve));
const released = signalled('SIGUSR2');

/** A job's value names what it does. */
const handlers = {
  nothing() {},
  hang: () => released,
  crash: () => process.kill(process.pid, 'SIGKILL'),
  nap: () => sleep(5),
};

const roles = {
  lock: () =>
    backend.lock(async () => {
      say('locked');
      process.kill(process.pid, JSON.parse(options).signal);
    }),
  async add() {
    const jobs = await openJobs(backend);
    for (let i = 0; ; i++) say('accepted', { id: await jobs.add('nothing', { id: `job${i}` }) });
  },
  async work() {
    const jobs = await openJobs(backend);
    const stopping = signalled('SIGTERM');
    const settings = { backoff: () => 0, onError: (error) => say('error', { error: String(error) }) };
    const worker = jobs.work(
      async ({ id, value, attempt }, signal) => {
        signal.onabort = () => say('abort', { id, attempt });
        say('start', { id, attempt, at: Date.now() });
        await handlers[value]();
        say('end', { id, attempt });
      },
      { ...settings, ...JSON.parse(options) },
    );
    say('ready');
    await stopping;
    const stopped = worker.stop();
    say('stopping');
    await stopped;
    process.exit();
  },
};

await roles[role]();
