/** Takes in jobs and works on them until none is left: `node worker.js FOLDER ID...`. */
import { writeSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { openMail } from './jobs.js';

const [folder, ...ids] = process.argv.slice(2);
const { jobs, noteDone, close } = await openMail(folder);
const say = (/** @type {string} */ line) => writeSync(1, `${line}\n`);

/** Stands in for a mail server that is sometimes busy. @param {string} address @param {number} attempt */
async function send(address, attempt) {
  await sleep(2);
  if (address.startsWith('nobody') || (address.startsWith('busy') && attempt === 1)) throw new Error('Not delivered.');
}

jobs.work(
  async ({ id, value, attempt }) => {
    await send(value, attempt);
    await noteDone(id);
    say(`done ${id}`);
  },
  {
    concurrency: 4,
    lease: 2000,
    backoff: (attempt) => 10 * 2 ** attempt,
    onError: (error, id) => (id === undefined ? console.error(error) : say(`postponed ${id}`)),
  },
);

for (const [index, id] of ids.entries()) {
  await jobs.add(`${id}@example.com`, { id, delay: index % 4 === 0 ? 50 : 0 });
  say(`accepted ${id}`);
}

// A service would work until it is told to stop.
for (;;) {
  const { waiting, running } = (await jobs.snapshot()).counts;
  if (waiting + running === 0) break;
  await sleep(50);
}
await close();
