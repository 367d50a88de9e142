/** A Handle's methods on whole trees. Those that no layer calls are written here, and the others in `trees.ts`. */
import { checkFunction } from '../base/arguments';
import type { Entry, Resolver } from '../base/types';
import { heightOf, type Tree } from '../tree/node';
import { checkKey, compare } from '../tree/order';
import { sameTrees } from '../tree/read/diff';
import { type AnyRoot, nextRoot, treeOf } from '../tree/root';
import type { Rules } from '../tree/rules';
import { entryAt, weightAt } from '../tree/run';
import { type Combination, combine } from '../tree/write/combine';
import { mergeTrees } from '../tree/write/cut';
import { filterTree } from '../tree/write/transform';
import { applyChanges } from './apply';
import { batch } from './batch';
import type { Table } from './methods';
import { diff, from, mapValues, rewrite, slice, verify } from './trees';
import type { TreeMethods } from './types';

/** Gives back `a` or `b` itself when the result is that tree. */
function rewritePair(
  rules: Rules,
  a: AnyRoot,
  b: AnyRoot,
  change: (rules: Rules, a: Tree, b: Tree, combination: Combination) => Tree,
  combination?: Combination,
): AnyRoot {
  const treeA = treeOf(a);
  const treeB = treeOf(b);
  const result = change(rules, treeA, treeB, combination as Combination);
  return result === treeA ? a : nextRoot(b, treeB, result);
}

const resolver = (resolve: Resolver | undefined, winner: 'a' | 'b'): Combination[2] =>
  resolve === undefined ? winner : checkFunction('resolve', resolve);

export const WHOLE_TREES: Table<TreeMethods<never, never, never> & { batch: unknown; applyChanges: unknown }> = {
  from,
  slice,
  split(rules, root: AnyRoot, key: unknown) {
    checkKey(rules.keys, key);
    return [slice(rules, root, { lt: key }), slice(rules, root, { gt: key })];
  },
  merge: (rules, a: AnyRoot, b: AnyRoot) => rewritePair(rules, a, b, mergeTrees),
  union: (rules, a: AnyRoot, b: AnyRoot, resolve?: Resolver) =>
    rewritePair(rules, a, b, combine, [true, true, resolver(resolve, 'b')]),
  intersection: (rules, a: AnyRoot, b: AnyRoot, resolve?: Resolver) =>
    rewritePair(rules, a, b, combine, [false, false, resolver(resolve, 'a')]),
  difference: (rules, a: AnyRoot, b: AnyRoot) => rewritePair(rules, a, b, combine, [true, false, 'neither']),
  filter(rules, root: AnyRoot, keep: (entry: Entry) => boolean) {
    checkFunction('The callback', keep);
    return rewrite(root, (tree) => filterTree(rules, tree, (run, index) => keep(entryAt(run, index))));
  },
  mapValues,
  equals(rules, a: AnyRoot, b: AnyRoot, sameValue: (a: unknown, b: unknown) => boolean = Object.is) {
    checkFunction('sameValue', sameValue);
    return sameTrees(
      rules.keys,
      treeOf(a),
      treeOf(b),
      (runA, i, runB, j) =>
        sameValue(runA.values[i], runB.values[j]) && compare(rules.weights, weightAt(runA, i), weightAt(runB, j)) === 0,
    );
  },
  diff,
  height: (_, root: AnyRoot) => heightOf(treeOf(root)),
  verify,
  batch,
  applyChanges,
};
