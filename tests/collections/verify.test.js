import { readFileSync } from 'node:fs';
import { compareNatural, reverse, TreapError } from 'evertreap';
import { book, createCalendar, verify as verifyCalendar } from 'evertreap/calendar';
import { createIntervals } from 'evertreap/intervals';
import { createMultimap } from 'evertreap/multimap';
import { createQueue } from 'evertreap/queue';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { failure, objectsIn, range, throughJson } from '../support/helpers.js';

const descending = reverse(compareNatural);
const [q, multimap, intervals] = [createQueue(), createMultimap(), createIntervals()];
const build = (start, add) => range(80).reduce(add, start);
const fixture = (name) => JSON.parse(readFileSync(new URL(`../fixtures/${name}.json`, import.meta.url), 'utf8'));

const queue = build(null, (state, i) => q.push(state, 'job', i % 7, i % 2 ? i : undefined));
const calendar = build(createCalendar(), (state, i) =>
  book(state, { start: 10 * i, end: 10 * i + 5, priority: 1 + (i % 3) }),
);
const structures = [
  ['a queue', q.verify, queue],
  ['a queue of format 1', q.verify, fixture('queue-1')],
  ['a multimap', multimap.verify, build(null, (state, i) => multimap.add(state, i % 9, 'value'))],
  [
    'a set of intervals',
    intervals.verify,
    build(null, (state, i) => intervals.add(state, i % 9, 10 + (i % 5), 'value')),
  ],
  ['a calendar', verifyCalendar, calendar],
];

describe.each(structures)('%s', (_, verify, sound) => {
  test('passes, also after JSON', () => {
    expect([verify(sound), verify(throughJson(sound))]).toEqual([undefined, undefined]);
  });

  test('is told from any other data, and from the other structures', () => {
    const others = structures.filter(([, other]) => other !== verify).map(([, , data]) => data);
    fc.assert(
      fc.property(
        fc.oneof(fc.anything(), fc.constantFrom(...others)),
        (data) => data === null || failure(() => verify(data)) instanceof TreapError,
      ),
    );
  });

  test('with any field damaged, gives no error but a TreapError', () => {
    let caught = 0;
    const junk = fc.constantFrom(undefined, null, NaN, -1, 'text', [], {}, [[]]);
    fc.assert(
      fc.property(fc.nat(), fc.nat(), junk, (which, field, value) => {
        const copy = throughJson(sound);
        const objects = [...objectsIn(copy)];
        const target = objects[which % objects.length];
        const names = Object.keys(target);
        target[names[field % names.length]] = value;
        try {
          verify(copy);
        } catch (error) {
          if (!(error instanceof TreapError)) throw error;
          caught++;
        }
      }),
      { numRuns: 400 },
    );
    expect(caught).toBeGreaterThan(100);
  });
});

test.each([
  ['weights', () => createQueue({ compareWeights: descending }).verify(queue)],
  ['ids', () => createQueue({ compareIds: descending }).verify(queue)],
  ['keys', () => createMultimap({ compareKeys: descending }).verify(structures[2][2])],
  ['points', () => createIntervals({ comparePoints: descending }).verify(structures[3][2])],
  ['a count of arrivals', () => q.verify({ ...queue, arrivals: 3 })],
  ['an index of ids', () => q.verify({ ...fixture('queue-1'), ids: null })],
  ['free time', () => verifyCalendar({ ...calendar, gaps: createCalendar().gaps })],
  ['bookings', () => verifyCalendar({ ...calendar, bookings: null })],
])('catches a mismatch of %s', (_, action) => {
  expect(failure(action).code).toBe('BROKEN_INVARIANT');
});

test('the layers saved in format 1 pass', () => {
  const saved = fixture('layers-1');
  const verdicts = [
    q.verify(saved.queue),
    multimap.verify(saved.multimap),
    intervals.verify(saved.intervals),
    verifyCalendar(saved.calendar),
  ];
  expect(verdicts).toEqual(Array(4).fill(undefined));
});
