import { once } from 'node:events';
import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { Worker } from 'node:worker_threads';
import { build as bundle } from 'esbuild';
import { createHandle } from 'evertreap';
import { createPublisher } from 'evertreap/threads';
import { expect, onTestFinished, test } from 'vitest';
import { range } from '../../support/helpers.js';
import { openBank, transfer } from './bank.js';

const h = createHandle({ runLength: 8 });
const MAX_BYTES = 100_000;

function startAuditor(publisher, build, versions) {
  const { link, transfer: transferList } = publisher.connect();
  const worker = new Worker(new URL('auditor.js', import.meta.url), {
    workerData: { build, link, versions },
    transferList,
    execArgv: [],
  });
  onTestFinished(() => worker.terminate());
  return worker;
}

/** Publishes into a small memory until three workers have each given a verdict. */
async function stress(build, versions) {
  const publisher = (await import(build)).createPublisher(h, { maxBytes: MAX_BYTES });
  let root = openBank(h);
  let round = publisher.publish(root);
  const verdicts = [];
  for (const worker of range(3, () => startAuditor(publisher, build, versions))) {
    worker.on('message', (verdict) => verdicts.push(verdict));
    worker.on('error', (error) => verdicts.push(error));
  }
  while (verdicts.length < 3) {
    root = transfer(h, root, round);
    round = publisher.publish(root);
    if (round % 500 === 0) await setImmediate();
  }
  return { verdicts, round };
}

/** The URL of `evertreap/threads`, built with one fault planted in the publisher. */
async function brokenBuild(sound, broken) {
  const folder = await mkdtemp(join(tmpdir(), 'evertreap-'));
  onTestFinished(() => rm(folder, { recursive: true }));
  const source = await readFile('src/tools/threads/publisher.ts', 'utf8');
  expect(source).toContain(sound);
  const contents = source.replace(sound, broken);
  const plant = {
    name: 'plant',
    setup: (build) => build.onLoad({ filter: /publisher\.ts$/ }, () => ({ contents, loader: 'ts' })),
  };
  const outfile = join(folder, 'threads.mjs');
  await bundle({ entryPoints: ['src/tools/threads/index.ts'], bundle: true, format: 'esm', outfile, plugins: [plant] });
  return pathToFileURL(outfile).href;
}

test('readers that never yield see only whole versions, through many rounds of reclamation', async () => {
  const { verdicts, round } = await stress('evertreap/threads', 2000);
  expect(verdicts).toEqual(['sound', 'sound', 'sound']);
  // Each publish writes at least three nodes, so the memory was written over this many times.
  expect((round * 3 * 48) / MAX_BYTES).toBeGreaterThan(2);
});

const allocation = 'const address = writer.place(record, RECORD_WORDS);';
test.each([
  ['switches before it writes', allocation, `${allocation} Atomics.store(memory.integers, CURRENT, address);`],
  ['ignores the readers’ pins', 'held.add(Atomics.load(pins, pin))', 'held.add(0)'],
])('the same test catches a publisher that %s', async (_, sound, broken) => {
  const { verdicts } = await stress(await brokenBuild(sound, broken), 2000);
  expect(verdicts.filter((verdict) => typeof verdict === 'string' && verdict !== 'sound')).not.toEqual([]);
});

test('workers that are terminated while they hold snapshots give the memory back', async () => {
  const publisher = createPublisher(h, { maxBytes: MAX_BYTES });
  const empty = publisher.usedBytes();
  for (let i = 1; i <= 3; i++) {
    const version = publisher.publish(openBank(h));
    const worker = startAuditor(publisher, 'evertreap/threads');
    expect(await once(worker, 'message')).toEqual([version]);
    publisher.publish(null);
    expect(publisher.usedBytes()).toBeGreaterThan(empty);
    await worker.terminate();
    await expect.poll(publisher.usedBytes, { timeout: 20_000 }).toBe(empty);
  }
});
