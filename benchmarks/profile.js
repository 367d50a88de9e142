/** Prints where the time of one benchmark row goes, from a CPU profile of the main thread. */
import { Session } from 'node:inspector/promises';

// Peers read this as they load.
process.env.NODE_ENV = 'production';
const { allJobs, suites } = await import('./jobs.js');

const ROUNDS = 60;
const LEAST_SHARE = 0.01;

function quit(problem) {
  console.error(`${problem}\nnpm run bench:profile -- 'map: 100,000 random integers' get [LIBRARY]`);
  process.exit(2);
}

const [heading, work, library = 'evertreap'] = process.argv.slice(2);
const job = allJobs.find((candidate) => candidate.heading.startsWith(heading));
if (job === undefined) quit(`Name the start of a heading. The suites are: ${Object.keys(suites).join(', ')}.`);
if (!job.libraries.includes(library)) quit(`Name one of these libraries: ${job.libraries.join(', ')}.`);
const rows = await suites[job.suite].run(library, job.scenario);
if (!Object.hasOwn(rows, work)) quit(`Name one of these rows: ${Object.keys(rows).join(', ')}.`);

// The first round warms up and checks the result, which is no part of the work.
await rows[work]();
const session = new Session();
session.connect();
await session.post('Profiler.enable');
await session.post('Profiler.setSamplingInterval', { interval: 250 });
await session.post('Profiler.start');
for (let round = 0; round < ROUNDS; round++) await rows[work]();
const { profile } = await session.post('Profiler.stop');

const hits = new Map();
for (const { callFrame, hitCount } of profile.nodes) {
  const name = callFrame.functionName || `${callFrame.url.split('/').at(-1)}:${callFrame.lineNumber + 1}`;
  hits.set(name, (hits.get(name) ?? 0) + hitCount);
}
const total = [...hits.values()].reduce((sum, count) => sum + count);
console.log(`${job.heading}, ${work}, ${library}`);
for (const [name, count] of [...hits].sort((a, b) => b[1] - a[1])) {
  if (count >= total * LEAST_SHARE) console.log(`${((100 * count) / total).toFixed(0).padStart(3)}%  ${name}`);
}
// Some suites leave workers running.
process.exit();
