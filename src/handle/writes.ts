import { refuse } from '../base/arguments';
import type { Entry } from '../base/types';
import { entriesByWeight } from '../tree/by-weight';
import { deleteSlice } from '../tree/cut';
import { editTree } from '../tree/edit';
import { popLightest } from '../tree/heap';
import { sizeOf } from '../tree/node';
import { checkWeight, precedes } from '../tree/order';
import { type AnyRoot, nextRoot, rootOf, treeOf } from '../tree/root';
import type { Rules } from '../tree/rules';
import { weightAt } from '../tree/run';
import type { RunEdit } from '../tree/run-edits';
import { spanOf } from '../tree/search';
import { filterTree } from '../tree/transform';
import { editMethods } from './edits';
import type { WriteMethods } from './types';

export function writeMethods(rules: Rules): WriteMethods<unknown, unknown, unknown> {
  return {
    ...editMethods(rules, (root: AnyRoot, key: unknown, edit: RunEdit) => {
      const tree = treeOf(root);
      return nextRoot(root, tree, editTree(rules, tree, key, edit));
    }),

    deleteRange(root, range) {
      // A forgotten argument must not empty the tree.
      if (range === undefined) refuse('A range', 'given', range);
      const tree = treeOf(root);
      const { from, to } = spanOf(rules.keys, tree, range);
      return nextRoot(root, tree, deleteSlice(rules, tree, from, to));
    },

    pop(root) {
      const tree = treeOf(root);
      const popped: [Entry | undefined, AnyRoot] = [undefined, null];
      if (tree !== null) popped[1] = rootOf(popLightest(rules, tree, popped));
      return popped;
    },

    popUpTo(root, limit) {
      if (limit === undefined) refuse('weight', 'given', limit);
      checkWeight(rules.weights, limit);
      const tree = treeOf(root);
      const stays = (weight: unknown): boolean => precedes(rules.weights, limit, weight);
      const popped: Entry[] = [];
      for (const entry of entriesByWeight(rules.weights, tree, { from: 0, to: sizeOf(tree) })) {
        if (stays(entry.weight)) break;
        popped.push(entry);
      }
      const rest = filterTree(
        rules,
        tree,
        (run, index) => stays(weightAt(run, index)),
        (node) => stays(node.least),
      );
      return [popped, nextRoot(root, tree, rest)];
    },
  };
}
