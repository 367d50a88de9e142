import { checkFunction, checkInteger } from '../base/arguments';
import { Sequence } from '../base/sequence';
import type { Entry, Range } from '../base/types';
import { sizeOf, type Tree } from '../tree/node';
import { checkKey } from '../tree/order';
import { entriesByWeight } from '../tree/read/by-weight';
import { spanOf } from '../tree/read/range';
import { EntryScan, forEachEntry, KeyScan, scan, ValueScan } from '../tree/read/scan';
import { countBelow, countThrough, entryAtIndex, findEntry, findValue, locate } from '../tree/read/search';
import { type AnyRoot, topOf, treeOf } from '../tree/root';
import type { Rules } from '../tree/rules';
import { peekLightest } from '../tree/write/pop';
import type { ReadMethods } from './types';

export function at(tree: Tree, index: number): Entry | undefined {
  return entryAtIndex(tree, checkInteger('index', index) < 0 ? sizeOf(tree) + index : index);
}

export function byWeight(rules: Rules, tree: Tree, range?: Range): IterableIterator<Entry> {
  const span = spanOf(rules.keys, tree, range);
  return new Sequence(() => entriesByWeight(rules.weights, tree, span));
}

export function peek(rules: Rules, tree: Tree, range?: Range): Entry | undefined {
  return range === undefined ? peekLightest(rules.weights, tree) : byWeight(rules, tree, range).next().value;
}

export function readMethods(rules: Rules): ReadMethods<unknown, unknown, unknown> {
  const { keys } = rules;

  /** The entry `offset` places from where `count` puts the key. */
  function near(root: AnyRoot, key: unknown, count: typeof countBelow, offset: number): Entry | undefined {
    const tree = treeOf(root);
    checkKey(keys, key);
    return entryAtIndex(tree, count(keys, tree, key) + offset);
  }

  return {
    size: (root) => sizeOf(treeOf(root)),
    has: (root, key) => findEntry(keys, topOf(root), key) !== undefined,
    get: (root, key) => findValue(keys, topOf(root), key),
    getEntry: (root, key) => findEntry(keys, topOf(root), key),

    peek: (root, range) => peek(rules, treeOf(root), range),
    byWeight: (root, range) => byWeight(rules, treeOf(root), range),

    first: (root) => at(treeOf(root), 0),
    last: (root) => at(treeOf(root), -1),
    floor: (root, key, steps = 0) => near(root, key, countThrough, -1 - checkInteger('steps', steps, 0)),
    ceiling: (root, key, steps = 0) => near(root, key, countBelow, checkInteger('steps', steps, 0)),
    lower: (root, key) => near(root, key, countBelow, -1),
    higher: (root, key) => near(root, key, countThrough, 0),
    at: (root, index) => at(treeOf(root), index),
    indexOf(root, key) {
      checkKey(keys, key);
      return Math.max(-1, locate(keys, treeOf(root), key));
    },
    count(root, range) {
      const { from, to } = spanOf(keys, treeOf(root), range);
      return to - from;
    },

    entries: (root, options) => scan(EntryScan, rules, treeOf(root), options),
    keys: (root, options) => scan(KeyScan, rules, treeOf(root), options),
    values: (root, options) => scan(ValueScan, rules, treeOf(root), options),
    forEach: (root, visit) => forEachEntry(treeOf(root), checkFunction('The callback', visit)),
    reduce(root, step, initial) {
      checkFunction('The callback', step);
      let result = initial;
      forEachEntry(treeOf(root), (value, key, weight) => {
        result = step(result, value, key, weight);
      });
      return result;
    },
  };
}
