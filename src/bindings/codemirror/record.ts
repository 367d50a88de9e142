/** What a transaction does to the tree and to the two stacks. The rules of grouping are those of CodeMirror's history. */
import { invertedEffects } from '@codemirror/commands';
import { type ChangeDesc, type EditorSelection, StateEffect, Transaction } from '@codemirror/state';
import { commit, setLimit } from '../../versions/history/record';
import { stepOf } from '../../versions/history/state';
import { goTo } from '../../versions/history/travel';
import { applyChanges } from './changes';
import { settingsFacet } from './options';
import {
  EMPTY_STACK,
  levelOf,
  nextStep,
  pop,
  push,
  pushSelection,
  readStack,
  rebaseStack,
  type Stack,
  topOf,
  withTop,
} from './stack';
import { type Step, storeStep } from './steps';
import { type Direction, type StoredVersion, storeSelection, type Tree } from './version';

type Stacks = Readonly<Record<Direction, Stack>>;

/** What one editor knows. Only `tree` is saved, and its present always has the editor's text. */
export interface Session extends Stacks {
  readonly tree: Tree;
  /** The last edit or move of the cursor, for as long as the next may join it. */
  readonly last: { readonly time: number; readonly userEvent: string | undefined } | null;
}

export function openSession(tree: Tree): Session {
  return { tree, undo: readStack(tree, 'undo', tree.at), redo: readStack(tree, 'redo', tree.at), last: null };
}

const timeOf = (tr: Transaction): number => tr.annotation(Transaction.time) as number;

const eventOf = (tr: Transaction): NonNullable<Session['last']> => ({
  time: timeOf(tr),
  userEvent: tr.annotation(Transaction.userEvent),
});

const isRecent = (tr: Transaction, time: number | null | undefined): boolean =>
  typeof time === 'number' && timeOf(tr) - time < tr.state.facet(settingsFacet).newGroupDelay;

/** The step that takes a transaction back, or `null` if there is nothing to take back. */
export function invert(tr: Transaction, target: number, selection = tr.startState.selection): Step | null {
  const effects = tr.startState.facet(invertedEffects).flatMap((invertEffects) => invertEffects(tr));
  if (!tr.docChanged && effects.length === 0) return null;
  return { changes: tr.changes.invert(tr.startState.doc), effects, selection, target, mapping: null };
}

/** The tree with the state after a transaction as a new version, or if it `joins`, in place of the newest. */
function addVersion(tree: Tree, tr: Transaction, stacks: Stacks, joins: boolean, cause?: StoredVersion['cause']): Tree {
  const open = tree.open?.group;
  const replaces = joins && typeof open === 'number';
  const { step } = topOf(stacks.undo);
  const parent = replaces ? stepOf(tree, tree.at).parent : tree.at;
  const isPlain = cause === undefined && step?.mapping === null && step.target === parent;
  let version: StoredVersion = {
    codemirror: 1,
    text: applyChanges(tree.present.text, tr.changes),
    before: storeSelection(isPlain ? step.selection : tr.startState.selection),
    after: storeSelection(tr.state.selection),
  };
  if (!isPlain) {
    const id = replaces ? tree.at : tree.nextId;
    const rebased = { id, undo: storeStep(step), redo: storeStep(topOf(stacks.redo).step) };
    version = { ...version, ...(cause && { cause }), rebased };
  }
  const group = typeof open === 'number' ? open + Number(!replaces) : 0;
  const committed = commit(tree, version, { group, time: timeOf(tr) });
  return setLimit(committed, tr.state.facet(settingsFacet).limit) as Tree;
}

/** Whether an edit touches what the last step changed. `undo` is that step's inverse. */
function isAdjacent(undo: ChangeDesc, edit: ChangeDesc): boolean {
  let touches = false;
  edit.iterChangedRanges((from, to) => {
    touches ||= undo.touchesRange(from, to) !== false;
  });
  return touches;
}

