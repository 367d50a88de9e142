import { checkFunction } from '../base/arguments';
import { Sequence } from '../base/sequence';
import type { Change, Entry, EntryInput, Range, Resolver, Treap } from '../base/types';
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

function rewrite<R extends AnyRoot>(root: R, change: (tree: Tree) => Tree): R {
  const tree = treeOf(root);
  return nextRoot(root, tree, change(tree)) as R;
}

/** Gives back `a` or `b` itself when the result is that tree. */
function rewritePair<R extends AnyRoot>(a: R, b: R, change: (a: Tree, b: Tree) => Tree): R {
  const treeA = treeOf(a);
  const treeB = treeOf(b);
  const result = change(treeA, treeB);
  return result === treeA ? a : (nextRoot(b, treeB, result) as R);
}

const combined = <R extends AnyRoot>(rules: Rules, a: R, b: R, combination: Combination): R =>
  rewritePair(a, b, (treeA, treeB) => combine(rules, treeA, treeB, combination));

const resolver = <K, V, W>(resolve: Resolver<K, V, W> | undefined, winner: 'a' | 'b'): Combination['inBoth'] =>
  resolve === undefined ? winner : (checkFunction('resolve', resolve) as Resolver);

export const from = <K, V, W>(rules: Rules, entries: Iterable<EntryInput<K, V, W>>): Treap<K, V, W> =>
  rootOf(buildTree(rules, entries)) as Treap<K, V, W>;

export const slice = <K, V, W>(rules: Rules, root: Treap<K, V, W>, range?: Range<K>): Treap<K, V, W> =>
  rewrite(root, (tree) => {
    const span = spanOf(rules.keys, tree, range);
    return sliceTree(rules, tree, span.from, span.to);
  });

export function split<K, V, W>(rules: Rules, root: Treap<K, V, W>, key: K): [Treap<K, V, W>, Treap<K, V, W>] {
  checkKey(rules.keys, key);
  return [slice(rules, root, { lt: key }), slice(rules, root, { gt: key })];
}

export const merge = <K, V, W>(rules: Rules, left: Treap<K, V, W>, right: Treap<K, V, W>): Treap<K, V, W> =>
  rewritePair(left, right, (a, b) => mergeTrees(rules, a, b));

export const union = <K, V, W>(
  rules: Rules,
  a: Treap<K, V, W>,
  b: Treap<K, V, W>,
  resolve?: Resolver<K, V, W>,
): Treap<K, V, W> => combined(rules, a, b, { onlyInA: true, onlyInB: true, inBoth: resolver(resolve, 'b') });

export const intersection = <K, V, W>(
  rules: Rules,
  a: Treap<K, V, W>,
  b: Treap<K, V, W>,
  resolve?: Resolver<K, V, W>,
): Treap<K, V, W> => combined(rules, a, b, { onlyInA: false, onlyInB: false, inBoth: resolver(resolve, 'a') });

export const difference = <K, V, W>(rules: Rules, a: Treap<K, V, W>, b: Treap<K, V, W>): Treap<K, V, W> =>
  combined(rules, a, b, { onlyInA: true, onlyInB: false, inBoth: 'neither' });

export function filter<K, V, W>(
  rules: Rules,
  root: Treap<K, V, W>,
  keep: (entry: Entry<K, V, W>) => boolean,
): Treap<K, V, W> {
  checkFunction('The callback', keep);
  return rewrite(root, (tree) => filterTree(rules, tree, (run, index) => keep(entryAt(run, index) as Entry<K, V, W>)));
}

export const mapValues = <K, V, W, U>(
  _: Rules,
  root: Treap<K, V, W>,
  map: (value: V, key: K, weight: W) => U,
): Treap<K, U, W> =>
  rewrite<AnyRoot>(root, (tree) =>
    mapTree(tree, checkFunction('The callback', map) as Parameters<typeof mapTree>[1]),
  ) as Treap<K, U, W>;

export function equals<K, V, W>(
  rules: Rules,
  a: Treap<K, V, W>,
  b: Treap<K, V, W>,
  sameValue: (a: V, b: V) => boolean = Object.is,
): boolean {
  checkFunction('sameValue', sameValue);
  return sameTrees(
    rules.keys,
    treeOf(a),
    treeOf(b),
    (runA, i, runB, j) =>
      sameValue(runA.values[i] as V, runB.values[j] as V) &&
      compare(rules.weights, weightAt(runA, i), weightAt(runB, j)) === 0,
  );
}

export function diff<K, V, W>(
  rules: Rules,
  before: Treap<K, V, W>,
  after: Treap<K, V, W>,
): IterableIterator<Change<K, V, W>> {
  const treeBefore = treeOf(before);
  const treeAfter = treeOf(after);
  const changes = new Sequence(() => new Diff(rules.keys, treeBefore, treeAfter, sameValueAndWeight));
  return changes as IterableIterator<Change<K, V, W>>;
}

export const height = (_: Rules, root: AnyRoot): number => heightOf(treeOf(root));

export const verify = (rules: Rules, root: AnyRoot): void => verifyTree(rules, treeOf(root));
