/** Each value is stored under `[key, arrival]`, so the values of one key lie side by side in arrival order. */
import { checkFields, checkFunction } from '../../base/arguments';
import { compareNatural, compareTuples } from '../../base/comparators';
import { TreapError } from '../../base/errors';
import { mapLazily, Sequence } from '../../base/sequence';
import type { Comparator, Range, Treap } from '../../base/types';
import { createHandle } from '../../handle/create';
import { verifySlots } from '../slots';

type Slot<K> = readonly [key: K, arrival: number];

type KeyScan<K> = Omit<Range<K>, 'prefix'> & { readonly reverse?: boolean | undefined };

/** One version of a multimap: plain data, and `null` when empty. */
export type Multimap<K = unknown, V = unknown> = Treap<Slot<K>, V, null>;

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

function slot<K>(key: K, arrival: number): Slot<K> {
  if (key === undefined) throw new TreapError('INVALID_KEY', 'A key cannot be undefined. Use null or another value.');
  return [key, arrival];
}

const before = <K>(key: K): Slot<K> => slot(key, -1);
const after = <K>(key: K): Slot<K> => slot(key, Infinity);
const slotsOf = <K>(key: K): Range<Slot<K>> => ({ gt: before(key), lt: after(key) });

function slotScan<K>(scan: KeyScan<K> = {}): KeyScan<Slot<K>> {
  const { gt, gte, lt, lte, reverse } = checkFields('A range', scan, ['gt', 'gte', 'lt', 'lte', 'reverse']);
  const bound = (key: K | undefined, side: typeof before): Slot<K> | undefined =>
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
  const tree = createHandle<Slot<K>, V, null>({ compareKeys: compareTuples<Slot<K>>(compareKeys, compareNatural) });

  const handle: MultimapHandle<K, V> = {
    size: tree.size,
    has: (root, key) => tree.count(root, slotsOf(key)) > 0,
    count: (root, key) => tree.count(root, slotsOf(key)),
    getAll: (root, key) => [...tree.values(root, slotsOf(key))],
    add(root, key, value) {
      const last = tree.lower(root, after(key))?.key;
      const follows = last !== undefined && tree.compareKeys(last, before(key)) > 0;
      return tree.insert(root, [key, follows ? last[1] + 1 : 0], value);
    },
    deleteValue(root, key, value) {
      for (const entry of tree.entries(root, slotsOf(key))) {
        if (sameValue(entry.value, value)) return tree.delete(root, entry.key);
      }
      return root;
    },
    delete: (root, key) => tree.deleteRange(root, slotsOf(key)),
    entries: (root, scan) =>
      mapLazily(tree.entries(root, slotScan(scan)), ({ key, value }) => ({ key: key[0], value })),
    keys(root, scan) {
      const { reverse, ...range } = slotScan(scan);
      const part = tree.slice(root, range);
      const beyond = (key: K): Slot<K> | undefined =>
        (reverse ? tree.lower(part, before(key)) : tree.higher(part, after(key)))?.key;
      return new Sequence(function* () {
        for (let next = tree.at(part, reverse ? -1 : 0)?.key; next !== undefined; next = beyond(next[0])) yield next[0];
      });
    },
    verify: (root) => verifySlots(tree, root, 'multimap', 2),
  };
  return Object.freeze(handle);
}
