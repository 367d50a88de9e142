import { strictEqual } from 'node:assert';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { randomInts } from '../../tests/support/helpers.js';
import { engines, entities, longestBlock, ways } from '../libraries/savers.js';

const timed = async (operations, work) => {
  const start = performance.now();
  await work();
  return { value: ((performance.now() - start) * 1e6) / operations, unit: 'ns' };
};

async function everyday(library, { size, engine }, newFolder) {
  const way = ways[library];
  const random = randomInts(1);
  let state = way.create(entities(size));
  const [fresh, worn] = [await engines[engine](newFolder()), await engines[engine](newFolder())];
  await (await way.open(fresh)).save(state);
  const saver = await way.open(worn);
  await saver.save(state);

  async function saveEdit() {
    const before = worn.written;
    state = way.edit(state, random(size));
    await saver.save(state);
    return worn.written - before;
  }

  /** Saves edits up to and including one that writes the whole state, which for evertreap is a compaction. */
  async function saveCycle() {
    const sizes = [await saveEdit()];
    while (sizes.at(-1) < fresh.written / 2) sizes.push(await saveEdit());
    return sizes;
  }

  const load = async (place) => strictEqual(way.size(await (await way.open(place)).load()), size);
  const cycle = await saveCycle();
  const median = cycle.toSorted((a, b) => a - b)[cycle.length >> 1];

  // The most that a load ever has to read.
  const stale = await engines[engine](newFolder());
  const staleSaver = await way.open(stale);
  for (let i = 0, last = state; i < Math.ceil(0.95 * cycle.length); i++, last = way.edit(last, random(size))) {
    await staleSaver.save(last);
  }

  return {
    async 'save after one edit'() {
      let saves;
      const { value, unit } = await timed(1, async () => {
        saves = (await saveCycle()).length;
      });
      return { value: value / saves, unit };
    },
    'median size of a save': () => ({ value: median, unit: 'B' }),
    load: () => timed(1, () => load(fresh)),
    'load just before a compaction': () => timed(1, () => load(stale)),
    // A compaction is a first save into a new log.
    async 'longest block, whole save'() {
      const first = await way.open(await engines[engine](newFolder()));
      return longestBlock(() => first.save(state));
    },
  };
}

/** Peak memory belongs to a process, so each step gets its own. */
function once(library, { size }, newFolder) {
  const script = fileURLToPath(new URL('../libraries/save-once.js', import.meta.url));
  const folder = newFolder();
  const [save, load] = ['save', 'load'].map((step) => {
    const { stdout, stderr, status } = spawnSync(process.execPath, [
      '--expose-gc',
      script,
      library,
      step,
      size,
      folder,
    ]);
    strictEqual(status, 0, String(stderr));
    return JSON.parse(stdout);
  });
  return {
    'first save': () => ({ value: save.ns, unit: 'ns' }),
    load: () => ({ value: load.ns, unit: 'ns' }),
    'longest block, first save': () => ({ value: save.longestBlockNs, unit: 'ns' }),
    'peak memory, first save': () => ({ value: save.peakBytes, unit: 'B' }),
    'peak memory, load': () => ({ value: load.peakBytes, unit: 'B' }),
  };
}

export default {
  title: 'Saving entities, beside writing the whole state as JSON to the same backend',
  scenarios: [
    { name: '100,000 entities in LevelDB', size: 100_000, engine: 'level' },
    { name: '100,000 entities in a key-value engine in memory', size: 100_000, engine: 'keyValue' },
    { name: '1,000,000 entities in LevelDB, measured once', size: 1_000_000 },
  ],
  libraries: Object.keys(ways),
  run(library, scenario) {
    const parent = mkdtempSync(join(tmpdir(), 'evertreap-'));
    process.on('exit', () => rmSync(parent, { recursive: true, force: true }));
    return (scenario.engine ? everyday : once)(library, scenario, () => mkdtempSync(join(parent, 'db-')));
  },
};
