import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { createHandle } from 'evertreap';
import * as calendar from 'evertreap/calendar';
import { commit, createHistory, undo } from 'evertreap/history';
import * as list from 'evertreap/list';
import { createMerge } from 'evertreap/merge';
import { createMultimap } from 'evertreap/multimap';
import { createQueue } from 'evertreap/queue';
import { createTreapAdapter } from 'evertreap/redux';
import * as text from 'evertreap/text';
import { describe, expect, test } from 'vitest';
import { failure, range, throughJson } from '../../support/helpers.js';

const handle = createHandle();
const adapter = createTreapAdapter();
const queue = createQueue();
const { selectAll } = adapter.getSelectors();

describe('roots', () => {
  test('values merge by field, and weights apart from them', () => {
    const base = handle.from([
      ['k', { a: 0, b: 0 }, 1],
      ['gone', undefined, 1],
    ]);
    const mine = handle.upsert(base, 'k', { a: 1, b: 0 });
    const theirs = handle.upsert(handle.delete(base, 'gone'), 'k', { a: 0, b: 1 }, 5);
    expect([...handle.entries(createMerge(handle)(base, mine, theirs))]).toEqual([
      { key: 'k', value: { a: 1, b: 1 }, weight: 5 },
    ]);
  });

  test('conflicts name the key, and resolve can remove it', () => {
    const paths = [];
    const merge = createMerge({ root: handle }, { resolve: ({ path }) => void paths.push(path) });
    const sides = range(3, (n) => ({
      root: handle.from([
        ['value', n, 0],
        ['weight', 0, n],
      ]),
    }));
    expect([...handle.entries(merge(...sides).root)]).toEqual([{ key: 'weight', value: 0, weight: null }]);
    expect(paths).toEqual([
      ['root', 'value'],
      ['root', 'weight', 'weight'],
    ]);
  });

  test.each([
    ['handle', (n) => handle.insert(null, n, n)],
    ['queue', (n) => queue.push(null, n)],
    ['adapter', (n) => adapter.getInitialState({}, [{ id: n }])],
  ])('a part that needs its %s throws only if both sides changed it', (maker, make) => {
    const [base, mine, theirs] = range(3, (n) => ({ app: { part: make(n) } }));
    const { message } = failure(() => createMerge()(base, mine, theirs));
    expect(message).toContain('at state.app.part,');
    expect(message).toContain(`createMerge({ app: { part: ${maker} } })`);
    expect(createMerge()(base, { ...throughJson(base), n: 1 }, theirs)).toEqual({ ...theirs, n: 1 });
  });
});

describe('adapters', () => {
  const base = adapter.getInitialState({ page: 1, tab: 1 }, [{ id: 1, style: { color: 0, size: 0 } }]);
  const styled = (style, extra) => ({ ...adapter.updateOne(base, { id: 1, changes: { style } }), ...extra });
  const [mine, theirs] = [styled({ color: 1, size: 0 }, { page: 2 }), styled({ color: 0, size: 1 }, { tab: 2 })];

  test.each([
    ['ESM', createMerge],
    ['CommonJS', createRequire(import.meta.url)('evertreap/merge').createMerge],
  ])('entities and extra fields merge at any depth, with the %s build', (_, create) => {
    const merged = create(adapter)(base, mine, theirs);
    expect([selectAll(merged), merged.page, merged.tab]).toEqual([[{ id: 1, style: { color: 1, size: 1 } }], 2, 2]);
  });

  test("a side may be in Redux Toolkit's layout", () => {
    const old = { ids: [1], entities: { 1: selectAll(base)[0] }, page: 1, tab: 1 };
    expect(selectAll(createMerge(adapter)(old, mine, theirs))).toEqual([{ id: 1, style: { color: 1, size: 1 } }]);
  });
});

describe('queues', () => {
  const merge = createMerge(queue);
  const values = (jobs) => Array.from(queue.byWeight(jobs), ({ value }) => value);
  const popped = (jobs) => queue.pop(jobs)[1];
  const pushed = (jobs, ...all) => all.reduce((rest, value) => queue.push(rest, value, 0), jobs);
  const base = queue.push(queue.push(null, 'a', 0, 'a'), 'b', 0);

  test('my new jobs follow theirs, in their order', () => {
    const mine = pushed(queue.push(pushed(base, 'm1'), 'm2', 0, 'm2'), 'm3');
    expect(values(merge(base, mine, pushed(base, 't1', 't2')))).toEqual(['a', 'b', 't1', 't2', 'm1', 'm2', 'm3']);
  });

  test('a job that one side took stays taken, though the other reweighted it', () => {
    const sides = [queue.setWeight(base, 'a', -1), popped(base)];
    expect([values(merge(base, ...sides)), values(merge(base, ...sides.toReversed()))]).toEqual([['b'], ['b']]);
  });

  test('a job that was pushed again under its id is a new one', () => {
    const sides = [queue.push(base, 'a', 0, 'a'), popped(base)];
    for (const order of [sides, sides.toReversed()]) expect(values(merge(base, ...order))).toEqual(['b', 'a']);
  });

  test('a side that ran dry counts from one again', () => {
    const sides = [pushed(popped(popped(base)), 'x', 'y'), pushed(popped(base), 'z')];
    for (const order of [sides, sides.toReversed()])
      expect(values(merge(base, ...order)).sort()).toEqual(['x', 'y', 'z']);
  });

  test.each([undefined, 'id'])('a job with the id %s that I take while a merge renumbers it stays taken', (id) => {
    const saving = queue.push(base, 'mine', -1, id);
    const saved = merge(base, saving, pushed(base, 'theirs'));
    expect(values(merge(saving, popped(saving), saved))).toEqual(['a', 'b', 'theirs']);
  });

  test('a queue of format 1 merges', () => {
    const fixture = JSON.parse(readFileSync(new URL('../../fixtures/queue-1.json', import.meta.url), 'utf8'));
    const old = fixture.queue === 1 ? fixture : Object.values(fixture).find((part) => part?.queue === 1);
    const merged = merge(undefined, queue.push(null, 'new', 1e9), old);
    queue.verify(merged);
    expect(values(merged)).toEqual([...values(old), 'new']);
    expect(values(merge(old, popped(old), queue.push(old, 'new', 1e9)))).toEqual([...values(old).slice(1), 'new']);
  });
});

