import { Bench } from 'tinybench';

const ROUND = { time: 40, iterations: 2, warmupTime: 100, warmupIterations: 2, throws: true };

/**
 * A row that gives the time of one operation, where each call of `sample` makes `operations` of them. What `sample`
 * returns goes through `digest` into a check that must agree between libraries.
 */
export function time(operations, sample, digest = (result) => result) {
  let warm = false;
  return () => {
    const bench = new Bench({ ...ROUND, warmup: !warm });
    let result;
    bench.add('sample', () => {
      result = sample();
    });
    // The mean, unlike the median, charges each library for its garbage.
    const value = (bench.runSync()[0].result.latency.mean * 1e6) / operations;
    const check = warm ? undefined : digest(result);
    warm = true;
    return { value, unit: 'ns', check };
  };
}

/** Like `time`, for an async `sample` that checks its own results. */
export function timeAsync(operations, sample) {
  let warm = false;
  return async () => {
    const bench = new Bench({ ...ROUND, warmup: !warm });
    bench.add('sample', sample);
    const value = ((await bench.run())[0].result.latency.mean * 1e6) / operations;
    warm = true;
    return { value, unit: 'ns' };
  };
}

export function heapBytes() {
  globalThis.gc();
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}

/** A row that gives the heap which the result of `make` keeps alive, for each of `items`. */
export function weigh(items, make, digest) {
  return () => {
    const before = heapBytes();
    const kept = make();
    return { value: (heapBytes() - before) / items, unit: 'B', check: digest(kept) };
  };
}

/** Applies `step` `count` times, each time to the last result. */
export function chain(start, count, step) {
  let state = start;
  for (let i = 0; i < count; i++) state = step(state, i);
  return state;
}

/** Like `chain`, but keeps every result. */
export function versions(start, count, step) {
  const kept = new Array(count);
  chain(start, count, (state, i) => {
    kept[i] = step(state, i);
    return kept[i];
  });
  return kept;
}
