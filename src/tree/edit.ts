import { glue, withChild, withRun } from './join';
import type { Node, Tree } from './node';
import { checkKey, precedes } from './order';
import type { Rules } from './rules';
import { EMPTY_RUN } from './run';
import type { RunEdit } from './run-edits';
import { searchKeys } from './search';

/** Edits the run in which `key` is or belongs, and copies the path to it. */
export function editTree(rules: Rules, tree: Tree, key: unknown, edit: RunEdit): Tree {
  checkKey(rules.keys, key);
  if (tree === null) return glue(rules, null, edit(EMPTY_RUN, ~0, 0), null);
  return descend(rules, tree, key, edit, false) as Tree;
}

/** Gives `undefined` when the key precedes the whole subtree and so belongs to an ancestor's run. */
function descend(rules: Rules, node: Node, key: unknown, edit: RunEdit, ancestorPrecedes: boolean): Tree | undefined {
  const { left, right } = node;
  if (precedes(rules.keys, key, node.low)) {
    const edited = left === null ? undefined : descend(rules, left, key, edit, ancestorPrecedes);
    if (edited !== undefined) return withChild(rules, node, edited, right, left as Node, edited);
    if (ancestorPrecedes) return undefined;
  } else if (right !== null) {
    const edited = descend(rules, right, key, edit, true);
    if (edited !== undefined) return withChild(rules, node, left, edited, right, edited);
  }
  return withRun(rules, node, edit(node.run, searchKeys(rules.keys, node.run.keys, key), 0));
}
