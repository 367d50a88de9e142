// @vitest-environment happy-dom
import { EditorState } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import { getUndoTree, undoTree, undoTreeStore } from 'evertreap/codemirror';
import { autosave } from 'evertreap/storage';
import { read } from 'evertreap/text';
import { expect, onTestFinished, test, vi } from 'vitest';
import { createDisk } from '../../saving/storage/memory.js';

const stateOf = (doc, extensions = []) => EditorState.create({ doc, extensions: [undoTree(), extensions] });
const append = (view, insert) => view.dispatch({ changes: { from: view.state.doc.length, insert } });
const storedText = async (disk) => read((await (await disk.open()).load()).present.text);

function viewOf(doc) {
  const view = new EditorView({ state: stateOf(doc) });
  onTestFinished(() => view.destroy());
  return view;
}

const save = async (disk, view) => autosave(await disk.open(), undoTreeStore(view), { delay: 600_000, onError() {} });

test('a view has one store for each document', () => {
  const view = viewOf('one');
  const [store, first] = [undoTreeStore(view), view.state];
  append(view, '!');
  expect(undoTreeStore(view)).toBe(store);
  view.setState(stateOf('two'));
  expect(undoTreeStore(view)).not.toBe(store);
  expect(() => store.update(() => getUndoTree(first))).toThrow('view.setState has replaced');
  expect([read(store.get().present.text), view.state.doc.toString()]).toEqual(['one!', 'two']);
});

test('a document that setState puts in is not saved over the last, and that is reported once', async () => {
  const [disk, view, sink] = [createDisk(), viewOf('one'), vi.fn()];
  const saving = await save(disk, view);
  append(view, '!');
  view.setState(stateOf('two', EditorView.exceptionSink.of(sink)));
  for (const key of '??') append(view, key);
  await saving.stop();
  expect(await storedText(disk)).toBe('one!');
  expect(sink.mock.calls).toMatchObject([[{ message: expect.stringContaining('call undoTreeStore(view) again') }]]);
});

test("a document that comes back is merged with another tab's edits", async () => {
  const [disk, view, other] = [createDisk(), viewOf('one'), viewOf('')];
  const saving = await save(disk, view);
  await saving.flush();
  const first = view.state;
  view.setState(stateOf('two'));
  const theirs = await save(disk, other);
  other.dispatch({ changes: { from: 0, insert: '>' } });
  await theirs.stop();
  view.setState(first);
  append(view, '!');
  await saving.stop();
  expect([view.state.doc.toString(), await storedText(disk)]).toEqual(['>one!', '>one!']);
});
