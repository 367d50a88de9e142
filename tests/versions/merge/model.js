/** A state with one of everything, edits to each part, and a plain reading of it to compare. */
import { createHandle } from 'evertreap';
import { avl } from 'evertreap/balance';
import * as calendar from 'evertreap/calendar';
import * as history from 'evertreap/history';
import { createIntervals } from 'evertreap/intervals';
import * as list from 'evertreap/list';
import { createMerge } from 'evertreap/merge';
import { createMultimap } from 'evertreap/multimap';
import { deserialize, serialize } from 'evertreap/persist';
import { createQueue } from 'evertreap/queue';
import { createTreapAdapter } from 'evertreap/redux';
import * as text from 'evertreap/text';
import fc from 'fast-check';
import { deepFreeze, range, throughJson } from '../../support/helpers.js';

const tree = createHandle({ compareKeys: (a, b) => b - a, runLength: 2, balance: avl });
const adapter = createTreapAdapter({ sortComparer: (a, b) => a.rank - b.rank });
const queue = createQueue();
const multimap = createMultimap({ sameValue: (a, b) => a.mark === b.mark });
const intervals = createIntervals({ sameValue: (a, b) => a.mark === b.mark });

export const shape = { tree, rows: adapter, queue, multimap, intervals, doc: { tree } };
export const merge = createMerge(shape);

const KEYS = ['a', 'b', 'constructor', '__proto__', 'toString', '0'];
const without = (object, key) => Object.fromEntries(Object.entries(object).filter(([name]) => name !== key));
const moved = (items, from, to) => items.toSpliced(from, 1).toSpliced(to, 0, items[from]);
const arrayOps = {
  add: (items, at, mark) => items.toSpliced(at % (items.length + 1), 0, { id: mark, mark }),
  edit: (items, at, mark) => items.map((item, i) => (i === at % items.length ? { ...item, [mark]: mark } : item)),
  remove: (items, at) => items.filter((_, i) => i !== at % items.length),
  move: (items, at) => (items.length ? moved(items, at % items.length, (at * 7) % items.length) : items),
};
const pick = (items, at) => [...items][at % [...items].length];

