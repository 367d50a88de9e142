import { undoable } from 'evertreap/redux';
import reduxUndo, { ActionCreators } from 'redux-undo';
import { chain, time } from '../measure.js';

const STEPS = 50;
const counter = (state = 0, { type }) => (type === 'add' ? state + 1 : state);

export default {
  title: 'Undo history, by number of revisions',
  scenarios: [100, 1_000, 10_000, 100_000].map((size) => ({ name: `${size.toLocaleString('en-US')} revisions`, size })),
  processes: 3,
  libraries: ['evertreap', 'redux-undo'],
  run(library, { size }) {
    const reducer = library === 'evertreap' ? undoable(counter) : reduxUndo(counter);
    const { undo, redo } = reducer.actions ?? ActionCreators;
    const past = Array.from({ length: size }, (_, i) => i);
    const full = reducer({ past, present: size, future: [] }, { type: 'start' });
    const repeat = (start, action) => chain(start, STEPS, (state) => reducer(state, action));
    const row = (start, action) => time(STEPS, () => repeat(start, action).present);
    return { commit: row(full, { type: 'add' }), undo: row(full, undo()), redo: row(repeat(full, undo()), redo()) };
  },
};
