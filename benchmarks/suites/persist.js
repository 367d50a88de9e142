import { deserialize as v8Deserialize, serialize as v8Serialize } from 'node:v8';
import { deserialize, serialize } from 'evertreap/persist';
import { handleFor } from '../libraries/busy-handles.js';
import { time, versions } from '../measure.js';
import { createWorkload, scenarios } from '../workloads.js';

const codecs = { evertreap: [serialize, deserialize], 'node:v8': [v8Serialize, v8Deserialize] };

export default {
  title: 'Saving 1,000 one-edit versions, beside the binary format of Node',
  scenarios: scenarios(1, [100_000]),
  libraries: Object.keys(codecs),
  run(library, scenario) {
    const workload = createWorkload(scenario);
    const { size, keys, weights, targets, newWeights } = workload;
    const handle = handleFor(workload);
    const first = handle.from(keys.slice(0, size).map((key, i) => [key, i, weights[i]]));
    const all = versions(first, 1000, (root, i) => handle.upsert(root, targets[i], -i, newWeights[i]));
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
