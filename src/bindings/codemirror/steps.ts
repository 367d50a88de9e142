/** What one undo or redo does, and how that is read from a tree and written to it. */
import { ChangeDesc, ChangeSet, type EditorSelection, StateEffect } from '@codemirror/state';
import { length } from '../../collections/text';
import * as map from '../../handle/functions';
import { forksFrom, rules, stepOf } from '../../versions/history/state';
import { changesBetween } from './changes';
import {
  type Direction,
  hasVersion,
  type Rebased,
  readSelection,
  type StoredStep,
  storeSelection,
  type Tree,
  versionOf,
} from './version';

export interface Step {
  readonly changes: ChangeSet;
  readonly effects: readonly StateEffect<unknown>[];
  readonly selection: EditorSelection;
  /** The version that it leads to. The steps after it are those of that version. */
  readonly target: number;
  /** The external changes that it leaves in place, from the text of `target` to the one that it really leads to. */
  readonly mapping: ChangeDesc | null;
}

/** The step that does the same after an external change. */
export function rebase(step: Step, external: ChangeDesc): Step {
  const beyond = external.mapDesc(step.changes, true);
  return {
    changes: step.changes.map(external),
    effects: StateEffect.mapEffects(step.effects, external),
    selection: step.selection.map(beyond),
    target: step.target,
    mapping: step.mapping?.composeDesc(beyond) ?? beyond,
  };
}

/** Effects are objects of the running program, so they are not stored. */
export function storeStep(step: Step | null): StoredStep | null {
  if (step === null) return null;
  const { changes, mapping, selection, target } = step;
  const sections = mapping && [...mapping.toJSON()];
  return { changes: changes.toJSON(), mapping: sections, selection: storeSelection(selection), target };
}

function rebasedOf(tree: Tree, id: number): Rebased | undefined {
  const { rebased } = versionOf(tree, id);
  return rebased?.id === id ? rebased : undefined;
}

/** The child that an edit made: the one last visited, or else the newest. */
function editedChild(tree: Tree, id: number): number | undefined {
  const isEdit = (child: number): boolean => stepOf(tree, child).parent === id && !rebasedOf(tree, child);
  const next = map.keys(rules, tree.line, { gt: id }).next().value;
  if (next !== undefined && isEdit(next)) return next;
  for (const [, child] of map.keys(rules, tree.forks, { ...forksFrom(id), reverse: true }))
    if (isEdit(child)) return child;
  return undefined;
}

/** Where a step from a version leads, and the step itself if the two texts do not tell it. */
export function findStep(tree: Tree, direction: Direction, id: number): { target: number; stored?: StoredStep } | null {
  const child = direction === 'redo' ? editedChild(tree, id) : undefined;
  if (child !== undefined) return { target: child };
  const rebased = rebasedOf(tree, id);
  const stored = rebased?.[direction];
  if (stored) return stored.target < id && hasVersion(tree, stored.target) ? { target: stored.target, stored } : null;
  const { parent } = stepOf(tree, id);
  return direction === 'undo' && !rebased && parent !== null && hasVersion(tree, parent) ? { target: parent } : null;
}

/** `null` unless it fits the texts on both sides, which a merge of two trees may have changed. */
function parseStep(stored: StoredStep, fromLength: number, targetLength: number): Step | null {
  try {
    const changes = ChangeSet.fromJSON(stored.changes);
    const mapping = stored.mapping ? ChangeDesc.fromJSON(stored.mapping) : null;
    const fits = (mapping?.newLength ?? targetLength) === changes.newLength && changes.length === fromLength;
    if (!fits || (mapping && mapping.length !== targetLength)) return null;
    const selection = readSelection(stored.selection, changes.newLength);
    return { changes, effects: [], selection, target: stored.target, mapping };
  } catch {
    return null;
  }
}

/** The step from a version, or `null` if there is none. */
export function readStep(tree: Tree, direction: Direction, id: number): Step | null {
  const found = findStep(tree, direction, id);
  if (found === null) return null;
  const { target, stored } = found;
  const [from, to] = [versionOf(tree, id), versionOf(tree, target)];
  const parsed = stored && parseStep(stored, length(from.text), length(to.text));
  if (parsed?.mapping) return parsed;
  // A step that no longer fits becomes a return to the parent.
  const end = stored && !parsed ? stepOf(tree, id).parent : target;
  if (end === null || !hasVersion(tree, end) || (stored && !parsed && direction === 'redo')) return null;
  const changes = changesBetween(from.text, versionOf(tree, end).text);
  const offsets = stored?.selection ?? (direction === 'undo' ? from.before : to.after);
  return { changes, effects: [], selection: readSelection(offsets, changes.newLength), target: end, mapping: null };
}
