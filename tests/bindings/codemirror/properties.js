/** The seeded tests of the undo tree, which run briefly in the usual tests and at length in the soak. */
import * as native from '@codemirror/commands';
import * as ours from 'evertreap/codemirror';
import { revisions, verify } from 'evertreap/history';
import { deserialize, serialize } from 'evertreap/persist';
import { read } from 'evertreap/text';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { deepFreeze, throughJson } from '../../support/helpers.js';
import { act, actionsOf, createEditor, mark } from './editor.js';

const START = 'one two\nthree';
const EDITS = { type: 6, backspace: 3, paste: 1, compose: 1, replace: 2, select: 3, undo: 6, redo: 4 };

const same = (actual, expected) =>
  JSON.stringify(actual) === JSON.stringify(expected) || expect(actual).toEqual(expected);

export function testProperties(numRuns) {
  test.each([
    ['our commands', ours, []],
    ["CodeMirror's commands", native, []],
    ["CodeMirror's commands, with its history() left in", native, native.history()],
  ])('random edits give what history() gives, through %s', (_, commands, extra) => {
    const actions = actionsOf({ ...EDITS, external: 4, mark: 1, undoSelection: 2, redoSelection: 1 });
    const options = fc.constantFrom({}, { newGroupDelay: 50 }, { joinToEvent: (_, isAdjacent) => !isAdjacent });
    fc.assert(
      fc.property(actions, options, (all, config) => {
        const model = createEditor(START, mark, native.history(config));
        const editor = createEditor(START, mark, extra, ours.undoTree(config));
        const observe = (subject, { undoDepth, redoDepth }, result) => {
          const { state } = subject;
          const selectable = [native.canUndoSelection(state), native.canRedoSelection(state)];
          return [result, subject.show(), state.field(mark), undoDepth(state), redoDepth(state), selectable];
        };
        for (const action of all) {
          same(
            observe(editor, commands, act(editor, commands, action)),
            observe(model, native, act(model, native, action)),
          );
          same(read(ours.getUndoTree(editor.state).present.text), editor.text());
        }
        verify(ours.getUndoTree(editor.state));
      }),
      { numRuns },
    );
  });

  test('a restored tree undoes and redoes as the editor that saved it does', () => {
    const restorers = [throughJson, structuredClone, deepFreeze, (tree) => deserialize(serialize(tree))];
    fc.assert(
      fc.property(actionsOf({ ...EDITS, compose: 0 }), fc.constantFrom(...restorers), (all, restore) => {
        const [editor, reopened] = [createEditor(START, ours.undoTree()), createEditor('', ours.undoTree())];
        for (const action of all) act(editor, ours, action);
        ours.setUndoTree(reopened, restore(ours.getUndoTree(editor.state)));
        // A step that left the text as it was is passed over after a restore.
        const visit = (subject, command) => {
          const texts = [subject.text()];
          while (command(subject)) if (subject.text() !== texts.at(-1)) texts.push(subject.text());
          return texts;
        };
        for (const command of [ours.redo, ours.undo, ours.redo]) same(visit(reopened, command), visit(editor, command));
      }),
      { numRuns },
    );
  });

  test('through restores, jumps and a short memory, undo never takes an external change, and no version changes', () => {
    const weights = { ...EDITS, receive: 4, reopen: 2, jump: 1 };
    const actions = fc.oneof(actionsOf(weights), actionsOf({ ...weights, redo: 0 }));
    fc.assert(
      fc.property(actions, fc.constantFrom(0, 100), fc.constantFrom(4, Infinity), (all, minDepth, limit) => {
        const editor = createEditor(START, ours.undoTree({ minDepth, limit }));
        const tree = () => ours.getUndoTree(editor.state);
        const texts = new Map([[0, START]]);
        let received = 0;
        for (const action of all) {
          const [[at]] = action.places;
          const commands = {
            ...ours,
            // Each is a letter of its own.
            receive: () =>
              editor.receive(
                { from: at % (editor.text().length + 1), insert: String.fromCharCode(0x4e00 + received++) },
                action.pause,
              ),
            reopen: () => ours.setUndoTree(editor, throughJson(tree())),
            jump() {
              const { id } = revisions(tree())[at % revisions(tree()).length];
              ours.goToVersion(editor, id);
              same(editor.text(), texts.get(id));
            },
          };
          const before = editor.text().match(/[\u4e00-\u4fff]/g) ?? [];
          act(editor, commands, action);
          if (action.kind === 'undo' && !all.some(({ kind }) => kind === 'redo'))
            same(
              before.filter((letter) => !editor.text().includes(letter)),
              [],
            );
          texts.set(revisions(tree()).find(({ current }) => current).id, editor.text());
        }
        verify(tree());
        for (const { id, state } of revisions(tree())) same(read(state.text), texts.get(id));
      }),
      { numRuns },
    );
  });
}
