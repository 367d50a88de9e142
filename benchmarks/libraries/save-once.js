/** Saves or loads once, and prints the time taken, the longest block and the most memory that the process ever held. */
import { strictEqual } from 'node:assert';
import { engines, entities, longestBlock, ways } from './savers.js';

const [library, step, size, folder] = process.argv.slice(2);
const way = ways[library];
const saver = await way.open(await engines.level(folder));
const state = step === 'save' ? way.create(entities(Number(size))) : undefined;
globalThis.gc();

const start = performance.now();
const load = async () => strictEqual(way.size(await saver.load()), Number(size));
const { value: longestBlockNs } = await longestBlock(step === 'save' ? () => saver.save(state) : load);
console.log(
  JSON.stringify({
    ns: (performance.now() - start) * 1e6,
    longestBlockNs,
    peakBytes: process.resourceUsage().maxRSS * 1024,
  }),
);
