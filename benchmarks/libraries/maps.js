/** Each library as a persistent map, through its fastest calls. `scan`, `forEach` and `iterate` sum values. */
import createRedBlackTree from 'functional-red-black-tree';
import { enableMapSet, produce, setAutoFreeze } from 'immer';
import { Map as ImmutableMap } from 'immutable';
import immutableSorted from 'immutable-sorted';
import sortedBtree from 'sorted-btree';
import { handleFor } from './handle.js';

export const BTree = sortedBtree.default;

function sum(values) {
  let total = 0;
  for (const value of values) total += value;
  return total;
}

function sumEach(map) {
  let total = 0;
  map.forEach((value) => {
    total += value;
  });
  return total;
}

const mapLike = {
  insert: (map, key, value) => map.set(key, value),
  update: (map, key, value) => map.set(key, value),
  remove: (map, key) => map.delete(key),
  get: (map, key) => map.get(key),
  forEach: sumEach,
  iterate: (map) => sum(map.values()),
};

export const maps = {
  evertreap(workload, options) {
    const handle = handleFor(workload, options);
    return {
      empty: null,
      insert: handle.insert,
      update: handle.upsert,
      remove: handle.delete,
      get: handle.get,
      scan: (root, gte, lt) => sum(handle.values(root, { gte, lt })),
      forEach(root) {
        let total = 0;
        handle.forEach(root, (value) => {
          total += value;
        });
        return total;
      },
      iterate: (root) => sum(handle.values(root)),
    };
  },

  'sorted-btree': ({ compare }) => ({
    ...mapLike,
    empty: new BTree(undefined, compare),
    insert: (tree, key, value) => tree.with(key, value),
    update: (tree, key, value) => tree.with(key, value, true),
    remove: (tree, key) => tree.without(key),
    scan(tree, low, high) {
      let total = 0;
      tree.forRange(low, high, false, (_, value) => {
        total += value;
      });
      return total;
    },
    forEach(tree) {
      let total = 0;
      tree.forEachPair((_, value) => {
        total += value;
      });
      return total;
    },
  }),

  'functional-red-black-tree'({ compare }) {
    function scan(tree, ...bounds) {
      let total = 0;
      const add = (_, value) => {
        total += value;
      };
      tree.forEach(add, ...bounds);
      return total;
    }
    return {
      empty: createRedBlackTree(compare),
      insert: (tree, key, value) => tree.insert(key, value),
      update: (tree, key, value) => tree.find(key).update(value),
      remove: (tree, key) => tree.remove(key),
      get: mapLike.get,
      scan,
      forEach: scan,
      iterate(tree) {
        let total = 0;
        for (const cursor = tree.begin; cursor.valid; cursor.next()) total += cursor.value;
        return total;
      },
    };
  },

  'immutable-sorted': ({ compare }) => ({
    ...mapLike,
    empty: immutableSorted.SortedMap(undefined, compare),
    scan: (map, low, high) => sumEach(map.from(low).takeWhile((_, key) => key < high)),
  }),

  'Immutable.js Map': () => ({ ...mapLike, empty: ImmutableMap() }),

  'immer on a Map'() {
    enableMapSet();
    setAutoFreeze(false);
    const set = (map, key, value) => produce(map, (draft) => void draft.set(key, value));
    return {
      ...mapLike,
      build: (keys) => new Map(keys.map((key, i) => [key, i])),
      insert: set,
      update: set,
      remove: (map, key) => produce(map, (draft) => void draft.delete(key)),
    };
  },
};
