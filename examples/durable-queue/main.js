/** Kills a worker in the middle of its jobs, starts another, and checks that no accepted job was lost. */
import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { openMail } from './jobs.js';

const WORKER = fileURLToPath(new URL('worker.js', import.meta.url));
const folder = mkdtempSync(join(tmpdir(), 'evertreap-jobs-'));
const ids = Array.from({ length: 60 }, (_, i) => `${i % 20 === 7 ? 'nobody' : i % 5 === 1 ? 'busy' : 'user'}${i}`);

/** Offers only the jobs that were never accepted, so one that was accepted and then lost would stay lost. */
const unaccepted = new Set(ids);

async function runWorker(linesToLive = Infinity) {
  const worker = spawn(process.execPath, [WORKER, folder, ...unaccepted], { stdio: ['ignore', 'pipe', 'inherit'] });
  const ended = new Promise((resolve) => worker.on('close', (status, signal) => resolve(signal ?? `status ${status}`)));
  /** @type {Record<string, number>} */
  const counts = { accepted: 0, done: 0, postponed: 0 };
  let lines = 0;
  for await (const line of createInterface(worker.stdout)) {
    const [event, id] = line.split(' ');
    counts[event]++;
    if (event === 'accepted') unaccepted.delete(id);
    if (++lines === linesToLive) worker.kill('SIGKILL');
  }
  const summary = Object.entries(counts).map(([event, count]) => `${count} ${event}`);
  console.log(`A worker ended with ${await ended}: ${summary.join(', ')}.`);
}

try {
  await runWorker(40);
  await runWorker();
  const mail = await openMail(folder);
  const outcomes = await mail.outcomes();
  await mail.close();
  const failed = outcomes.filter(({ value }) => value === 'failed').map(({ key }) => key);
  const lost = ids.length - outcomes.length;
  console.log(`${outcomes.length - failed.length} done, ${lost} lost. Given up on: ${failed.join(', ')}.`);
  process.exitCode = lost === 0 ? 0 : 1;
} finally {
  rmSync(folder, { recursive: true });
}
