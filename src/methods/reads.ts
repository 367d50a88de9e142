import { checkFunction, checkInteger } from '../arguments';
import type { ReadMethods } from '../handle-types';
import { Sequence } from '../sequence';
import { entriesByWeight } from '../tree/by-weight';
import { peekLightest } from '../tree/heap';
import { sizeOf, type Tree } from '../tree/node';
import { checkKey } from '../tree/order';
import { type AnyRoot, treeOf } from '../tree/root';
import type { Rules } from '../tree/rules';
import { EntryScan, forEachEntry, KeyScan, scan, ValueScan } from '../tree/scan';
import { countBelow, countThrough, entryAtIndex, findEntry, findValue, locate, spanOf } from '../tree/search';
import type { Entry, Range } from '../types';

export function readMethods(rules: Rules): ReadMethods<unknown, unknown, unknown> {
  const { keys, weights } = rules;

  /** The entry `offset` places from where `count` puts the key. */
  function near(root: AnyRoot, key: unknown, count: typeof countBelow, offset: number): Entry | undefined {
    const tree = treeOf(root);
    checkKey(keys, key);
    return entryAtIndex(tree, count(keys, tree, key) + offset);
  }

  function at(root: AnyRoot, index: number): Entry | undefined {
    const tree = treeOf(root);
    return entryAtIndex(tree, checkInteger('index', index) < 0 ? sizeOf(tree) + index : index);
  }

  function byWeight(tree: Tree, range?: Range): IterableIterator<Entry> {
    const span = spanOf(keys, tree, range);
    return new Sequence(() => entriesByWeight(weights, tree, span));
  }

  return {
    size: (root) => sizeOf(treeOf(root)),
    has: (root, key) => findEntry(keys, treeOf(root), key) !== undefined,
    get: (root, key) => findValue(keys, treeOf(root), key),
    getEntry: (root, key) => findEntry(keys, treeOf(root), key),

    peek: (root, range) =>
      range === undefined ? peekLightest(weights, treeOf(root)) : byWeight(treeOf(root), range).next().value,
    byWeight: (root, range) => byWeight(treeOf(root), range),

    first: (root) => at(root, 0),
    last: (root) => at(root, -1),
    floor: (root, key, steps = 0) => near(root, key, countThrough, -1 - checkInteger('steps', steps, 0)),
    ceiling: (root, key, steps = 0) => near(root, key, countBelow, checkInteger('steps', steps, 0)),
    lower: (root, key) => near(root, key, countBelow, -1),
    higher: (root, key) => near(root, key, countThrough, 0),
    at,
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
