import { checkFields, refuse } from '../../base/arguments';
import { TreapError } from '../../base/errors';
import * as map from '../../handle/functions';
import { findExact } from './list';
import { type Booking, type Calendar, calendarOf, partsOf, RULES, touching, withGap } from './state';
import { ALL_TIME, type Span, type Time, toSpan } from './time';

const show = ({ start, end }: Span): string => `[${new Date(start).toISOString()}, ${new Date(end).toISOString()})`;

/** Thrown by `book`, with the code `BOOKING_CONFLICT`. */
export class BookingConflictError<V = unknown> extends TreapError {
  /** The bookings in the way, in order. */
  readonly conflicts: readonly Booking<V>[];

  constructor(wanted: Span, conflicts: readonly Booking<V>[]) {
    const others = conflicts.length > 1 ? ` and ${conflicts.length - 1} more` : '';
    super('BOOKING_CONFLICT', `${show(wanted)} overlaps ${show(conflicts[0])}${others}. Use findFree or bump.`);
    this.conflicts = conflicts;
  }
}

export function checkPriority(priority: number): number {
  return Number.isFinite(priority) && priority > 0 ? priority : refuse('priority', 'a finite number above 0', priority);
}

/** A calendar in which all time is free. O(1). */
export function createCalendar<V = unknown>(): Calendar<V> {
  return calendarOf({ bookings: null, gaps: withGap<V>(null, ALL_TIME.start, ALL_TIME.end) });
}

/** Adds a booking, or throws a `BookingConflictError` if its time is not free. O(log n). */
export function book<V>(calendar: Calendar<V>, booking: Booking<V, Time>): Calendar<V> {
  const { bookings, gaps } = partsOf(calendar);
  const span = toSpan(booking);
  const { priority, value } = checkFields('A booking', booking, ['start', 'end', 'priority', 'value']);
  checkPriority(priority);
  const gap = map.floor(RULES, gaps, span.start)?.value;
  if (gap === undefined || gap.end < span.end) throw new BookingConflictError(span, [...touching(bookings, span)]);
  return calendarOf({
    bookings: map.insert(
      RULES,
      bookings,
      span.start,
      { ...span, priority, ...(value !== undefined && { value }) },
      -priority,
    ),
    gaps: withGap(withGap(map.remove(RULES, gaps, gap.start), gap.start, span.start), span.end, gap.end),
  });
}

/** Removes, whole, the k bookings that share time with `span`. O(log n + k). */
export function removeRange<V>(
  calendar: Calendar<V>,
  span: Span<Time>,
): { calendar: Calendar<V>; removed: Booking<V>[] } {
  const parts = partsOf(calendar);
  const window = toSpan(span);
  const removed = [...touching(parts.bookings, window)];
  if (removed.length === 0) return { calendar, removed };
  const bookings = map.deleteRange(RULES, parts.bookings, { gte: removed[0].start, lt: window.end });
  // All that lies between the bookings on either side is now one gap.
  const start = map.lower(RULES, bookings, window.end)?.value.end ?? ALL_TIME.start;
  const end = map.ceiling(RULES, bookings, window.end)?.key ?? ALL_TIME.end;
  const gaps = withGap(map.deleteRange(RULES, parts.gaps, { gte: start, lt: end }), start, end);
  return { calendar: calendarOf({ bookings, gaps }), removed };
}

/** Removes the booking with exactly this start and end. Gives the same calendar if there is none. O(log n). */
export function cancel<V>(calendar: Calendar<V>, span: Span<Time>): Calendar<V> {
  return findExact(calendar, span) === undefined ? calendar : removeRange(calendar, span).calendar;
}
