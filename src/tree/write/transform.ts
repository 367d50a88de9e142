/** Passes over a whole tree, in key order. Each gives back the very subtrees that it did not change. */
import { withParts } from '../join/join';
import { assembleNode, type Node, type Tree } from '../node';
import type { Rules } from '../rules';
import { type Run, RunBuilder, weightAt, withValues } from '../run';

/** Keeps the entries that pass `keep`, and without a look those of a subtree that passes `keepAll`. */
export function filterTree(
  rules: Rules,
  tree: Tree,
  keep: (run: Run, index: number) => boolean,
  keepAll?: (node: Node) => boolean,
): Tree {
  if (tree === null || keepAll?.(tree)) return tree;
  const left = filterTree(rules, tree.left, keep, keepAll);
  const kept = new RunBuilder();
  for (let i = 0; i < tree.run.keys.length; i++) if (keep(tree.run, i)) kept.copy(tree.run, i);
  const run = kept.keys.length === tree.run.keys.length ? tree.run : kept.finish(rules.weights, tree.run.rank);
  return withParts(rules, tree, left, run, filterTree(rules, tree.right, keep, keepAll));
}

export function mapTree(tree: Tree, map: (value: unknown, key: unknown, weight: unknown) => unknown): Tree {
  if (tree === null) return null;
  const { run } = tree;
  const left = mapTree(tree.left, map);
  const values = [...run.values];
  let changed = false;
  for (let i = 0; i < values.length; i++) {
    values[i] = map(run.values[i], run.keys[i], weightAt(run, i));
    changed ||= !Object.is(values[i], run.values[i]);
  }
  const right = mapTree(tree.right, map);
  if (!changed && left === tree.left && right === tree.right) return tree;
  return assembleNode(left, right, tree.low, changed ? withValues(run, values) : run, tree.size, tree.least);
}
