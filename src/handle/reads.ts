import { checkFunction, checkInteger } from '../base/arguments';
import type { Entry, Range, ScanOptions, Treap } from '../base/types';
import { sizeOf } from '../tree/node';
import { checkKey } from '../tree/order';
import { lightestIn, scanByWeight } from '../tree/read/by-weight';
import { spanOf } from '../tree/read/range';
import { EntryScan, forEachEntry, KeyScan, scan, ValueScan } from '../tree/read/scan';
import { countBelow, countThrough, entryAtIndex, entryAtSignedIndex, find, locate } from '../tree/read/search';
import { type AnyRoot, topOf, treeOf } from '../tree/root';
import type { Rules } from '../tree/rules';
import { entryAt, valueAt } from '../tree/run';

type Found<K, V, W> = Entry<K, V, W> | undefined;

export const size = (_: Rules, root: AnyRoot): number => sizeOf(treeOf(root));

export const has = (rules: Rules, root: AnyRoot, key: unknown): boolean => getEntry(rules, root, key) !== undefined;

export const get = <K, V, W>(rules: Rules, root: Treap<K, V, W>, key: K): V | undefined =>
  find(rules.keys, topOf(root), key, valueAt) as V | undefined;

export const getEntry = <K, V, W>(rules: Rules, root: Treap<K, V, W>, key: K): Found<K, V, W> =>
  find(rules.keys, topOf(root), key, entryAt) as Found<K, V, W>;

export const byWeight = <K, V, W>(
  rules: Rules,
  root: Treap<K, V, W>,
  range?: Range<K>,
): IterableIterator<Entry<K, V, W>> => scanByWeight(rules, treeOf(root), range) as IterableIterator<Entry<K, V, W>>;

export const peek = <K, V, W>(rules: Rules, root: Treap<K, V, W>, range?: Range<K>): Found<K, V, W> =>
  lightestIn(rules, treeOf(root), range) as Found<K, V, W>;

export const at = <K, V, W>(_: Rules, root: Treap<K, V, W>, index: number): Found<K, V, W> =>
  entryAtSignedIndex(treeOf(root), index) as Found<K, V, W>;

export const first = <K, V, W>(rules: Rules, root: Treap<K, V, W>): Found<K, V, W> => at(rules, root, 0);

export const last = <K, V, W>(rules: Rules, root: Treap<K, V, W>): Found<K, V, W> => at(rules, root, -1);

/** The entry `offset` places from where `count` puts the key. */
function near<K, V, W>(
  rules: Rules,
  root: Treap<K, V, W>,
  key: K,
  count: typeof countBelow,
  offset: number,
): Found<K, V, W> {
  const tree = treeOf(root);
  checkKey(rules.keys, key);
  return entryAtIndex(tree, count(rules.keys, tree, key) + offset) as Found<K, V, W>;
}

export const floor = <K, V, W>(rules: Rules, root: Treap<K, V, W>, key: K, steps = 0): Found<K, V, W> =>
  near(rules, root, key, countThrough, -1 - checkInteger('steps', steps, 0));

export const ceiling = <K, V, W>(rules: Rules, root: Treap<K, V, W>, key: K, steps = 0): Found<K, V, W> =>
  near(rules, root, key, countBelow, checkInteger('steps', steps, 0));

export const lower = <K, V, W>(rules: Rules, root: Treap<K, V, W>, key: K): Found<K, V, W> =>
  near(rules, root, key, countBelow, -1);

export const higher = <K, V, W>(rules: Rules, root: Treap<K, V, W>, key: K): Found<K, V, W> =>
  near(rules, root, key, countThrough, 0);

export function indexOf(rules: Rules, root: AnyRoot, key: unknown): number {
  checkKey(rules.keys, key);
  return Math.max(-1, locate(rules.keys, treeOf(root), key));
}

export function count<K, V, W>(rules: Rules, root: Treap<K, V, W>, range?: Range<K>): number {
  const { from, to } = spanOf(rules.keys, treeOf(root), range);
  return to - from;
}

export const entries = <K, V, W>(
  rules: Rules,
  root: Treap<K, V, W>,
  options?: ScanOptions<K, W>,
): IterableIterator<Entry<K, V, W>> =>
  scan(EntryScan, rules, treeOf(root), options) as IterableIterator<Entry<K, V, W>>;

export const keys = <K, V, W>(rules: Rules, root: Treap<K, V, W>, options?: ScanOptions<K, W>): IterableIterator<K> =>
  scan(KeyScan, rules, treeOf(root), options) as IterableIterator<K>;

export const values = <K, V, W>(rules: Rules, root: Treap<K, V, W>, options?: ScanOptions<K, W>): IterableIterator<V> =>
  scan(ValueScan, rules, treeOf(root), options) as IterableIterator<V>;

export const forEach = <K, V, W>(_: Rules, root: Treap<K, V, W>, visit: (value: V, key: K, weight: W) => void): void =>
  forEachEntry(treeOf(root), checkFunction('The callback', visit) as Parameters<typeof forEachEntry>[1]);
