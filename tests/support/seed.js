import fc from 'fast-check';

// SEED=123 RUNS=2000 npm test explores further.
fc.configureGlobal({ seed: Number(process.env.SEED ?? 20261220), numRuns: Number(process.env.RUNS ?? 50) });
