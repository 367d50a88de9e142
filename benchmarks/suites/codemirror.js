import { history, historyField, isolateHistory, undo } from '@codemirror/commands';
import { EditorState, Transaction } from '@codemirror/state';
import { getUndoTree, goToVersion, undoTree } from 'evertreap/codemirror';
import { keyValueBackend, openStorage } from 'evertreap/storage';
import { PlainText } from '../../examples/replay/plain.js';
import { hashOf } from '../libraries/texts.js';
import { chain, time, timeAsync, weigh } from '../measure.js';
import { readRecording, recordings } from '../recordings.js';

const JUMP = 10_000;
const UNDOS = 100;
const SAVES = 10;

/** A transaction for each patch, at the time that it was typed. */
function recordedSpecs(name) {
  const plain = new PlainText('');
  return readRecording(name).txns.flatMap((txn) =>
    txn.patches.map((patch) => {
      const [from, deleted, insert] = plain.splice(patch);
      return {
        changes: { from, to: from + deleted, insert },
        selection: { anchor: from + insert.length },
        userEvent: insert === '' ? 'delete' : 'input.type',
        annotations: [Transaction.time.of(txn.time)],
      };
    }),
  );
}

/** The state after a command. */
function after(state, command, ...parameters) {
  let next = state;
  const dispatch = (transaction) => {
    next = transaction.state;
  };
  command({ state, dispatch }, ...parameters);
  return next;
}

/** Both keep every step, and save to the same engine. */
const libraries = {
  evertreap: {
    extension: undoTree(),
    byDefault: undoTree(),
    back: (state, steps) => after(state, goToVersion, getUndoTree(state).at - steps),
    async openSaver(engine) {
      const storage = await openStorage(keyValueBackend(engine));
      return (state) => storage.save(getUndoTree(state));
    },
  },
  '@codemirror/commands': {
    extension: history({ minDepth: 1e9 }),
    byDefault: history(),
    back: (state, steps) => chain(state, steps, (each) => after(each, undo)),
    openSaver: (engine) => (state) => engine.setItem('editor', JSON.stringify(state.toJSON({ history: historyField }))),
  },
};

export default {
  title: "evertreap/codemirror beside CodeMirror's history, with every step kept",
  scenarios: recordings,
  libraries: Object.keys(libraries),
  async run(library, { name }) {
    const { extension, byDefault, back, openSaver } = libraries[library];
    const specs = recordedSpecs(name);
    const replay = (all, extensions = extension) =>
      all.reduce((state, spec) => state.update(spec).state, EditorState.create({ extensions }));
    const digest = (state) => hashOf(state.doc.toString());
    const typed = replay(specs);
    // Typing that is grouped makes fewer than 10,000 steps.
    const annotations = isolateHistory.of('full');
    const ungrouped = replay(specs.slice(0, JUMP + 1000).map((spec) => ({ ...spec, annotations })));

    const items = new Map();
    let written = 0;
    const save = await openSaver({
      getItem: (key) => items.get(key)?.toString() ?? null,
      setItem(key, text) {
        items.set(key, Buffer.from(text));
        written += items.get(key).length;
      },
      removeItem: (key) => void items.delete(key),
    });
    let saved = typed;
    await save(saved);
    async function typeAndSave() {
      for (let i = 0; i < SAVES; i++) {
        const { head } = saved.selection.main;
        const spec = i % 2 ? { changes: { from: head, to: head + 1 } } : { changes: { from: head, insert: 'x' } };
        saved = saved.update({ ...spec, userEvent: 'input.type' }).state;
        await save(saved);
      }
    }
    return {
      'a keystroke, with the editor state': time(specs.length, () => replay(specs), digest),
      'the same, where history() keeps its default 100 steps': time(
        specs.length,
        () => replay(specs, byDefault),
        digest,
      ),
      undo: time(UNDOS, () => chain(typed, UNDOS, (state) => after(state, undo)), digest),
      'jump back 10,000 steps': time(1, () => back(ungrouped, JUMP), digest),
      'memory per keystroke': weigh(specs.length, () => replay(specs), digest),
      'save after one keystroke': timeAsync(SAVES, typeAndSave),
      async 'written by that save'() {
        written = 0;
        await typeAndSave();
        return { value: written / SAVES, unit: 'B' };
      },
    };
  },
};
