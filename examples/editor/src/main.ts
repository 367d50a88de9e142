import { defaultKeymap } from '@codemirror/commands';
import { EditorState, StateField } from '@codemirror/state';
import { drawSelection, EditorView, keymap, lineNumbers } from '@codemirror/view';
import {
  goToVersion,
  redo,
  redoDepth,
  type UndoTree,
  undo,
  undoDepth,
  undoTree,
  undoTreeStore,
} from 'evertreap/codemirror';
import { autosave, indexedDbBackend, openStorage, type SaveStatus } from 'evertreap/storage';
import { fromOldModel } from './old-model';
import { keepSelection } from './selection';
import { mountTree } from './tree';

const WELCOME = `Nothing you type here is ever lost.

Write something, undo it, and write something else. The first attempt stays in the undo tree as a branch, and a click on any step takes you there.

All of it comes back after a reload, and two tabs can edit it at once.

`;

const byId = <E extends HTMLElement>(id: string): E => document.getElementById(id) as E;
const counted = (count: number, noun: string): string => `${count.toLocaleString()} ${noun}${count === 1 ? '' : 's'}`;

function showProblem(lead: string, error: unknown): void {
  byId('problem').hidden = error === undefined;
  byId('problem').textContent = error === undefined ? '' : `${lead} ${error instanceof Error ? error.message : error}`;
}

function showStatus({ unsaved, error }: SaveStatus): void {
  const state = error !== undefined ? 'Not saved' : unsaved ? 'Saving…' : 'Saved';
  byId('saved').textContent = byId('saved').dataset.state = state;
  showProblem('Your latest changes are not saved.', error);
}

function showState(state: EditorState): void {
  const { doc, selection } = state;
  const line = doc.lineAt(selection.main.head);
  byId('position').textContent = `Line ${line.number}, column ${selection.main.head - line.from + 1}`;
  byId('size').textContent = `${counted(doc.lines, 'line')}, ${counted(doc.length, 'character')}`;
  byId<HTMLButtonElement>('undo').disabled = undoDepth(state) === 0;
  byId<HTMLButtonElement>('redo').disabled = redoDepth(state) === 0;
}

const wasDeleting = StateField.define({
  create: () => false,
  update: (was, tr) => (tr.docChanged ? tr.isUserEvent('delete') : was),
});

const view = new EditorView({
  doc: WELCOME,
  selection: { anchor: WELCOME.length },
  extensions: [
    // Deleting starts a step of its own, so that the tree keeps what was deleted.
    undoTree({
      newGroupDelay: 1000,
      joinToEvent: (tr, isAdjacent) => isAdjacent && tr.isUserEvent('delete') === tr.startState.field(wasDeleting),
    }),
    wasDeleting,
    keymap.of(defaultKeymap),
    lineNumbers(),
    drawSelection(),
    EditorState.allowMultipleSelections.of(true),
    EditorView.lineWrapping,
    EditorView.contentAttributes.of({ 'aria-label': 'Document' }),
    EditorView.updateListener.of(({ state }) => showState(state)),
  ],
});
const store = undoTreeStore(view);

try {
  const storage = await openStorage<UndoTree>(indexedDbBackend('evertreap-editor'));
  // Errors reach the page through the status.
  const { status } = await autosave(storage, store, { version: 1, migrate: fromOldModel, onError: () => {} });
  status.subscribe(showStatus);
  showStatus(status.get());
} catch (error) {
  showStatus({ unsaved: true, error });
  showProblem('The saved document could not be opened. It is left as it is, and nothing new will be saved.', error);
}

function run(command: (target: EditorView) => boolean): void {
  command(view);
  // The cursor shows only in a focused editor, but on a phone the focus would raise the keyboard.
  if (matchMedia('(pointer: fine)').matches) view.focus();
}

const drawTree = mountTree(byId('tree'), (id) => run((target) => goToVersion(target, id)));

function showTree(tree: UndoTree): void {
  byId('count').textContent = counted(drawTree(tree), 'version');
}

byId('undo').addEventListener('click', () => run(undo));
byId('redo').addEventListener('click', () => run(redo));
store.subscribe(showTree);
showTree(store.get());

// The editor joins the page only now, so that the welcome does not flash up before the saved document.
byId('editor').append(view.dom);
keepSelection(view);
view.dispatch({ scrollIntoView: true });
view.focus();
