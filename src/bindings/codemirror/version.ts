/**
 * An undo tree is a history with a version for every state that the document has been in. Usually undo is a move to the
 * parent and redo one to a child, and the versions say no more than that. Once a collaborator's change has come between,
 * the states that undo leads to have never existed, so such a version also holds the rebased steps that lead on from it.
 * This is a stored format: see docs/formats.md.
 */
import { EditorSelection } from '@codemirror/state';
import { checkFormat } from '../../base/formats';
import type { Text } from '../../collections/text';
import * as map from '../../handle/functions';
import { type History, type HistoryState, rules, stepOf } from '../../versions/history/state';

/** One state of the document. Its lines end in `\n`, so its offsets are CodeMirror's. */
export interface DocumentVersion {
  /** The version of the layout. */
  readonly codemirror: number;
  readonly text: Text;
  /** The selection before the change that made it: an anchor and a head for each range, the main range first. */
  readonly before: readonly number[];
  /** The selection after that change, in the same form. */
  readonly after: readonly number[];
  /** What made it, unless that was an edit: a change with `addToHistory: false`, or an undo or a redo past one. */
  readonly cause?: 'external' | 'undo' | 'redo';
}

/** The history of an editor. It is plain data, which the functions of `evertreap/history` read. */
export type UndoTree = History<DocumentVersion>;

export type Direction = 'undo' | 'redo';

/** A `Step` of steps.ts, with its changes in CodeMirror's JSON. */
export interface StoredStep {
  readonly changes: unknown;
  readonly mapping: unknown;
  readonly selection: readonly number[];
  readonly target: number;
}

export interface Rebased extends Readonly<Record<Direction, StoredStep | null>> {
  /** The version that it was made for. A merge of two trees may copy it to another. */
  readonly id: number;
}

export interface StoredVersion extends DocumentVersion {
  readonly rebased?: Rebased;
}

export type Tree = HistoryState<StoredVersion>;

export const checkVersion = (version: unknown): StoredVersion =>
  checkFormat(version as StoredVersion, 'codemirror', 'the getUndoTree() of an editor');

export const hasVersion = (tree: Tree, id: number): boolean => map.has(rules, tree.steps, id);

export const versionOf = (tree: Tree, id: number): StoredVersion => checkVersion(stepOf(tree, id).state);

export function storeSelection({ ranges, main }: EditorSelection): number[] {
  const offsets = [main.anchor, main.head];
  for (const range of ranges) if (range !== main) offsets.push(range.anchor, range.head);
  return offsets;
}

/** After a merge, the offsets may be those of a longer text. */
export function readSelection(offsets: readonly number[] | undefined, length: number): EditorSelection {
  const offsetAt = (index: number): number => Math.max(0, Math.min(Math.trunc(Number(offsets?.[index])) || 0, length));
  const count = Math.max(1, (offsets?.length ?? 0) >> 1);
  return EditorSelection.create(
    Array.from({ length: count }, (_, i) => EditorSelection.range(offsetAt(2 * i), offsetAt(2 * i + 1))),
  );
}
