import { checkFields, checkInteger } from '../../base/arguments';
import { book, checkPriority, removeRange } from './edit';
import { findExact } from './list';
import { type Booking, type Calendar, clipped, partsOf, touching } from './state';
import { type Span, type Time, toSpan } from './time';

/** A wish for `duration` milliseconds between `from` and `to`. */
export interface SlotQuery {
  readonly from: Time;
  readonly to: Time;
  readonly duration: number;
  /** Asks for the latest slot, in place of the earliest. */
  readonly latest?: boolean | undefined;
}

export interface PriorityQuery extends SlotQuery {
  readonly priority: number;
}

/** What `bump` did. */
export interface Bump<V> {
  readonly calendar: Calendar<V>;
  readonly booking: Booking<V>;
  /** The bookings that had to go, whole and in order. */
  readonly displaced: Booking<V>[];
}

function windowOf(query: SlotQuery): Span {
  checkFields('A query', query, ['from', 'to', 'duration', 'latest', 'priority', 'value']);
  checkInteger('duration', query.duration, 1);
  return toSpan({ start: query.from, end: query.to });
}

function slotIn({ start, end }: Span, { duration, latest }: SlotQuery): Span | undefined {
  if (end - start < duration) return undefined;
  return latest ? { start: end - duration, end } : { start, end: start + duration };
}

/** The earliest or latest free slot of the duration, or `undefined`. O(log n), however many short gaps there are. */
export function findFree(calendar: Calendar, query: SlotQuery): Span | undefined {
  const window = windowOf(query);
  // Every gap met is long enough, so only the two that the window cuts can fail.
  for (const gap of touching(partsOf(calendar).gaps, window, query.latest, -query.duration)) {
    const slot = slotIn(clipped(gap, window), query);
    if (slot !== undefined) return slot;
  }
  return undefined;
}

/**
 * The earliest or latest slot of the duration that holds only free time and bookings of lower priority, or
 * `undefined`. O(log n) for each booking of equal or higher priority that it passes.
 */
export function findLowerPriority(calendar: Calendar, query: PriorityQuery): Span | undefined {
  let rest = windowOf(query);
  for (const blocker of touching(partsOf(calendar).bookings, rest, query.latest, -checkPriority(query.priority))) {
    const earlier = { start: rest.start, end: blocker.start };
    const later = { start: blocker.end, end: rest.end };
    const slot = slotIn(query.latest ? later : earlier, query);
    if (slot !== undefined) return slot;
    rest = query.latest ? earlier : later;
  }
  return slotIn(rest, query);
}

/**
 * Books the slot that `findLowerPriority` gives, and removes the k bookings there. Gives `undefined` when nothing
 * fits. Costs that search, plus O(log n + k).
 */
export function bump<V>(calendar: Calendar<V>, query: PriorityQuery & { readonly value?: V }): Bump<V> | undefined {
  const slot = findLowerPriority(calendar, query);
  if (slot === undefined) return undefined;
  const cleared = removeRange(calendar, slot);
  const next = book(cleared.calendar, { ...slot, priority: query.priority, value: query.value });
  return { calendar: next, booking: findExact(next, slot) as Booking<V>, displaced: cleared.removed };
}
