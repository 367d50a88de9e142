/** CodeMirror shows the model's text and reports edits. It keeps no history of its own. */
import { defaultKeymap } from '@codemirror/commands';
import type { ChangeSpec, Transaction } from '@codemirror/state';
import { EditorView, keymap, lineNumbers } from '@codemirror/view';
import type { Store } from 'evertreap/store';
import { diff, read, type Text, type TextSplice } from 'evertreap/text';
import { type Edit, edit, type Model, redo, select, undo } from './model';

function kindOf(transaction: Transaction): Edit['kind'] {
  if (transaction.isUserEvent('input.type')) return 'typing';
  return transaction.isUserEvent('delete') && transaction.startState.selection.main.empty ? 'deleting' : 'other';
}

// CodeMirror counts every change in the old text. A splice counts in the text that the earlier splices left.

function withTransaction(model: Model, transaction: Transaction): Model {
  const { anchor, head } = transaction.newSelection.main;
  if (!transaction.docChanged) return select(model, { anchor, head });
  const splices: TextSplice[] = [];
  transaction.changes.iterChanges((from, to, at, _end, inserted) => {
    splices.push({ at, deleted: to - from, inserted: inserted.toString() });
  });
  return edit(model, { splices, selection: { anchor, head }, kind: kindOf(transaction), time: Date.now() });
}

function changesBetween(before: Text, after: Text): ChangeSpec {
  let shift = 0;
  return Array.from(diff(before, after), ({ at, deleted, inserted }) => {
    const from = at - shift;
    shift += inserted.length - deleted;
    return { from, to: from + deleted, insert: inserted };
  });
}

export function mountView(parent: Element, store: Store<Model>): EditorView {
  /** The model that the view shows. */
  let shown = store.get();
  const command = (change: (model: Model) => Model) => (): boolean => {
    store.update(change);
    return true;
  };
  const menuCommands: Record<string, () => boolean> = { historyUndo: command(undo), historyRedo: command(redo) };

  const view = new EditorView({
    parent,
    doc: read(shown.steps.present.text),
    selection: shown.selection,
    scrollTo: EditorView.scrollIntoView(shown.selection.head, { y: 'center' }),
    extensions: [
      lineNumbers(),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ 'aria-label': 'Document' }),
      EditorView.domEventHandlers({ beforeinput: ({ inputType }) => menuCommands[inputType]?.() }),
      keymap.of([
        { key: 'Mod-z', run: command(undo) },
        { key: 'Mod-Shift-z', run: command(redo) },
        { key: 'Mod-y', run: command(redo) },
        ...defaultKeymap,
      ]),
    ],
    dispatchTransactions(transactions) {
      view.update(transactions);
      shown = transactions.reduce(withTransaction, shown);
      store.update(() => shown);
    },
  });

  // Undo, a click in the tree and another tab all arrive here.
  store.subscribe((model) => {
    if (model === shown) return;
    const changes = changesBetween(shown.steps.present.text, model.steps.present.text);
    shown = model;
    view.update([view.state.update({ changes, selection: model.selection, scrollIntoView: true })]);
  });
  return view;
}
