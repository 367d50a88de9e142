import { maps } from '../libraries/maps.js';
import { chain, time, versions, weigh } from '../measure.js';
import { createWorkload, scenarios } from '../workloads.js';

function measureMap(map, workload) {
  const { size, count, keys, targets, spans } = workload;
  const build = () => chain(map.empty, size, (tree, i) => map.insert(tree, keys[i], i));
  const insert = (tree, i) => map.insert(tree, keys[size + i], i);
  const update = (tree, i) => map.update(tree, targets[i], -1 - i);
  const full = build();
  const rows = {
    insert: time(count, () => chain(full, count, insert), map.forEach),
    update: time(count, () => chain(full, count, update), map.forEach),
    delete: time(count, () => chain(full, count, (tree, i) => map.remove(tree, targets[i])), map.forEach),
    get: time(count, () => chain(0, count, (total, i) => total + map.get(full, targets[i]))),
    'scan 100': time(spans.length, () =>
      chain(0, spans.length, (total, i) => total + map.scan(full, spans[i][0], spans[i][1])),
    ),
    forEach: time(size, () => map.forEach(full)),
    iterator: time(size, () => map.iterate(full)),
  };
  if (size < 100_000) return rows;
  const last = (kept) => map.forEach(kept.at(-1));
  return {
    ...rows,
    'per entry': weigh(size, build, map.forEach),
    'per inserted version': weigh(count, () => versions(full, count, insert), last),
    'per updated version': weigh(count, () => versions(full, count, update), last),
  };
}

export default {
  title: 'As a sorted map',
  scenarios: scenarios(),
  processes: 3,
  libraries: ['evertreap', 'sorted-btree', 'functional-red-black-tree', 'immutable-sorted'],
  run(library, scenario) {
    const workload = createWorkload(scenario);
    return measureMap(maps[library](workload), workload);
  },
};
