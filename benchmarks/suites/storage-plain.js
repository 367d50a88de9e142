import { deepStrictEqual } from 'node:assert';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { deepFreeze, randomInts } from '../../tests/support/helpers.js';
import { engines, entities, toggled, ways } from '../libraries/savers.js';

const SIZE = 20_000;

/** Enough to hold several compactions, whose cost belongs to the saves. */
const SAVES = 40;

const normalized = (idOf) => ({
  create(all) {
    const named = all.map((entity) => ({ ...entity, id: idOf(entity.id) }));
    return { ids: named.map(({ id }) => id), entities: Object.fromEntries(named.map((entity) => [entity.id, entity])) };
  },
  edit: ({ ids, entities: byId }, index) => ({ ids, entities: { ...byId, [ids[index]]: toggled(byId[ids[index]]) } }),
});

const forms = {
  '{ ids, entities } by number': normalized((id) => id),
  '{ ids, entities } by string': normalized((id) => (Math.imul(id, 0x9e3779b1) >>> 0).toString(36).padEnd(21, '-')),
  'an array': {
    create: (all) => all,
    edit: (all, index) => Object.assign([...all], { [index]: toggled(all[index]) }),
  },
};

export default {
  title: 'Saving a frozen plain slice, beside writing it as JSON to the same backend',
  scenarios: Object.keys(forms).map((form) => ({ name: `20,000 entities in ${form}, in LevelDB`, size: SIZE, form })),
  libraries: Object.keys(ways),
  async run(library, { form }) {
    const folder = mkdtempSync(join(tmpdir(), 'evertreap-'));
    process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
    const { create, edit } = forms[form];
    const random = randomInts(1);
    const place = await engines.level(folder);
    const saver = await ways[library].open(place);
    let state = deepFreeze(create(entities(SIZE)));
    await saver.save(state);

    /** The mean time and size of a save, without the edits between. */
    async function saveEdits() {
      const before = place.written;
      let elapsed = 0;
      for (let i = 0; i < SAVES; i++) {
        state = deepFreeze(edit(state, random(SIZE)));
        const start = performance.now();
        await saver.save(state);
        elapsed += performance.now() - start;
      }
      return { ns: (elapsed * 1e6) / SAVES, bytes: (place.written - before) / SAVES };
    }

    const { bytes } = await saveEdits();
    deepStrictEqual(await (await ways[library].open(place)).load(), state);
    return {
      'save after one edit': async () => ({ value: (await saveEdits()).ns, unit: 'ns' }),
      'mean size of a save': () => ({ value: Math.round(bytes), unit: 'B' }),
      async 'load after those saves'() {
        const start = performance.now();
        await (await ways[library].open(place)).load();
        return { value: (performance.now() - start) * 1e6, unit: 'ns' };
      },
    };
  },
};