function joinsStep({ undo, last }: Session, previous: Step, tr: Transaction): boolean {
  const { userEvent } = eventOf(tr);
  if (previous.changes.empty) return false;
  // A composition is one step however slowly it is typed. Its first transaction is `input.type.compose.start`.
  if (userEvent === 'input.type.compose') return true;
  if (userEvent && !tr.isUserEvent('input.type') && !tr.isUserEvent('delete')) return false;
  if (topOf(undo).selections.length > 0 || !isRecent(tr, last?.time)) return false;
  return tr.state.facet(settingsFacet).joinToEvent(tr, isAdjacent(previous.changes, tr.changes));
}

export function recordEdit(session: Session, tr: Transaction, step: Step): Session {
  const previous = nextStep(session.tree, session.undo);
  const joins = previous !== null && joinsStep(session, previous, tr);
  const undo = joins
    ? withTop(session.undo, levelOf(compose(step, previous)))
    : push(session.undo, step, tr.state.facet(settingsFacet).minDepth);
  const tree = addVersion(session.tree, tr, { undo, redo: EMPTY_STACK }, joins);
  return { tree, undo, redo: EMPTY_STACK, last: eventOf(tr) };
}

function compose(first: Step, second: Step): Step {
  const effects = [...StateEffect.mapEffects(first.effects, second.changes), ...second.effects];
  const { selection, target, mapping } = second;
  return { changes: first.changes.compose(second.changes), effects, selection, target, mapping };
}

const haveSameShape = (a: EditorSelection | undefined, b: EditorSelection): boolean =>
  a?.ranges.length === b.ranges.length && a.ranges.every((range, i) => range.empty === b.ranges[i].empty);

/** A run of like moves, as from a held arrow key, is remembered once. */
export function recordSelection(session: Session, tr: Transaction): Session {
  const { undo, last } = session;
  const { selection } = tr.startState;
  const { selections } = topOf(undo);
  const event = eventOf(tr);
  const continues = tr.isUserEvent('select') && event.userEvent === last?.userEvent && isRecent(tr, last?.time);
  if (continues && haveSameShape(selections[selections.length - 1], selection)) return session;
  return { ...session, undo: pushSelection(undo, selection), last: event };
}

/** External changes that follow each other closely share a version. */
export function recordExternal({ tree, undo, redo, last }: Session, tr: Transaction): Session {
  const { desc } = tr.changes;
  const stacks = { undo: rebaseStack(tree, 'undo', undo, desc), redo: rebaseStack(tree, 'redo', redo, desc) };
  const joins = tree.present.cause === 'external' && isRecent(tr, stepOf(tree, tree.at).time);
  return { tree: addVersion(tree, tr, stacks, joins, 'external'), ...stacks, last };
}

/** An undo or a redo: of a step, or if there is none, of a move of the cursor. */
export interface Move {
  readonly direction: Direction;
  readonly step: Step | null;
  /** The selection that the opposite move returns to. */
  readonly selection: EditorSelection;
}

export function recordMove(session: Session, tr: Transaction, { direction, step, selection }: Move): Session {
  const { tree } = session;
  const [source, other] = direction === 'undo' ? [session.undo, session.redo] : [session.redo, session.undo];
  const top = topOf(source);
  const taken = step
    ? pop(tree, direction, source, step)
    : withTop(source, { ...top, selections: top.selections.slice(0, -1) });
  const inverse = invert(tr, tree.at, selection);
  const { minDepth } = tr.state.facet(settingsFacet);
  const given = inverse ? push(other, inverse, minDepth) : pushSelection(other, tr.startState.selection);
  const stacks = direction === 'undo' ? { undo: taken, redo: given } : { undo: given, redo: taken };
  if (step === null) return { tree, ...stacks, last: null };
  const moved = step.mapping ? addVersion(tree, tr, stacks, false, direction) : (goTo(tree, step.target) as Tree);
  return { tree: moved, ...stacks, last: null };
}
