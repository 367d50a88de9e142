import { checkFunction } from '../base/arguments';
import { Sequence } from '../base/sequence';
import type { Range, Resolver, Treap } from '../base/types';
import { heightOf, type Tree } from '../tree/node';
import { checkKey, compare } from '../tree/order';
import { Diff, sameTrees, sameValueAndWeight } from '../tree/read/diff';
import { spanOf } from '../tree/read/range';
import { type AnyRoot, nextRoot, rootOf, treeOf } from '../tree/root';
import type { Rules } from '../tree/rules';
import { entryAt, weightAt } from '../tree/run';
import { verifyTree } from '../tree/verify';
import { buildTree } from '../tree/write/build';
import { type Combination, combine } from '../tree/write/combine';
import { mergeTrees, sliceTree } from '../tree/write/cut';
import { filterTree, mapTree } from '../tree/write/transform';
import type { TreeMethods } from './types';

function rewrite(root: AnyRoot, change: (tree: Tree) => Tree): AnyRoot {
  const tree = treeOf(root);
  return nextRoot(root, tree, change(tree));
}

/** Gives back `a` or `b` itself when the result is that tree. */
function rewritePair(a: AnyRoot, b: AnyRoot, change: (a: Tree, b: Tree) => Tree): AnyRoot {
  const treeA = treeOf(a);
  const treeB = treeOf(b);
  const result = change(treeA, treeB);
  return result === treeA ? a : nextRoot(b, treeB, result);
}

export function treeMethods(rules: Rules): TreeMethods<unknown, unknown, unknown> {
  const slice = (root: AnyRoot, range?: Range): AnyRoot =>
    rewrite(root, (tree) => {
      const { from, to } = spanOf(rules.keys, tree, range);
      return sliceTree(rules, tree, from, to);
    });
  const combined = (a: AnyRoot, b: AnyRoot, combination: Combination): AnyRoot =>
    rewritePair(a, b, (treeA, treeB) => combine(rules, treeA, treeB, combination));
  const resolver = (resolve: Resolver | undefined, winner: 'a' | 'b'): Combination['inBoth'] =>
    resolve === undefined ? winner : checkFunction('resolve', resolve);

  return {
    from: (entries) => rootOf(buildTree(rules, entries)),
    slice,
    split(root, key) {
      checkKey(rules.keys, key);
      return [slice(root, { lt: key }), slice(root, { gt: key })];
    },
    merge: (left, right) => rewritePair(left, right, (a, b) => mergeTrees(rules, a, b)),

    union: (a, b, resolve) => combined(a, b, { onlyInA: true, onlyInB: true, inBoth: resolver(resolve, 'b') }),
    intersection: (a, b, resolve) => combined(a, b, { onlyInA: false, onlyInB: false, inBoth: resolver(resolve, 'a') }),
    difference: (a, b) => combined(a, b, { onlyInA: true, onlyInB: false, inBoth: 'neither' }),
    filter(root, keep) {
      checkFunction('The callback', keep);
      return rewrite(root, (tree) => filterTree(rules, tree, (run, index) => keep(entryAt(run, index))));
    },
    mapValues: <U>(root: AnyRoot, map: (value: unknown, key: unknown, weight: unknown) => U) =>
      rewrite(root, (tree) => mapTree(tree, checkFunction('The callback', map))) as Treap<unknown, U, unknown>,

    equals(a, b, sameValue = Object.is) {
      checkFunction('sameValue', sameValue);
      return sameTrees(
        rules.keys,
        treeOf(a),
        treeOf(b),
        (runA, i, runB, j) =>
          sameValue(runA.values[i], runB.values[j]) &&
          compare(rules.weights, weightAt(runA, i), weightAt(runB, j)) === 0,
      );
    },
    diff(before, after) {
      const treeBefore = treeOf(before);
      const treeAfter = treeOf(after);
      return new Sequence(() => new Diff(rules.keys, treeBefore, treeAfter, sameValueAndWeight));
    },

    height: (root) => heightOf(treeOf(root)),
    verify: (root) => verifyTree(rules, treeOf(root)),
  };
}
