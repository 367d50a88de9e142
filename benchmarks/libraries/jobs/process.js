/** One process on a job queue: `node process.js LIBRARY URL CONCURRENCY`. It does the task that each message names. */
import { heapBytes } from '../../measure.js';
import { payloads, queues } from './queues.js';

const [library, url, concurrency] = process.argv.slice(2);
const usedBytes = () => heapBytes() + process.memoryUsage().arrayBuffers;
const usedAtStart = usedBytes();
const start = performance.now();
const queue = await queues[library](url, Number(concurrency));
const openMs = performance.now() - start;

/** It is the same clock in every process. */
const now = () => Number(process.hrtime.bigint() / 1000n);

const tasks = {
  async fill(count) {
    for (let first = 0; first < count; first += 50_000)
      await queue.addMany(payloads(Math.min(50_000, count - first), first));
    process.send('filled');
  },
  drain() {
    let done = 0;
    queue.drain(() => void done++);
    setInterval(() => {
      if (done > 0) process.send(done);
      done = 0;
    }, 10);
  },
  async wait() {
    await queue.work(({ addedAt }) => void process.send(1000 * (now() - addedAt)));
    process.send('waiting');
  },
  add: () => queue.add({ addedAt: now() }),
  async startOne() {
    const begin = performance.now();
    await new Promise((started) => queue.work(() => new Promise(started)));
    const firstJobMs = openMs + performance.now() - begin;
    process.send({ openMs, firstJobMs, kept: usedBytes() - usedAtStart, peak: 1024 * process.resourceUsage().maxRSS });
  },
};

process.on('message', ([task, argument]) => tasks[task](argument));
process.on('disconnect', () => process.exit());
process.send('open');
