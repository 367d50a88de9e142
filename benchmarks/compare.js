import { deepStrictEqual } from 'node:assert';
import { fork } from 'node:child_process';

function start(suite, library, scenario) {
  const child = fork(new URL('child.js', import.meta.url), [suite, library, JSON.stringify(scenario)], {
    execArgv: ['--expose-gc', '--max-old-space-size=8192'],
    env: { ...process.env, NODE_ENV: 'production' },
  });
  let waiting;
  child.on('message', (message) => waiting.resolve(message));
  child.on('exit', () => waiting.reject(new Error(`${library} stopped in the ${suite} suite.`)));
  const reply = () =>
    new Promise((resolve, reject) => {
      waiting = { resolve, reject };
    });
  function measure(work) {
    child.send(work);
    return reply();
  }
  return { library, works: reply(), measure, stop: () => child.kill() };
}

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/**
 * Yields the rows of one scenario, and fails unless every library computed the same results. The processes take
 * turns in short rounds, so that a slow spell of the machine falls on all of them alike.
 */
async function* compareOnce({ suite, libraries, scenario }, rounds) {
  const children = libraries.map((library) => start(suite, library, scenario));
  try {
    const works = await Promise.all(children.map((child) => child.works));
    for (const work of new Set(works.flat())) {
      const runners = children.filter((_, i) => works[i].includes(work));
      const samples = runners.map(() => []);
      do {
        for (const [i, runner] of runners.entries()) samples[i].push(await runner.measure(work));
      } while (samples[0][0].unit === 'ns' && samples[0].length < rounds);

      const values = {};
      for (const [i, { library }] of runners.entries()) {
        deepStrictEqual(samples[i][0].check, samples[0][0].check, `${library} got another result for "${work}"`);
        values[library] = median(samples[i].map((sample) => sample.value));
      }
      yield { suite, scenario, work, unit: samples[0][0].unit, values };
    }
  } finally {
    for (const child of children) child.stop();
  }
}

/** One process can be twice as slow as the next, so with several each library's figure is that of its best. */
export async function compare(job, rounds, processes = 1) {
  const best = new Map();
  for (let i = 0; i < processes; i++) {
    for await (const row of compareOnce(job, rounds / processes)) {
      const { values } = best.get(row.work) ?? row;
      for (const library in values) values[library] = Math.min(values[library], row.values[library]);
      best.set(row.work, { ...row, values });
    }
  }
  return [...best.values()];
}
