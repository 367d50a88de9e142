import { deepStrictEqual as same } from 'node:assert';
import { execFileSync } from 'node:child_process';
import * as C from 'evertreap/calendar';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { deepFreeze, failure, range, throughJson } from '../support/helpers.js';

// The model is an array of bookings, searched one millisecond at a time.
const inWay = (list, { start, end }) => list.filter((booking) => booking.start < end && booking.end > start);
const inOrder = (list) => list.toSorted((a, b) => a.start - b.start);
const except = (list, gone) => list.filter((booking) => !gone.includes(booking));
const exact = (list, span) => list.filter(({ start, end }) => start === span.start && end === span.end);

function freeIn(list, window) {
  const gaps = [];
  for (let start = window.start; start < window.end; start++) {
    if (inWay(list, { start, end: start + 1 }).length > 0) continue;
    if (gaps.at(-1)?.end === start) gaps.at(-1).end++;
    else gaps.push({ start, end: start + 1, priority: 0 });
  }
  return gaps;
}

function slotBelow(list, priority, { from, to, duration, latest }) {
  const slots = range(Math.max(0, to - from - duration + 1), (i) => ({ start: from + i, end: from + i + duration }));
  return slots.filter((slot) => inWay(list, slot).every((booking) => booking.priority < priority)).at(latest ? -1 : 0);
}

const steps = {
  book(calendar, list, { span, priority, value }) {
    const booking = { ...span, priority, value };
    if (inWay(list, span).length === 0) return [C.book(calendar, booking), inOrder([...list, booking])];
    const error = failure(() => C.book(calendar, booking));
    same([error.code, error.conflicts], ['BOOKING_CONFLICT', inWay(list, span)]);
    return [calendar, list];
  },
  cancel(calendar, list, { span, value }) {
    const target = list[value] ?? span;
    return [C.cancel(calendar, target), except(list, exact(list, target))];
  },
  removeRange(calendar, list, { span }) {
    const result = C.removeRange(calendar, span);
    same(result.removed, inWay(list, span));
    return [result.calendar, except(list, inWay(list, span))];
  },
  bump(calendar, list, { query, priority, value }) {
    const result = C.bump(calendar, { ...query, priority, value });
    const slot = slotBelow(list, priority, query);
    same(result === undefined, slot === undefined);
    if (slot === undefined) return [calendar, list];
    same([result.booking, result.displaced], [{ ...slot, priority, value }, inWay(list, slot)]);
    return [result.calendar, inOrder([...except(list, inWay(list, slot)), result.booking])];
  },
};

test('matches brute force', () => {
  const upTo = (max) => fc.integer({ min: 1, max });
  const spanOf = (max) =>
    fc.tuple(fc.nat(150), upTo(max)).map(([at, length]) => ({ start: at - 20, end: at - 20 + length }));
  const input = fc.record({
    name: fc.constantFrom(...Object.keys(steps), ...Array(6).fill('book')),
    span: spanOf(4),
    window: spanOf(40),
    priority: upTo(3),
    value: fc.nat(40),
    duration: upTo(8),
    latest: fc.boolean(),
  });
  fc.assert(
    fc.property(
      fc.array(input, { maxLength: 120, size: 'max' }),
      fc.constantFrom(deepFreeze, throughJson),
      (inputs, keep) => {
        const versions = [];
        let [calendar, list] = [C.createCalendar(), []];
        for (const { name, span, window, priority, value, duration, latest } of inputs) {
          const query = { from: window.start, to: window.end, duration, latest };
          [calendar, list] = steps[name](keep(calendar), list, { span: { ...span }, query, priority, value });
          versions.push({ calendar, list, span, window, query, priority });
        }
        for (const { calendar, list, span, window, query, priority } of versions) {
          const both = inOrder([...inWay(list, window), ...freeIn(list, window)]);
          same([C.busy(calendar), C.findExact(calendar, span)], [list, exact(list, span)[0]]);
          same([C.conflicts(calendar, window), C.free(calendar, window)], [inWay(list, window), freeIn(list, window)]);
          same([C.timeline(calendar, window), C.conflicts(calendar, window, { includeFree: true })], [both, both]);
          same(C.findFree(calendar, query), slotBelow(list, 0, query));
          same(C.findLowerPriority(calendar, { ...query, priority }), slotBelow(list, priority, query));
        }
      },
    ),
  );
});

