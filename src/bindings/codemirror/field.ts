import { isolateHistory } from '@codemirror/commands';
import { Annotation, type EditorState, StateField, Transaction } from '@codemirror/state';
import { TreapError } from '../../base/errors';
import { from } from '../../collections/text';
import { createHistory } from '../../versions/history/record';
import {
  invert,
  type Move,
  openSession,
  recordEdit,
  recordExternal,
  recordMove,
  recordSelection,
  type Session,
} from './record';
import { type StoredVersion, storeSelection, type Tree } from './version';

/** Marks the transaction of an undo or a redo. */
export const moveAnnotation = /* @__PURE__ */ Annotation.define<Move>();

/** Marks a transaction that puts in another tree, and brings the document to its present. */
export const treeAnnotation = /* @__PURE__ */ Annotation.define<Tree>();

function create({ doc, selection }: EditorState): Session {
  const offsets = storeSelection(selection);
  const first = { codemirror: 1, text: from(doc.toString()), before: offsets, after: offsets };
  return openSession(createHistory<StoredVersion>(first, { branches: true }) as Tree);
}

const endGroup = (session: Session): Session => (session.last === null ? session : { ...session, last: null });

function update(session: Session, tr: Transaction): Session {
  const tree = tr.annotation(treeAnnotation);
  if (tree) return openSession(tree);
  const move = tr.annotation(moveAnnotation);
  if (move) return recordMove(session, tr, move);

  const isolate = tr.annotation(isolateHistory);
  if (isolate === 'before' || isolate === 'full') session = endGroup(session);
  if (tr.annotation(Transaction.addToHistory) === false) return tr.docChanged ? recordExternal(session, tr) : session;
  const step = invert(tr, session.tree.at);
  if (step) session = recordEdit(session, tr, step);
  else if (tr.selection) session = recordSelection(session, tr);
  return isolate === 'after' || isolate === 'full' ? endGroup(session) : session;
}

export const sessionField = /* @__PURE__ */ StateField.define<Session>({ create, update });

/** The tree that `EditorState.create` began with. Every later state of that document has the same one. */
export const initialTreeField = /* @__PURE__ */ StateField.define<Tree>({
  create: (state) => state.field(sessionField).tree,
  update: (tree) => tree,
});

export function sessionOf(state: EditorState): Session {
  const session = state?.field?.(sessionField, false);
  if (session) return session;
  throw new TreapError('INVALID_ARGUMENT', 'This is not the state of an editor that has the undoTree() extension.');
}
