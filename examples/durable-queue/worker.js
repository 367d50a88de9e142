/** Takes in jobs and works on them until none is left: `node worker.js FOLDER ID...`. It prints only what is stored. */
import { writeSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { openJobs } from './jobs.js';

const [folder, ...ids] = process.argv.slice(2);
const jobs = await openJobs(folder);
const say = (/** @type {string} */ line) => writeSync(1, `${line}\n`);

/** Stands in for a mail server that is sometimes busy. @param {string} address @param {number} attempt */
async function send(address, attempt) {
  await sleep(2);
  if (address.startsWith('nobody') || (address.startsWith('busy') && attempt === 1)) throw new Error('Not delivered.');
}

async function workOnce() {
  const report = await jobs.runNext(send);
  if (report !== undefined) say(`${report.result} ${report.id}`);
}

for (const [index, id] of ids.entries()) {
  if (!jobs.knows(id)) await jobs.add(id, `${id}@example.com`, index % 4 === 0 ? 50 : 0);
  say(`accepted ${id}`);
  if (index % 2 === 1) await workOnce();
}
for (let due = jobs.nextDue(); due !== undefined; due = jobs.nextDue()) {
  await sleep(Math.max(0, due - Date.now()));
  await workOnce();
}
await jobs.close();
