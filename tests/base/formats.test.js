/**
 * The files in tests/fixtures are what users have stored. Never write one again: when a format changes, add files
 * beside them, and keep these tests passing.
 */
import { readFileSync } from 'node:fs';
import { createHandle } from 'evertreap';
import * as schemes from 'evertreap/balance';
import { busy, findFree } from 'evertreap/calendar';
import { asOf, commit, goTo, redo, revisions, undo } from 'evertreap/history';
import { sharing } from 'evertreap/inspect';
import { createIntervals } from 'evertreap/intervals';
import { createMultimap } from 'evertreap/multimap';
import { deserialize } from 'evertreap/persist';
import { createQueue } from 'evertreap/queue';
import { createTreapAdapter } from 'evertreap/redux';
import { openStatic } from 'evertreap/threads';
import { expect, test } from 'vitest';
import { range } from '../support/helpers.js';

const read = (name, encoding) => readFileSync(new URL(`../fixtures/${name}`, import.meta.url), encoding);
const json = (name) => JSON.parse(read(name, 'utf8'));
const h = createHandle();
const entries = range(80, (key) => ({ key, value: `value ${key}`, weight: key < 30 ? null : key % 7 }));
const oddities = [
  -0,
  NaN,
  Infinity,
  undefined,
  true,
  2n ** 70n,
  new Date(5),
  Uint8Array.of(1, 2),
  '😀\ud800',
  new Map([[1, new Set([2])]]),
  JSON.parse('{"__proto__":1}'),
];

test.each(['treap', 'avl', 'redBlack', 'splay'])('a %s root saved as JSON, layout 1', (name) => {
  const handle = createHandle({ balance: { ...schemes }[name] });
  const root = json('roots-1.json')[name];
  handle.verify(root);
  handle.verify(handle.insert(handle.pop(root)[1], 40.5, 'new', 3));
  expect([...handle.entries(root)]).toEqual(entries);
});

test('a history saved as JSON, format 1', () => {
  const history = json('history-1.json');
  expect(revisions(history)).toEqual([
    { id: 0, state: '', current: false },
    { id: 1, parent: 0, state: 'ab', time: 15, label: 'type', current: true },
    { id: 2, parent: 1, state: 'abc', time: 100, current: false },
    { id: 3, parent: 1, state: 'abd', time: 200, current: false },
  ]);
  expect([redo(history), goTo(history, 2), undo(commit(history, 'x'))].map(({ present }) => present)).toEqual([
    'abd',
    'abc',
    'ab',
  ]);
  expect(asOf(history, 150)).toBe('abc');
});

test('serialized text, format 1', () => {
  const { versions, odd } = deserialize(read('text-1.txt', 'utf8'), (data) => data.versions.forEach(h.verify));
  expect([...h.entries(versions[0])]).toEqual(entries);
  expect(Array.from(h.diff(...versions), ({ after }) => after)).toEqual([{ key: 79, value: 'edited', weight: 2 }]);
  expect(sharing(versions).shared).toBeGreaterThan(0);
  expect(odd).toStrictEqual(oddities);
});

test.each([1, 2])('a static buffer, format %i', (format) => {
  const bytes = read(`static-${format}.bin`);
  const snapshot = openStatic(h, bytes);
  expect(bytes[4]).toBe(format);
  expect([...snapshot.entries({ lt: '' })]).toEqual(entries);
  expect(oddities.map((_, index) => snapshot.get(`odd ${index}`))).toStrictEqual(oddities);
  expect(snapshot.peek({ gte: 30, lt: 80 }).key).toBe(35);
});

test('the layers saved as JSON, format 1', () => {
  const { queue, multimap, intervals, calendar, collection } = json('layers-1.json');
  const jobs = createQueue();
  const adapter = createTreapAdapter({ sortComparer: (a, b) => a.rank - b.rank });
  expect([...jobs.byWeight(jobs.setWeight(queue, 'b', 0))].map(({ value }) => value)).toEqual(['second', 'first']);
  expect(createMultimap().getAll(multimap, 'key')).toEqual(['x', 'y']);
  expect([...createIntervals().containing(intervals, 4)]).toEqual([{ start: 2, end: 6, value: 'y' }]);
  expect(busy(calendar)).toEqual([{ start: 10, end: 20, priority: 2, value: 'lunch' }]);
  expect(findFree(calendar, { from: 0, to: 99, duration: 11 })).toEqual({ start: 20, end: 31 });
  expect(adapter.getSelectors().selectIds(adapter.addOne(collection, { id: 'new', rank: 1 }))).toEqual([7, 'new', 'a']);
});
