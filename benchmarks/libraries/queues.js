/** Each library as a persistent map with priorities. A peer needs two trees, which share one record per entry. */
import createRedBlackTree from 'functional-red-black-tree';
import { handleFor } from './handle.js';
import { BTree } from './maps.js';

const byWeight = (compare) => (a, b) => a.weight - b.weight || compare(a.key, b.key);

export const queues = {
  evertreap(workload, options) {
    const handle = handleFor(workload, options);
    return {
      empty: null,
      insert: handle.insert,
      pop: (root) => handle.pop(root)[1],
      setWeight: handle.setWeight,
      remove: handle.delete,
      describe: (root) => [handle.size(root), handle.peek(root).key],
    };
  },

  'two sorted-btrees': ({ compare }) => ({
    empty: { map: new BTree(undefined, compare), queue: new BTree(undefined, byWeight(compare)) },
    insert({ map, queue }, key, value, weight) {
      const entry = { key, value, weight };
      return { map: map.with(key, entry), queue: queue.with(entry) };
    },
    pop({ map, queue }) {
      const entry = queue.minKey();
      return { map: map.without(entry.key), queue: queue.without(entry) };
    },
    setWeight({ map, queue }, key, weight) {
      const old = map.get(key);
      const entry = { key, value: old.value, weight };
      const next = queue.without(old);
      next.set(entry, undefined);
      return { map: map.with(key, entry, true), queue: next };
    },
    remove: ({ map, queue }, key) => ({ map: map.without(key), queue: queue.without(map.get(key)) }),
    describe: ({ map, queue }) => [map.size, queue.minKey().key],
  }),

  'two red-black trees': ({ compare }) => ({
    empty: { map: createRedBlackTree(compare), queue: createRedBlackTree(byWeight(compare)) },
    insert({ map, queue }, key, value, weight) {
      const entry = { key, value, weight };
      return { map: map.insert(key, entry), queue: queue.insert(entry, null) };
    },
    pop({ map, queue }) {
      const first = queue.begin;
      return { map: map.remove(first.key.key), queue: first.remove() };
    },
    setWeight({ map, queue }, key, weight) {
      const found = map.find(key);
      const entry = { key, value: found.value.value, weight };
      return { map: found.update(entry), queue: queue.remove(found.value).insert(entry, null) };
    },
    remove({ map, queue }, key) {
      const found = map.find(key);
      return { queue: queue.remove(found.value), map: found.remove() };
    },
    describe: ({ map, queue }) => [map.length, queue.begin.key.key],
  }),
};
