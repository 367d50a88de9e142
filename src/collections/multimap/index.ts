/** Each value is stored under `[key, arrival]`, so the values of one key lie side by side in arrival order. */

import { checkFields, checkFunction } from '../../base/arguments';
import { compareNatural, compareTuples } from '../../base/comparators';
import { TreapError } from '../../base/errors';
import { mapLazily, Sequence } from '../../base/sequence';
import type { Comparator, Range, Treap } from '../../base/types';
import * as map from '../../handle/functions';
import { ROOT_OPTIONS, verifyArrivalKeys } from '../arrival-keys';

type ArrivalKey<K> = readonly [key: K, arrival: number];

type KeyScan<K> = Omit<Range<K>, 'prefix'> & { readonly reverse?: boolean | undefined };

/** One version of a multimap: plain data, and `null` when empty. */
export type Multimap<K = unknown, V = unknown> = Treap<ArrivalKey<K>, V, null>;

export interface MultimapOptions<K, V> {
  /** Default: `compareNatural`. */
  readonly compareKeys?: Comparator<K> | undefined;
  /** How `deleteValue` recognises a value. Default: `Object.is`. */
  readonly sameValue?: ((a: V, b: V) => boolean) | undefined;
}

/** The functions of a multimap, where n counts all values and k those of one key. */
export interface MultimapHandle<K, V> {
  /** The number of values, over all keys. O(1). */
  readonly size: (root: Multimap<K, V>) => number;
  /** Whether `key` has any value. O(log n). */
  readonly has: (root: Multimap<K, V>, key: K) => boolean;
  /** The number of values of `key`. O(log n). */
  readonly count: (root: Multimap<K, V>, key: K) => number;
  /** The values of `key`, in arrival order. O(log n + k). */
  readonly getAll: (root: Multimap<K, V>, key: K) => V[];
  /** Adds a value after those that `key` has, even if it is among them. O(log n). */
  readonly add: (root: Multimap<K, V>, key: K, value: V) => Multimap<K, V>;
  /** Removes the first occurrence of `value` under `key`. O(log n + k). */
  readonly deleteValue: (root: Multimap<K, V>, key: K, value: V) => Multimap<K, V>;
  /** Removes every value of `key`. O(log n). */
  readonly delete: (root: Multimap<K, V>, key: K) => Multimap<K, V>;
  /** Iterates lazily by key, then by arrival. O(log n), then O(1) for each value. */
  readonly entries: (
    root: Multimap<K, V>,
    options?: KeyScan<K>,
  ) => IterableIterator<{ readonly key: K; readonly value: V }>;
  /** Iterates the distinct keys lazily, with the options of `entries`. O(log n) for each. */
  readonly keys: (root: Multimap<K, V>, options?: KeyScan<K>) => IterableIterator<K>;
  /** Throws an error that names the first damage, or an order other than this one. Safe on any input. O(n). */
  readonly verify: (root: Multimap<K, V>) => void;
}

function arrivalKey<K>(key: K, arrival: number): ArrivalKey<K> {
  if (key === undefined) throw new TreapError('INVALID_KEY', 'A key cannot be undefined. Use null or another value.');
  return [key, arrival];
}

const before = <K>(key: K): ArrivalKey<K> => arrivalKey(key, -1);
const after = <K>(key: K): ArrivalKey<K> => arrivalKey(key, Infinity);
const rangeOf = <K>(key: K): Range<ArrivalKey<K>> => ({ gt: before(key), lt: after(key) });

function scanOf<K>(scan: KeyScan<K> = {}): KeyScan<ArrivalKey<K>> {
  const { gt, gte, lt, lte, reverse } = checkFields('A range', scan, ['gt', 'gte', 'lt', 'lte', 'reverse']);
  const bound = (key: K | undefined, side: typeof before): ArrivalKey<K> | undefined =>
    key === undefined ? undefined : side(key);
  return { gt: bound(gt, after), gte: bound(gte, before), lt: bound(lt, before), lte: bound(lte, after), reverse };
}

/** Makes the stateless functions of a sorted map with many values for each key. O(1). */
export function createMultimap<K = unknown, V = unknown>(options: MultimapOptions<K, V> = {}): MultimapHandle<K, V> {
  const { compareKeys = compareNatural, sameValue = Object.is } = checkFields('options', options, [
    'compareKeys',
    'sameValue',
  ]);
  checkFunction('sameValue', sameValue);
  const rootOptions = { compareKeys: compareTuples<ArrivalKey<K>>(compareKeys, compareNatural) };
  const rules = map.rulesOf(rootOptions);

  const handle: MultimapHandle<K, V> = {
    size: (root) => map.size(rules, root),
    has: (root, key) => map.count(rules, root, rangeOf(key)) > 0,
    count: (root, key) => map.count(rules, root, rangeOf(key)),
    getAll: (root, key) => [...map.values(rules, root, rangeOf(key))],
    add(root, key, value) {
      const last = map.lower(rules, root, after(key))?.key;
      const follows = last !== undefined && rules.keys.comparator(last, before(key)) > 0;
      return map.insert<ArrivalKey<K>, V, null>(rules, root, [key, follows ? last[1] + 1 : 0], value);
    },
    deleteValue(root, key, value) {
      for (const entry of map.entries<ArrivalKey<K>, V, null>(rules, root, rangeOf(key))) {
        if (sameValue(entry.value, value)) return map.remove(rules, root, entry.key);
      }
      return root;
    },
    delete: (root, key) => map.deleteRange(rules, root, rangeOf(key)),
    entries: (root, scan) =>
      mapLazily(map.entries(rules, root, scanOf(scan)), ({ key, value }) => ({ key: key[0], value })),
    keys(root, scan) {
      const { reverse, ...range } = scanOf(scan);
      const part = map.slice(rules, root, range);
      const beyond = (key: K): ArrivalKey<K> | undefined =>
        (reverse ? map.lower(rules, part, before(key)) : map.higher(rules, part, after(key)))?.key;
      return new Sequence(function* () {
        for (let next = map.at(rules, part, reverse ? -1 : 0)?.key; next !== undefined; next = beyond(next[0]))
          yield next[0];
      });
    },
    verify: (root) => verifyArrivalKeys(rules, root, 'multimap', 2),
  };
  return Object.freeze({ ...handle, [ROOT_OPTIONS]: rootOptions });
}
