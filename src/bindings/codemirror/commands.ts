import { type EditorState, type StateCommand, Transaction } from '@codemirror/state';
import { refuse } from '../../base/arguments';
import { length, verify as verifyText } from '../../collections/text';
import * as map from '../../handle/functions';
import { checkTime } from '../../versions/history/record';
import { stateOf } from '../../versions/history/restore';
import { idAt, isShared, revisionCount, rules } from '../../versions/history/state';
import { goTo } from '../../versions/history/travel';
import { verify } from '../../versions/history/verify';
import { changesBetween } from './changes';
import { moveAnnotation, sessionField, sessionOf, treeAnnotation } from './field';
import { depthOf, nextStep, topOf } from './stack';
import { checkVersion, type Direction, readSelection, type Tree, type UndoTree } from './version';

/** An `EditorView`, or a state and a function that takes its transactions. */
export interface Editor {
  readonly state: EditorState;
  readonly dispatch: (transaction: Transaction) => void;
}

/** The transaction of an undo or a redo, or `null` if there is nothing to take. */
export function planMove(state: EditorState, direction: Direction, takesSelections: boolean): Transaction | null {
  const session = state.field(sessionField, false);
  if (!session) return null;
  const { selections } = topOf(session[direction]);
  const next = nextStep(session.tree, session[direction]);
  const selection = selections[0] ?? next?.selection.map(next.changes.invertedDesc, 1) ?? state.selection;
  if (takesSelections && selections.length > 0) {
    return state.update({
      selection: selections[selections.length - 1],
      annotations: moveAnnotation.of({ direction, step: null, selection }),
      userEvent: `select.${direction}`,
      scrollIntoView: true,
      filter: false,
    });
  }
  if (next === null || state.readOnly) return null;
  return state.update({
    changes: next.changes,
    selection: next.selection,
    effects: next.effects,
    annotations: moveAnnotation.of({ direction, step: next, selection }),
    userEvent: direction,
    scrollIntoView: true,
    filter: false,
  });
}

function move({ state, dispatch }: Editor, direction: Direction, takesSelections: boolean): boolean {
  const transaction = planMove(state, direction, takesSelections);
  if (transaction) dispatch(transaction);
  return transaction !== null;
}

/** Takes back one step, and says whether there was one. O(log n + what it changes). */
export const undo: StateCommand = (editor) => move(editor, 'undo', false);

/** Makes again the step that was last undone, and says whether there was one. O(log n + what it changes). */
export const redo: StateCommand = (editor) => move(editor, 'redo', false);

/** Takes back the last move of the cursor, or else one step. O(log n + what it changes). */
export const undoSelection: StateCommand = (editor) => move(editor, 'undo', true);

/** Makes again the move of the cursor or the step that was last undone. O(log n + what it changes). */
export const redoSelection: StateCommand = (editor) => move(editor, 'redo', true);

function depth(state: EditorState, direction: Direction): number {
  const session = state.field(sessionField, false);
  return session ? depthOf(session.tree, direction, session[direction]) : 0;
}

/** How many steps can be undone. O(steps), and then remembered while typing goes on. */
export const undoDepth = (state: EditorState): number => depth(state, 'undo');

/** How many steps can be redone. O(steps). */
export const redoDepth = (state: EditorState): number => depth(state, 'redo');

/** The editor's history. It stays the same object until the document changes. O(1). */
export function getUndoTree(state: EditorState): UndoTree {
  return sessionOf(state).tree;
}

/**
 * Gives the editor a tree, such as a saved one, and the text of its present. An editor that was never edited takes the
 * tree's selection, and any other keeps its own in its place. O(what differs), and O(n) to verify the first.
 */
export function setUndoTree({ state, dispatch }: Editor, tree: UndoTree): void {
  const current = sessionOf(state).tree;
  if (tree === current) return;
  const next = stateOf(tree) as Tree;
  const { text, after } = checkVersion(next.present);
  if (isShared(next)) refuse('tree', 'a history that applyRemote was never given', tree);
  const isFirst = revisionCount(current) === 1 && current.at === 0;
  if (isFirst) {
    verify(next);
    verifyText(text);
  }
  const place = isFirst && state.selection.eq(readSelection(current.present.after, state.doc.length));
  const transaction = state.update({
    changes: changesBetween(current.present.text, text),
    ...(place && { selection: readSelection(after, length(text)), scrollIntoView: true }),
    annotations: [treeAnnotation.of(next), Transaction.addToHistory.of(false), Transaction.remote.of(true)],
    filter: false,
  });
  // Reading the state finds a damaged step before the editor has taken it.
  sessionOf(transaction.state);
  dispatch(transaction);
}

/**
 * Shows the document exactly as it was in a version, on any branch, and says whether that was a move. The ids are those
 * of `revisions(getUndoTree(state))`. O(log n + what differs), however many steps lie between on one branch.
 */
export function goToVersion({ state, dispatch }: Editor, id: number): boolean {
  const current = sessionOf(state).tree;
  const next = goTo(current, id) as Tree;
  if (next === current || state.readOnly) return false;
  const { text, after } = checkVersion(next.present);
  const transaction = state.update({
    changes: changesBetween(current.present.text, text),
    selection: readSelection(after, length(text)),
    annotations: treeAnnotation.of(next),
    userEvent: id < current.at ? 'undo.jump' : 'redo.jump',
    scrollIntoView: true,
    filter: false,
  });
  dispatch(transaction);
  return true;
}

/** Goes to the last version made at or before a time, or else to the oldest. It costs what `goToVersion` does. */
export function goToTime(editor: Editor, time: number | Date): boolean {
  const { tree } = sessionOf(editor.state);
  const maxWeight = checkTime(time instanceof Date ? time.getTime() : time);
  return goToVersion(editor, map.keys(rules, tree.steps, { reverse: true, maxWeight }).next().value ?? idAt(tree, 0));
}
