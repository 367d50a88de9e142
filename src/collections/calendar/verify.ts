import { describe } from '../../base/errors';
import { demand } from '../../base/formats';
import type { Entry } from '../../base/types';
import * as map from '../../handle/functions';
import { type Booking, type Calendar, partsOf, RULES, type Stretches } from './state';
import { ALL_TIME } from './time';

function checkedStretches(
  root: Stretches<unknown>,
  isSound: (entry: Entry<number, Booking, number>) => boolean,
): Booking[] {
  map.verify(RULES, root);
  return Array.from(map.entries(RULES, root), (entry) => {
    const { key, value } = entry;
    const isSpan = Number.isInteger(key) && value?.start === key && Number.isInteger(value.end) && value.end > key;
    demand(isSpan && isSound(entry), 'calendar', `the stretch at ${describe(key)} is malformed`);
    return value;
  });
}

/** Throws an error that names the first damage in a calendar. Safe on any input. O(n log n). */
export function verify(calendar: Calendar): void {
  const parts = partsOf(calendar);
  const bookings = checkedStretches(
    parts.bookings,
    ({ value, weight }) => Number.isFinite(value.priority) && value.priority > 0 && weight === -value.priority,
  );
  const gaps = checkedStretches(
    parts.gaps,
    ({ value, weight }) => value.priority === 0 && weight === value.start - value.end,
  );
  let reached = ALL_TIME.start;
  let wasFree = false;
  for (const { start, end, priority } of [...bookings, ...gaps].sort((a, b) => a.start - b.start)) {
    demand(
      start === reached && !(wasFree && priority === 0),
      'calendar',
      `bookings and free time do not meet at ${reached}`,
    );
    reached = end;
    wasFree = priority === 0;
  }
  demand(reached === ALL_TIME.end, 'calendar', `nothing covers the time from ${reached}`);
}
