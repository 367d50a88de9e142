import { readFileSync } from 'node:fs';
import * as native from '@codemirror/commands';
import { Compartment, EditorState } from '@codemirror/state';
import { getUndoTree, goToTime, goToVersion, redo, setUndoTree, undo, undoDepth, undoTree } from 'evertreap/codemirror';
import * as history from 'evertreap/history';
import { createMerge } from 'evertreap/merge';
import { deserialize, serialize } from 'evertreap/persist';
import { read } from 'evertreap/text';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createDisk } from '../../saving/storage/memory.js';
import { range, throughJson } from '../../support/helpers.js';
import { act, actionsOf, createEditor } from './editor.js';

const treeOf = (editor) => getUndoTree(editor.state);
const textsOf = (editor) => history.revisions(treeOf(editor)).map(({ state }) => read(state.text));

function opened(tree) {
  const editor = createEditor('', undoTree());
  setUndoTree(editor, tree);
  return editor;
}

/** The texts that a command leads through. */
function repeat(command, editor) {
  const texts = [];
  while (command(editor)) texts.push(editor.text());
  return texts;
}

/** Types a, b, takes back b, and types c and d, a second apart. */
function branched(options) {
  const editor = createEditor('', undoTree(options));
  for (const key of 'ab') editor.type(key);
  undo(editor);
  for (const key of 'cd') editor.type(key);
  return editor;
}

test('typing after an undo keeps the branch, and a jump leads undo and redo along it', () => {
  const editor = branched();
  expect(textsOf(editor)).toEqual(['', 'a', 'ab', 'ac', 'acd']);
  expect([goToVersion(editor, 2), goToVersion(editor, 2)]).toEqual([true, false]);
  expect([editor.text(), editor.state.selection.main.head]).toEqual(['ab', 2]);
  expect([repeat(undo, editor), repeat(redo, editor)]).toEqual([
    ['a', ''],
    ['a', 'ab'],
  ]);
});

test('goToTime goes to the last version made by then', () => {
  const editor = branched();
  const textAt = (time) => {
    goToTime(editor, time);
    return editor.text();
  };
  expect([1_002_999, 0, new Date(1_003_000), 2e12].map(textAt)).toEqual(['ab', '', 'ac', 'acd']);
});

test('a jump reads only the two versions', () => {
  const editor = createEditor('', undoTree());
  for (const i of range(300)) editor.type(`${i} `);
  for (const { state } of history.revisions(treeOf(editor)).slice(10, -10))
    Object.defineProperty(state, 'text', { get: () => expect.unreachable() });
  goToVersion(editor, 2);
  expect([editor.text(), undoDepth(editor.state)]).toEqual(['0 1 ', 2]);
});

test('limit drops the oldest steps, and a short minDepth drops none', () => {
  expect(repeat(undo, branched({ limit: 2 }))).toEqual(['ac', 'a']);
  const editor = branched({ minDepth: 0 });
  expect([undoDepth(editor.state), repeat(undo, editor), repeat(redo, editor).length]).toEqual([3, ['ac', 'a', ''], 3]);
});

test('a moved cursor leaves the tree as it is', () => {
  const editor = branched();
  const tree = treeOf(editor);
  editor.apply({ selection: { anchor: 1 } });
  expect(treeOf(editor)).toBe(tree);
});

test('a read-only editor does not move, but takes a tree', () => {
  const editor = createEditor('', undoTree(), EditorState.readOnly.of(true));
  setUndoTree(editor, treeOf(branched()));
  expect([undo(editor), native.undo(editor), goToVersion(editor, 0), editor.text()]).toEqual([
    false,
    false,
    false,
    'acd',
  ]);
});

test('a CR in a document with a line separator comes back as it was', () => {
  const editor = createEditor('a\rb\r\nc', undoTree(), EditorState.lineSeparator.of('\r\n'));
  editor.apply({ changes: { from: 0, to: 5 } });
  goToVersion(editor, 0);
  expect(editor.state.doc.toJSON()).toEqual(['a\rb', 'c']);
});

test('it can be added to a running editor, and taken out again', () => {
  const compartment = new Compartment();
  const editor = createEditor('', native.history(), compartment.of([]));
  editor.type('a');
  editor.apply({ effects: compartment.reconfigure(undoTree()) });
  editor.type('b');
  editor.apply({ effects: compartment.reconfigure(undoTree({ limit: 9 })) });
  expect([repeat(native.undo, editor), textsOf(editor)]).toEqual([['a'], ['a', 'ab']]);
  editor.apply({ effects: compartment.reconfigure([]) });
  editor.type('c');
  expect(repeat(native.undo, editor)).toEqual(['a']);
});

test("an editor that saves CodeMirror's historyField still saves and opens its document", () => {
  const fields = { history: native.historyField };
  const state = EditorState.fromJSON(throughJson(branched().state.toJSON(fields)), { extensions: undoTree() }, fields);
  expect([state.doc.toString(), native.undoDepth(state)]).toEqual(['acd', 0]);
});

