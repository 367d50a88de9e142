import { checkFields } from '../../base/arguments';
import * as map from '../../handle/functions';
import { type Booking, type Calendar, clipped, partsOf, RULES, touching } from './state';
import { ALL_TIME, type Span, type Time, toSpan } from './time';

/** The booking with exactly this start and end. O(log n). */
export function findExact<V>(calendar: Calendar<V>, span: Span<Time>): Booking<V> | undefined {
  const { start, end } = toSpan(span);
  const booking = map.get(RULES, partsOf(calendar).bookings, start);
  return booking?.end === end ? booking : undefined;
}

/** The k bookings that share time with `window`, whole and in order. O(log n + k). */
export function busy<V>(calendar: Calendar<V>, window: Span<Time> = ALL_TIME): Booking<V>[] {
  return [...touching(partsOf(calendar).bookings, toSpan(window))];
}

/** The k free stretches in `window`, cut to it, in order and with priority 0. O(log n + k). */
export function free<V>(calendar: Calendar<V>, window: Span<Time> = ALL_TIME): Booking<V>[] {
  const span = toSpan(window);
  return Array.from(touching(partsOf(calendar).gaps, span), (gap) => ({ ...clipped(gap, span), priority: 0 }));
}

/** `busy` and `free` together, in order. O(log n + k). */
export function timeline<V>(calendar: Calendar<V>, window: Span<Time> = ALL_TIME): Booking<V>[] {
  return [...busy(calendar, window), ...free(calendar, window)].sort((a, b) => a.start - b.start);
}

/** The k bookings in the way of `span`, and with `includeFree` the free time between them. O(log n + k). */
export function conflicts<V>(
  calendar: Calendar<V>,
  span: Span<Time>,
  options: { readonly includeFree?: boolean | undefined } = {},
): Booking<V>[] {
  const { includeFree } = checkFields('options', options, ['includeFree']);
  return (includeFree ? timeline : busy)(calendar, toSpan(span));
}
