import { checkFunction } from '../base/arguments';
import { Sequence } from '../base/sequence';
import type { Change, EntryInput, Range, Treap } from '../base/types';
import type { Tree } from '../tree/node';
import { Diff, sameValueAndWeight } from '../tree/read/diff';
import { spanOf } from '../tree/read/range';
import { type AnyRoot, nextRoot, rootOf, treeOf } from '../tree/root';
import type { Rules } from '../tree/rules';
import { verifyTree } from '../tree/verify';
import { buildTree } from '../tree/write/build';
import { sliceTree } from '../tree/write/cut';
import { mapTree } from '../tree/write/transform';

export function rewrite<R extends AnyRoot>(root: R, change: (tree: Tree) => Tree): R {
  const tree = treeOf(root);
  return nextRoot(root, tree, change(tree)) as R;
}

export const from = <K, V, W>(rules: Rules, entries: Iterable<EntryInput<K, V, W>>): Treap<K, V, W> =>
  rootOf(buildTree(rules, entries)) as Treap<K, V, W>;

export const slice = <K, V, W>(rules: Rules, root: Treap<K, V, W>, range?: Range<K>): Treap<K, V, W> =>
  rewrite(root, (tree) => {
    const span = spanOf(rules.keys, tree, range);
    return sliceTree(rules, tree, span.from, span.to);
  });

export const mapValues = <K, V, W, U>(
  _: Rules,
  root: Treap<K, V, W>,
  map: (value: V, key: K, weight: W) => U,
): Treap<K, U, W> =>
  rewrite<AnyRoot>(root, (tree) =>
    mapTree(tree, checkFunction('The callback', map) as Parameters<typeof mapTree>[1]),
  ) as Treap<K, U, W>;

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

export const verify = (rules: Rules, root: AnyRoot): void => verifyTree(rules, treeOf(root));
