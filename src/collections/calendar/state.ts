/**
 * A calendar is two treaps that together cover all time: the bookings, and the gaps between them. Weights are
 * negated, so that `maxWeight` skips the bookings of low priority and the short gaps. This is a stored format: see
 * docs/formats.md.
 */

import { checkFormat } from '../../base/formats';
import type { Treap } from '../../base/types';
import * as map from '../../handle/functions';
import type { Span } from './time';

/** A stretch of time. A booking has a priority above 0, and free time has priority 0. */
export interface Booking<V = unknown, T = number> extends Span<T> {
  readonly priority: number;
  readonly value?: V;
}

/** One version of a free/busy timeline. It is plain data; read it through `evertreap/calendar`. */
export interface Calendar<V = unknown> {
  /** The version of the layout. */
  readonly calendar: number;
  /** Exists only for the compiler. */
  readonly '~types': () => V;
}

/** Stretches that do not overlap, by start. */
export type Stretches<V> = Treap<number, Booking<V>, number>;

export interface Parts<V> {
  readonly bookings: Stretches<V>;
  readonly gaps: Stretches<V>;
}

export const RULES = /* @__PURE__ */ map.rulesOf({});

export const partsOf = <V>(calendar: Calendar<V>): Parts<V> =>
  checkFormat(calendar, 'calendar', 'createCalendar()') as unknown as Parts<V>;

export const calendarOf = <V>(parts: Parts<V>): Calendar<V> => ({ calendar: 1, ...parts }) as unknown as Calendar<V>;

export function withGap<V>(gaps: Stretches<V>, start: number, end: number): Stretches<V> {
  return start < end ? map.upsert(RULES, gaps, start, { start, end, priority: 0 }, start - end) : gaps;
}

/** The stretches that share time with `span`. */
export function touching<V>(
  root: Stretches<V>,
  span: Span,
  reverse = false,
  maxWeight?: number,
): IterableIterator<Booking<V>> {
  const first = map.floor(RULES, root, span.start)?.value;
  const gte = first !== undefined && first.end > span.start ? first.start : span.start;
  return map.values(RULES, root, { gte, lt: span.end, reverse, maxWeight });
}

export const clipped = (stretch: Span, window: Span): Span => ({
  start: Math.max(stretch.start, window.start),
  end: Math.min(stretch.end, window.end),
});
