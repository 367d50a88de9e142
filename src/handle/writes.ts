import { checkFunction, refuse } from '../base/arguments';
import type { Entry } from '../base/types';
import { sizeOf } from '../tree/node';
import { checkWeight, precedes } from '../tree/order';
import { entriesByWeight } from '../tree/read/by-weight';
import { spanOf } from '../tree/read/range';
import { type AnyRoot, nextRoot, rootOf, topOf, treeOf } from '../tree/root';
import type { Rules } from '../tree/rules';
import { entryAt, weightAt } from '../tree/run';
import { insertEntry, type RunEdit, removeEntry, replaceEntry } from '../tree/run-edits';
import { deleteSlice } from '../tree/write/cut';
import { editTree } from '../tree/write/edit';
import { popLightest } from '../tree/write/pop';
import { filterTree } from '../tree/write/transform';
import type { WriteMethods } from './types';

export function writeMethods(rules: Rules): WriteMethods<unknown, unknown, unknown> {
  const { weights } = rules;

  function edit(root: AnyRoot, key: unknown, change: RunEdit): AnyRoot {
    const tree = topOf(root);
    return nextRoot(root, tree, editTree(rules, tree, key, change));
  }

  function put(key: unknown, value: unknown, weight: unknown, replaces: boolean | ((old: Entry) => boolean)): RunEdit {
    checkWeight(weights, weight);
    return (run, index) => {
      if (index < 0) return insertEntry(weights, run, ~index, key, value, weight ?? null);
      const wanted = typeof replaces === 'boolean' ? replaces : replaces(entryAt(run, index));
      return wanted ? replaceEntry(weights, run, index, value, weight) : run;
    };
  }
  const remove: RunEdit = (run, index) => (index < 0 ? run : removeEntry(weights, run, index));

  return {
    insert: (root, key, value, weight) => edit(root, key, put(key, value, weight, false)),
    upsert: (root, key, value, weight) => edit(root, key, put(key, value, weight, true)),
    upsertIf: (root, key, value, weight, test) =>
      edit(root, key, put(key, value, weight, checkFunction('The condition', test))),
    update(root, key, change) {
      checkFunction('The callback', change);
      return edit(root, key, (run, index) =>
        index < 0 ? run : replaceEntry(weights, run, index, change(run.values[index]), undefined),
      );
    },
    setWeight(root, key, weight) {
      checkWeight(weights, weight);
      return edit(root, key, (run, index) =>
        index < 0 ? run : replaceEntry(weights, run, index, run.values[index], weight),
      );
    },
    delete: (root, key) => edit(root, key, remove),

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
