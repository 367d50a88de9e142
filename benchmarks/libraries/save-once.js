/** Saves or loads once, and prints the time taken and the most memory that the process ever held. */
import { strictEqual } from 'node:assert';
import { engines, entities, ways } from './savers.js';

const [library, step, size, folder] = process.argv.slice(2);
const way = ways[library];
const saver = await way.open(await engines.level(folder));
const state = step === 'save' ? way.create(entities(Number(size))) : undefined;
globalThis.gc();

const start = performance.now();
if (step === 'save') await saver.save(state);
else strictEqual(way.size(await saver.load()), Number(size));
console.log(
  JSON.stringify({ ns: (performance.now() - start) * 1e6, peakBytes: process.resourceUsage().maxRSS * 1024 }),
);