test('time between two bookings is no conflict', () => {
  const calendar = C.book(C.book(C.createCalendar(), { start: 1, end: 4, priority: 1 }), {
    start: 5,
    end: 7,
    priority: 1,
  });
  expect(C.conflicts(calendar, { start: 4, end: 5 })).toEqual([]);
});

test('findFree reads few objects, however many short gaps lie before the slot', () => {
  const booked = (calendar, i) => C.book(calendar, { start: i * 10, end: i * 10 + 9, priority: 1 });
  const read = new Set();
  const watched = (value) => {
    if (typeof value !== 'object' || value === null) return value;
    read.add(value);
    return new Proxy(value, { get: (target, name) => watched(target[name]) });
  };
  const calendar = watched(range(20_000).reduce(booked, C.createCalendar()));
  expect(C.findFree(calendar, { from: 0, to: 1e6, duration: 2 })).toEqual({ start: 199_999, end: 200_001 });
  expect(read.size).toBeLessThan(150);
});

describe('times', () => {
  const startOf = (start) => C.free(C.createCalendar(), { start, end: '9999-12-31T23:59:59.999Z' })[0].start;

  test('agree with Date for every year and offset', () => {
    const moment = fc.date({
      min: new Date('0000-01-02T00:00Z'),
      max: new Date('9999-12-30T00:00Z'),
      noInvalidDate: true,
    });
    fc.assert(
      fc.property(moment, fc.constantFrom('Z', '+02:00', '-09:30', '+14:00'), (date, offset) => {
        const text = date.toISOString().replace('Z', offset);
        same([startOf(text), startOf(date), startOf(date.getTime())], [Date.parse(text), +date, +date]);
      }),
    );
  });

  test.each([
    ['2026-03-01T09:30:00', /no offset/],
    ['2026-03-01', /no offset/],
    ['2026-02-29T09:30Z', /date that does not exist/],
    ['2026-13-01T09:30Z', /date that does not exist/],
    ['2026-03-01T25:00Z', /time of day/],
    ['2026-03-01T09:30+25:00', /offset that does not exist/],
    ['20260507T090000', /no offset/],
    ['2026-W19-4T09:00Z', /week date, which is an unsupported/],
    ['2026-127T09:00Z', /ordinal date, which is an unsupported/],
    ['2026127T0900Z', /ordinal date, which is an unsupported/],
    ['+002026-05-07T09:00Z', /unsupported/],
    ['2026-05-07T09.5Z', /unsupported/],
    ['2026-05-07T09:00+02:00[Europe/Paris]', /unsupported/],
    ['2016-12-31T23:59:60Z', /leap second, which is unsupported/],
    ['1 March 2026', /not an ISO 8601/],
    [new Date(NaN), /not a time/],
    [1.5, /not a time/],
    [undefined, /not a time/],
    [3e14, /years 0 to 9999/],
  ])('refuse %s', (time, cause) => {
    expect(failure(() => startOf(time))).toMatchObject({ code: 'INVALID_TIME', message: expect.stringMatching(cause) });
  });

  test.each([
    '20260507T090000Z',
    '20260507T0900Z',
    '2026-05-07T09Z',
    '20260507T110000.000+0200',
    '2026-05-07T04:00−05',
  ])('read %s', (time) => expect(startOf(time)).toBe(Date.UTC(2026, 4, 7, 9)));

  test('do not depend on the time zone', () => {
    const program = `const C = require('evertreap/calendar');
      process.stdout.write(JSON.stringify(C.free(C.createCalendar(), { start: '0050-01-01T00:00Z', end: '2026-03-08T02:30-05:00' })))`;
    for (const TZ of ['America/New_York', 'Pacific/Kiritimati']) {
      const [{ start, end }] = JSON.parse(execFileSync(process.execPath, ['-e', program], { env: { TZ } }));
      expect([start, end]).toEqual([Date.parse('0050-01-01T00:00Z'), Date.parse('2026-03-08T07:30Z')]);
    }
  });
});

test('refuses an empty booking, a priority of 0 and an empty duration', () => {
  const empty = C.createCalendar();
  expect(failure(() => C.book(empty, { start: 5, end: 5, priority: 1 })).code).toBe('INVALID_INTERVAL');
  expect(failure(() => C.book(empty, { start: 1, end: 5, priority: 0 })).message).toMatch(/priority/);
  expect(failure(() => C.busy(empty, { from: 1, to: 5 })).message).toMatch(/start, end/);
  expect(failure(() => C.findFree(empty, { from: 1, to: 5, duration: 0 })).message).toMatch(/duration/);
});
