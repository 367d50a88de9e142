import * as list from 'evertreap/list';
import { List } from 'immutable';
import * as funkia from 'list';
import { randomInts, range } from '../../tests/support/helpers.js';
import { chain, time } from '../measure.js';

/** `edits` is the number in one sample. Immutable.js copies the whole list for each, so it gets few. */
const libraries = {
  evertreap: { ...list, edits: 2000 },
  list: {
    edits: 2000,
    from: funkia.from,
    at: (items, index) => funkia.nth(index, items),
    insert: (items, index, item) => funkia.insert(index, item, items),
    remove: (items, index) => funkia.remove(index, 1, items),
    move: (items, from, to) => funkia.insert(to, funkia.nth(from, items), funkia.remove(from, 1, items)),
    values: (items) => items,
  },
  immutable: {
    edits: 4,
    from: List,
    at: (items, index) => items.get(index),
    insert: (items, index, item) => items.insert(index, item),
    remove: (items, index) => items.remove(index),
    move: (items, from, to) => items.remove(from).insert(to, items.get(from)),
    values: (items) => items,
  },
};

export default {
  title: 'evertreap/list',
  scenarios: [{ name: '100,000 items', size: 100_000 }],
  libraries: Object.keys(libraries),
  run(library, { size }) {
    const { edits, from, at, insert, remove, move, values } = libraries[library];
    const random = randomInts(7);
    const places = range(10_000, () => random(size - 2000));
    const full = from(range(size));
    function sum(items) {
      let total = 0;
      for (const item of values(items)) total += item;
      return total;
    }
    // The libraries make different numbers of edits, so they are compared on the first two.
    const edit = (step) =>
      time(
        edits,
        () => chain(full, edits, step),
        () => [...values(chain(full, 2, step))].reduce((hash, item) => (hash * 31 + item) | 0, 0),
      );
    return {
      insert: edit((items, i) => insert(items, places[i], i)),
      remove: edit((items, i) => remove(items, places[i])),
      move: edit((items, i) => move(items, places[i], places[i + 1])),
      iterate: time(size, () => sum(full)),
      at: time(places.length, () => chain(0, places.length, (total, i) => total + at(full, places[i]))),
    };
  },
};
