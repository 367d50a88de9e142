import { fitsInPlace, glue, withChild, withRun } from '../join/join';
import { assembleNode, type Node, type Tree } from '../node';
import { checkKey, isSame, precedes } from '../order';
import { searchKeys } from '../read/search';
import { refuseLostNulls } from '../root';
import type { Rules } from '../rules';
import { EMPTY_RUN } from '../run';
import type { RunEdit } from '../run-edits';

/** One edit, on its way down to a run and back up. */
interface Descent {
  readonly rules: Rules;
  readonly key: unknown;
  readonly edit: RunEdit;
  /** Once set, the ancestors change in size alone, by `growth`. Copying them unchecked saves about 7% of an edit. */
  inPlace: boolean;
  growth: number;
}

/** Edits the run in which `key` is or belongs, and copies the path to it. */
export function editTree(rules: Rules, tree: Tree, key: unknown, edit: RunEdit): Tree {
  checkKey(rules.keys, key);
  if (tree === null) return glue(rules, null, edit(EMPTY_RUN, ~0), null);
  return descend({ rules, key, edit, inPlace: false, growth: 0 }, tree, false) as Tree;
}

/** Gives `undefined` when the key precedes the whole subtree and so belongs to an ancestor's run. */
function descend(descent: Descent, node: Node, ancestorPrecedes: boolean): Tree | undefined {
  if (node === undefined) refuseLostNulls();
  const { rules } = descent;
  const { left, right, low, run, size, least } = node;
  if (precedes(rules.keys, descent.key, low)) {
    const edited = left === null ? undefined : descend(descent, left, ancestorPrecedes);
    if (descent.inPlace === true) return assembleNode(edited as Node, right, low, run, size + descent.growth, least);
    if (edited !== undefined)
      return replace(descent, node, withChild(rules, node, edited, right, left as Node, edited));
    if (ancestorPrecedes === true) return undefined;
  } else if (right !== null) {
    const edited = descend(descent, right, true);
    if (descent.inPlace === true) return assembleNode(left, edited as Node, low, run, size + descent.growth, least);
    if (edited !== undefined) return replace(descent, node, withChild(rules, node, left, edited, right, edited));
  }
  return editRun(descent, node);
}

function editRun(descent: Descent, node: Node): Tree {
  const { rules, key, edit } = descent;
  const { run } = node;
  return replace(descent, node, withRun(rules, node, edit(run, searchKeys(rules.keys, run.keys, key))));
}

/** Gives `after`, having noted what its taking the place of `before` means for the ancestors. */
function replace(descent: Descent, before: Node, after: Tree): Tree {
  if (after === null || after === before) return after;
  descent.growth = after.size - before.size;
  descent.inPlace = fitsInPlace(descent.rules, before, after) && isSame(after.least, before.least);
  return after;
}