test('bad input is refused with its cause, and changes nothing', () => {
  const editor = branched();
  const { state } = editor;
  const newer = history.mapStates(treeOf(editor), (version) => ({ ...version, codemirror: 2 }));
  expect(() => undoTree({ depth: 1 })).toThrow(/only these fields/);
  expect(() => undoTree({ newGroupDelay: '1' })).toThrow(/newGroupDelay/);
  expect(() => getUndoTree(EditorState.create())).toThrow(/undoTree\(\)/);
  expect(() => goToVersion(editor, 99)).toThrow(/no revision 99/);
  expect(() => goToTime(editor, new Date(NaN))).toThrow(/time/);
  expect(() => setUndoTree(editor, { doc: 'a' })).toThrow(/not a history/);
  expect(() => setUndoTree(editor, history.createHistory('a'))).toThrow(/getUndoTree/);
  expect(() => setUndoTree(editor, newer)).toThrow(/Upgrade/);
  expect(editor.state).toBe(state);
});

describe('saved', () => {
  /** Two branches, a collaborator's change, and an undo past it. */
  function recorded() {
    const editor = branched();
    editor.apply({ changes: { from: 0, insert: '>' }, userEvent: 'input.paste' });
    editor.receive({ from: 4, insert: ' theirs' });
    undo(editor);
    return editor;
  }

  test.each([
    ['format 1', () => JSON.parse(readFileSync('tests/fixtures/codemirror-1.json', 'utf8'))],
    ['serialize', () => deserialize(serialize(treeOf(recorded())))],
  ])("a tree from %s still leaves a collaborator's change in place", (_, load) => {
    const editor = opened(load());
    expect(textsOf(editor)).toEqual(['', 'a', 'ab', 'ac', 'acd', '>acd', '>acd theirs', 'acd theirs']);
    expect(repeat(redo, editor)).toEqual(['>acd theirs']);
    expect(repeat(undo, editor)).toEqual(['acd theirs', 'ac theirs', 'a theirs', ' theirs']);
    goToVersion(editor, 2);
    expect(editor.text()).toBe('ab');
  });

  test('a keystroke writes little, however long the document and its history', async () => {
    const disk = createDisk();
    const storage = await disk.open();
    const editor = createEditor(range(30_000).join('\n'), undoTree());
    for (const i of range(1000)) editor.apply({ changes: { from: i * 150, insert: 'x' } });
    await storage.save(treeOf(editor));
    const { written } = disk;
    editor.type('!');
    await storage.save(treeOf(editor));
    expect(disk.written - written).toBeLessThan(8000);
  });
});

describe('merged', () => {
  // Without a merge of its own, autosave stops at a conflict.
  const merge = createMerge(undefined, { resolve: ({ path }) => expect.unreachable(`A conflict at ${path}`) });

  test("both tabs' typing stays, the cursor keeps its place, and undo takes back mine first", () => {
    const base = treeOf(branched());
    const [mine, theirs] = [opened(base), opened(base)];
    mine.type(' mine');
    theirs.apply({ changes: { from: 0, insert: 'theirs ' } });
    setUndoTree(mine, merge(base, treeOf(mine), treeOf(theirs)));
    expect([mine.text(), mine.state.selection.main.head]).toEqual(['theirs acd mine', 15]);
    expect(repeat(undo, mine)).toEqual(['theirs acd', 'acd', 'ac', 'a', '']);
  });

  test.each(['', '!'])('what I typed and undid meanwhile stays as a branch, with %j typed afterwards', (last) => {
    const base = treeOf(branched());
    const [mine, theirs] = [opened(base), opened(base)];
    mine.type(' precious');
    undo(mine);
    if (last) mine.type(last);
    theirs.apply({ changes: { from: 0, insert: '>' } });
    setUndoTree(mine, merge(base, treeOf(mine), treeOf(theirs)));
    history.verify(treeOf(mine));
    expect(textsOf(mine)).toContain('acd precious');
    expect([mine.text(), repeat(undo, mine).slice(-4)]).toEqual([`>acd${last}`, ['acd', 'ac', 'a', '']]);
  });

  test('so does typing that joined the last saved step', () => {
    const mine = branched();
    const base = treeOf(mine);
    const theirs = opened(base);
    mine.type(' precious', 10);
    undo(mine);
    theirs.apply({ changes: { from: 0, insert: '>' } });
    setUndoTree(mine, merge(base, treeOf(mine), treeOf(theirs)));
    history.verify(treeOf(mine));
    expect([mine.text(), textsOf(mine)]).toEqual(['>ac', expect.arrayContaining(['acd precious'])]);
  });

  test('any two sessions give a tree that can be undone and redone to its ends', () => {
    const actions = actionsOf({ type: 4, backspace: 2, select: 2, external: 2, undo: 3, redo: 1 });
    fc.assert(
      fc.property(actions, actions, actions, (first, ...sides) => {
        const start = createEditor('one two', undoTree());
        for (const action of first) act(start, { undo, redo }, action);
        const trees = sides.map((side) => {
          const editor = opened(treeOf(start));
          for (const action of side.slice(0, 8)) act(editor, { undo, redo }, action);
          return treeOf(editor);
        });
        const editor = opened(merge(treeOf(start), ...trees));
        history.verify(treeOf(editor));
        for (const command of [undo, redo])
          while (command(editor)) expect(read(treeOf(editor).present.text)).toBe(editor.text());
      }),
      { numRuns: 30 },
    );
  });
});