/** `add` puts in a mark that no other edit has. The other edits may touch anything. */
const PARTS = {
  object: {
    empty: {},
    add: (object, at, mark) => ({ ...object, [KEYS[at % 6]]: { ...Object(ownOf(object, at)), [mark]: mark } }),
    remove: (object, at) => without(object, KEYS[at % 6]),
    edit: (object, at) => ({ ...object, [KEYS[at % 6]]: [undefined, null, 0, {}][at % 4] }),
    read: (object) => object,
  },
  array: { empty: [], ...arrayOps, read: (items) => items, verify: (items) => checkIds(items) },
  words: {
    empty: [],
    add: (items, at, mark) => [...items.toSpliced(at % (items.length + 1), 0, mark)],
    remove: arrayOps.remove,
    move: arrayOps.move,
    read: (items) => items,
    verify: (items) => checkIds(items.map((id) => ({ id }))),
  },
  list: {
    empty: null,
    add: (items, at, mark) => list.insert(items, at % (list.size(items) + 1), { id: mark, mark }),
    edit: (items, at, mark) =>
      items && list.update(items, at % list.size(items), (item) => ({ ...item, [mark]: mark })),
    remove: (items, at) => items && list.remove(items, at % list.size(items)),
    move: (items, at) => items && list.move(items, at % list.size(items), (at * 7) % list.size(items)),
    read: list.toArray,
    verify(items) {
      list.verify(items);
      checkIds(list.toArray(items));
    },
  },
  text: {
    empty: null,
    add: (old, at, mark) => text.splice(old, at % (text.length(old) + 1), 0, mark),
    remove: (old, at) => old && text.splice(old, at % text.length(old), 1),
    read: (old) => text.read(old),
    verify: text.verify,
  },
  tree: {
    empty: null,
    add: (root, at, mark) => tree.upsert(root, at % 9, { ...tree.get(root, at % 9), [mark]: mark }),
    edit: (root, at) => tree.setWeight(root, at % 9, at),
    remove: (root, at) => tree.delete(root, at % 9),
    read: (root) => [...tree.entries(root)],
    verify: tree.verify,
  },
  rows: {
    empty: adapter.getInitialState({ note: '' }),
    add: (rows, at, mark) => adapter.upsertOne(rows, { id: at % 9, rank: at % 9, [mark]: mark }),
    edit: (rows, at, mark) => ({ ...adapter.updateOne(rows, { id: at % 9, changes: { rank: at % 3 } }), note: mark }),
    remove: (rows, at) => adapter.removeOne(rows, at % 9),
    read: (rows) => [rows.note, adapter.getSelectors().selectAll(rows)],
    verify: adapter.verify,
  },
  queue: {
    empty: null,
    add: (jobs, at, mark) => queue.push(jobs, { mark }, at % 2, at % 3 ? undefined : mark),
    edit: (jobs, at) => queue.setWeight(jobs, pick(queue.byWeight(jobs), at)?.id ?? 'none', at % 4),
    remove: (jobs) => queue.pop(jobs)[1],
    read: (jobs) => [...queue.byWeight(jobs)],
    verify: queue.verify,
  },
  multimap: {
    empty: null,
    add: (root, at, mark) => multimap.add(root, at % 2, { mark }),
    remove: (root, at) => root && multimap.deleteValue(root, ...Object.values(pick(multimap.entries(root), at))),
    read: (root) => [...multimap.entries(root)],
    verify: multimap.verify,
  },
  intervals: {
    empty: null,
    add: (root, at, mark) => intervals.add(root, at % 2, 2 + (at % 3), { mark }),
    remove: (root, at) => root && intervals.remove(root, ...Object.values(pick(intervals.entries(root), at))),
    read: (root) => [...intervals.entries(root)],
    verify: intervals.verify,
  },
  calendar: {
    empty: calendar.createCalendar(),
    edit(days, at, mark) {
      const span = { start: at % 11, end: (at % 11) + 1 + (at % 3) };
      return calendar.book(calendar.removeRange(days, span).calendar, { ...span, priority: 1, value: mark });
    },
    remove: (days, at) => calendar.removeRange(days, { start: at % 11, end: (at % 11) + 1 }).calendar,
    read: (days) => calendar.busy(days),
    verify: calendar.verify,
  },
  doc: {
    empty: history.createHistory({ tree: null }),
    add: (doc, at, mark) => history.commit(doc, { tree: PARTS.tree.add(doc.present.tree, at, mark) }),
    remove: (doc) => history.undo(doc),
    read: (doc) => PARTS.tree.read(doc.present.tree),
    verify: history.verify,
  },
};

const ownOf = (object, at) => Object.getOwnPropertyDescriptor(object, KEYS[at % 6])?.value;

function checkIds(items) {
  if (new Set(items.map(({ id }) => id)).size < items.length) throw new Error('An item appears twice.');
}

const eachPart = (make) => Object.fromEntries(Object.entries(PARTS).map(([name, part]) => [name, make(part, name)]));

export const NAMES = Object.keys(PARTS);
export const read = (state) => throughJson(eachPart((part, name) => part.read(state[name])));
export const verify = (state) => void eachPart((part, name) => part.verify?.(state[name]));

/** A single character, so that no edit of a text can cut it. */
export const markOf = (writer, index) => String.fromCharCode(0x4e00 + writer * 1000 + index);

/** Makes each edit to each of these parts that has such an edit. */
export function edited(state, edits, writer, names = NAMES) {
  const next = { ...state };
  edits.forEach(([op, at], index) => {
    for (const name of names) if (PARTS[name][op]) next[name] = PARTS[name][op](next[name], at, markOf(writer, index));
  });
  return next;
}

export const editsOf = (...ops) => fc.array(fc.tuple(fc.constantFrom(...ops), fc.nat(60)), { maxLength: 6 });
export const edits = editsOf('add', 'add', 'edit', 'remove', 'move');
export const states = fc.tuple(fc.nat(8), edits).map(([size, more]) =>
  edited(
    eachPart((part) => part.empty),
    [...range(size, (i) => ['add', i * 5]), ...more],
    0,
  ),
);

/** The ways in which a version comes back. */
export const restorers = fc.constantFrom(
  (state) => state,
  (state) => state,
  deepFreeze,
  throughJson,
  (state) => deserialize(serialize(state)),
);
