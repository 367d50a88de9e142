import { createMerge } from 'evertreap/merge';
import { createTreapAdapter } from 'evertreap/redux';
import * as text from 'evertreap/text';
import * as Y from 'yjs';
import { time, weigh } from '../measure.js';

const LINE = 'A line of about forty characters or so.\n';
const taskOf = (id) => ({ id, title: `Task ${id}`, votes: 0, done: false });

/*
 * In each round two writers make one edit each to the last round's result, and the two edits are merged. Yjs cannot
 * merge the same edits twice, so the edits are timed too. It gets its best case: two live documents, and the update
 * that an edit emits applied to the other, with no state vectors to exchange. It brings both writers up to date, where
 * evertreap gives one state for both to take.
 */
const ROUNDS = 100;

function rounds(size, round) {
  let count = 0;
  return () => {
    for (let i = 0; i < ROUNDS; i++, count++) round((count * 7919) % size, (count * 7919 + (size >> 1)) % size, count);
    return ROUNDS;
  };
}

function evertreap(size) {
  const adapter = createTreapAdapter();
  const merge = createMerge({ tasks: adapter });
  const makeTasks = () =>
    adapter.getInitialState(
      {},
      Array.from({ length: size }, (_, id) => taskOf(id)),
    );
  let state = { tasks: makeTasks(), notes: text.from(LINE.repeat(size)) };
  const update = (id, changes) => ({ ...state, tasks: adapter.updateOne(state.tasks, { id, changes }) });
  const type = (line) => ({ ...state, notes: text.splice(state.notes, line * LINE.length, 0, 'x') });
  const both = (mine, theirs) => {
    state = merge(state, mine, theirs);
  };
  return {
    twoEntities: (a, b, votes) => both(update(a, { votes }), update(b, { votes })),
    oneEntity: (a, _, votes) => both(update(a, { votes }), update(a, { title: `${votes}` })),
    typing: (a, b) => both(type(a), type(b)),
    task: (id) => adapter.getSelectors().selectById(state.tasks, id),
    notes: () => text.read(state.notes),
    makeTasks,
  };
}

function yjs(size) {
  function makeTasks() {
    const doc = new Y.Doc();
    doc.transact(() => {
      for (let id = 0; id < size; id++) doc.getMap('tasks').set(`${id}`, new Y.Map(Object.entries(taskOf(id))));
    });
    return doc;
  }
  const docs = [makeTasks(), new Y.Doc()];
  docs[0].getText('notes').insert(0, LINE.repeat(size));
  Y.applyUpdate(docs[1], Y.encodeStateAsUpdate(docs[0]));
  const sent = [];
  function both(...edits) {
    edits.forEach((edit, i) => {
      // With no listener at other times, Yjs does not encode the updates that it receives.
      docs[i].once('update', (update) => {
        sent[i] = update;
      });
      edit(docs[i]);
    });
    Y.applyUpdate(docs[0], sent[1]);
    Y.applyUpdate(docs[1], sent[0]);
  }
  const update = (id, field, value) => (doc) => doc.getMap('tasks').get(`${id}`).set(field, value);
  const type = (line) => (doc) => doc.getText('notes').insert(line * LINE.length, 'x');
  return {
    twoEntities: (a, b, votes) => both(update(a, 'votes', votes), update(b, 'votes', votes)),
    oneEntity: (a, _, votes) => both(update(a, 'votes', votes), update(a, 'title', `${votes}`)),
    typing: (a, b) => both(type(a), type(b)),
    task: (id) => docs[0].getMap('tasks').get(`${id}`).toJSON(),
    notes: () => docs[0].getText('notes').toString(),
    makeTasks,
  };
}

export default {
  title: 'Two writers make one edit each, and merge',
  scenarios: [1_000, 100_000].map((size) => ({ name: `${size.toLocaleString('en-US')} entities or lines`, size })),
  libraries: ['evertreap', 'yjs'],
  run(library, { size }) {
    const writers = { evertreap, yjs }[library](size);
    // The timed rounds differ in number between libraries, so what must agree is read after one of each kind.
    writers.twoEntities(1, 2, 7);
    writers.oneEntity(3, 0, 8);
    writers.typing(1, 2);
    const merged = JSON.stringify([[1, 2, 3].map(writers.task), writers.notes().slice(0, 200)]);
    const row = (round) => time(ROUNDS, rounds(size, round), () => merged);
    return {
      'two entities': row(writers.twoEntities),
      'two fields of one entity': row(writers.oneEntity),
      'two places in a text': row(writers.typing),
      'memory per entity': weigh(size, writers.makeTasks, (kept) => kept !== undefined),
    };
  },
};