test('a multimap counts copies of a value, and matches keys by its comparator', () => {
  const tags = createMultimap({ compareKeys: (a, b) => a.toLowerCase().localeCompare(b.toLowerCase()) });
  const base = tags.add(tags.add(null, 'k', 'x'), 'k', 'x');
  const mine = tags.add(tags.deleteValue(base, 'k', 'x'), 'K', 'm');
  const theirs = tags.add(tags.deleteValue(base, 'k', 'x'), 'k', 't');
  expect(tags.getAll(createMerge(tags)(base, mine, theirs), 'k')).toEqual(['x', 't', 'm']);
});

describe('calendars', () => {
  const booking = (start, end, value) => ({ start, end, priority: 1, value });
  const booked = (...all) => all.reduce((days, one) => calendar.book(days, one), calendar.createCalendar());
  const [first, second, long] = [booking(0, 2, 'm1'), booking(3, 5, 'm2'), booking(1, 4, 't')];
  const busy = (resolve) => calendar.busy(createMerge({}, { resolve })(booked(), booked(first, second), booked(long)));

  test('overlapping bookings are a conflict', () => {
    const conflicts = [];
    expect(busy((conflict) => conflicts.push(conflict) && conflict.mine)).toEqual([first, second]);
    expect(conflicts).toEqual([{ path: [1], base: undefined, mine: first, theirs: long }]);
    expect(busy(({ theirs }) => theirs)).toEqual([long]);
    expect(busy(({ mine, theirs }) => (mine === first ? theirs : mine))).toEqual([first, second]);
  });

  test('time that they freed can be booked again', () => {
    const merged = createMerge()(booked(second), booked(second, booking(8, 9, 'm')), booked(long));
    expect(calendar.busy(merged)).toEqual([long, booking(8, 9, 'm')]);
  });
});

test('a history gets my changes as one step on theirs', () => {
  const base = createHistory({ a: 0, b: 0 });
  const theirs = commit(base, { a: 0, b: 1 }, { group: 'typing' });
  const merged = createMerge()(base, commit(commit(base, { a: 1, b: 0 }), { a: 2, b: 0 }), theirs);
  expect([merged, undo(merged), undo(merged, 2)].map(({ present }) => present)).toEqual([
    { a: 2, b: 1 },
    theirs.present,
    base.present,
  ]);
});

describe('what the sides share is skipped', () => {
  const parts = {
    root: [handle, (n) => handle.from(range(n, (i) => [i, { i }])), (root, i) => handle.upsert(root, i, { i: -1 })],
    adapter: [
      adapter,
      (n) =>
        adapter.getInitialState(
          {},
          range(n, (id) => ({ id })),
        ),
      (state, id) => adapter.updateOne(state, { id, changes: { done: true } }),
    ],
    list: [undefined, (n) => list.from(range(n, (id) => ({ id }))), (items, i) => list.move(items, i, 5)],
    text: [undefined, (n) => text.from('a line\n'.repeat(n)), (old, i) => text.splice(old, i * 7, 1, 'A')],
  };

  /** Counts the reads of a structure's nodes. */
  function watch(value, counter) {
    if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
    const copy = Object.fromEntries(Object.entries(value).map(([name, child]) => [name, watch(child, counter)]));
    const { run } = copy;
    return run ? Object.defineProperty(copy, 'run', { get: () => ++counter.reads && run }) : copy;
  }

  test.each(Object.entries(parts))('in a %s, thirty times the size costs about the same', (_, [rule, make, edit]) => {
    const [small, large] = [1000, 30_000].map((size) => {
      const counter = { reads: 0 };
      const base = watch(make(size), counter);
      const sides = [edit(base, size / 4), edit(base, size / 2)];
      counter.reads = 0;
      createMerge(rule)(base, ...sides);
      return counter.reads;
    });
    expect(small).toBeGreaterThan(0);
    expect(large).toBeLessThan(4 * small);
  });
});
