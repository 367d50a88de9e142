import { canRedo, canUndo } from 'evertreap/history';
import { autosave, indexedDbBackend, openStorage, type SaveStatus } from 'evertreap/storage';
import { createStore } from 'evertreap/store';
import { length, lineCount, positionAt } from 'evertreap/text';
import { createModel, goTo, type Model, redo, undo, verify } from './model';
import { mountTree } from './tree';
import { mountView } from './view';

const WELCOME = `Nothing you type here is ever lost.

Write something, undo it, and write something else. The first attempt stays in the undo tree as a branch, and a click on any step takes you there.

The text, the tree and the selection all come back after a reload.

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

const store = createStore(createModel(WELCOME));
try {
  const storage = await openStorage<Model>(indexedDbBackend('evertreap-editor'), { validate: verify });
  // Errors reach the page through the status.
  const { status } = await autosave(storage, store, { onError: () => {} });
  status.subscribe(showStatus);
  showStatus(status.get());
} catch (error) {
  showStatus({ unsaved: true, error });
  showProblem('The saved document could not be opened. It is left as it is, and nothing new will be saved.', error);
}

const view = mountView(byId('editor'), store);
const drawTree = mountTree(byId('tree'), (id) => travel((model) => goTo(model, id)));

function travel(change: (model: Model) => Model): void {
  store.update(change);
  // The selection shows only in a focused editor, but on a phone the focus would raise the keyboard.
  if (matchMedia('(pointer: fine)').matches) view.focus();
}

function render(model: Model, previous?: Model): void {
  const { text } = model.steps.present;
  const { line, character } = positionAt(text, model.selection.head);
  byId('position').textContent = `Line ${line + 1}, column ${character + 1}`;
  if (model.steps === previous?.steps) return;
  byId('size').textContent = `${counted(lineCount(text), 'line')}, ${counted(length(text), 'character')}`;
  byId('count').textContent = counted(drawTree(model), 'version');
  byId<HTMLButtonElement>('undo').disabled = !canUndo(model.steps);
  byId<HTMLButtonElement>('redo').disabled = !canRedo(model.steps);
}

byId('undo').addEventListener('click', () => travel(undo));
byId('redo').addEventListener('click', () => travel(redo));
store.subscribe(render);
render(store.get());
view.focus();
