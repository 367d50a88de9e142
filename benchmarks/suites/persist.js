import { deserialize as v8Deserialize, serialize as v8Serialize } from 'node:v8';
import { parse, stringify } from 'devalue';
import { deserialize, serialize } from 'evertreap/persist';
import { handleFor } from '../libraries/handle.js';
import { time, versions } from '../measure.js';
import { createWorkload, scenarios } from '../workloads.js';

const codecs = {
  evertreap: [serialize, deserialize],
  'node:v8': [v8Serialize, v8Deserialize],
  devalue: [stringify, parse],
};

export default {
  title: 'Saving 1,000 one-edit versions, beside the binary format of Node and devalue',
  scenarios: scenarios(1, [100_000]).flatMap((scenario) => [
    scenario,
    { ...scenario, name: '100,000 entities', hasEntities: true },
  ]),
  libraries: Object.keys(codecs),
  run(library, scenario) {
    const workload = createWorkload(scenario);
    const { size, keys, weights, targets, newWeights } = workload;
    const handle = handleFor(workload);
    const valueFor = (id) => (scenario.hasEntities ? { id, title: `Task number ${id}`, done: id % 3 === 0 } : id);
    const first = handle.from(keys.slice(0, size).map((key, i) => [key, valueFor(i), weights[i]]));
    const all = versions(first, 1000, (root, i) => handle.upsert(root, targets[i], valueFor(-1 - i), newWeights[i]));
    const [write, read] = codecs[library];
    const saved = write(all);
    const digest = (roots) => [...handle.diff(roots[0], roots.at(-1))];
    return {
      serialize: time(
        1,
        () => write(all),
        (result) => digest(read(result)),
      ),
      deserialize: time(1, () => read(saved), digest),
      'size of one version': () => ({ value: write(first).length, unit: 'B' }),
      'size of all': () => ({ value: saved.length, unit: 'B' }),
    };
  },
};
