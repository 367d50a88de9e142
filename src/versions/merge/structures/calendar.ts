/** Bookings merge by their start. One of theirs that overlaps one of mine is a conflict, since both cannot stay. */
import { sameData } from '../../../base/equality';
import { checkFormat } from '../../../base/formats';
import { mergeValue } from '../../../base/three-way';
import type { Treap } from '../../../base/types';
import { type Booking, book, busy, type Calendar, cancel } from '../../../collections/calendar';
import * as map from '../../../handle/functions';
import type { MergePart, Site } from '../site';

type Side = Booking | undefined;

/** A start at which the merged calendar differs from mine. */
interface Outcome {
  readonly site: Site;
  readonly base: Side;
  readonly mine: Side;
  readonly kept: Side;
}

const bookingsOf = (calendar: Calendar): Treap<unknown, unknown, unknown> =>
  (checkFormat(calendar, 'calendar', 'createCalendar()') as unknown as { bookings: Treap }).bookings;

function outcomeOf(site: Site, base: Side, mine: Side, theirs: Side): Outcome {
  // Fields merge only within one booking. Two that were made for one start are rivals.
  const isOneBooking = base && mine && theirs && (mine.end === base.end || theirs.end === base.end);
  const kept = mergeValue<unknown>(base, mine, theirs, (...sides) =>
    isOneBooking ? site.merge(...sides) : site.conflict(...sides),
  );
  return { site, base, mine, kept: kept as Side };
}

const needsTime = ({ mine, kept }: Outcome): boolean =>
  kept !== undefined && !(mine && kept.start >= mine.start && kept.end <= mine.end);

/** Puts the kept booking in place of mine, unless one that is in its way wins. */
function apply(calendar: Calendar, { site, base, mine, kept }: Outcome): Calendar {
  // An earlier conflict may have cost mine its place.
  const without = mine && busy(calendar, mine).includes(mine) ? cancel(calendar, mine) : calendar;
  if (kept === undefined) return without;
  let cleared = without;
  for (const rival of busy(without, kept)) {
    const winner = site.conflict(base, rival, kept) as Side;
    if (sameData(winner, rival)) return calendar;
    if (!sameData(winner, kept)) {
      // Any other answer takes the place of both.
      const rest = cancel(without, rival);
      return winner === undefined ? rest : book(rest, winner);
    }
    cleared = cancel(cleared, rival);
  }
  return book(cleared, kept);
}

export const mergeCalendars: MergePart<Calendar> = (base, mine, theirs, site) => {
  const rules = map.rulesOf({});
  const changes = map.diff(rules, base ? bookingsOf(base) : null, bookingsOf(theirs));
  const outcomes = Array.from(changes, ({ key, before, after }) =>
    outcomeOf(
      site.child(key),
      before?.value as Side,
      map.get(rules, bookingsOf(mine), key) as Side,
      after?.value as Side,
    ),
  ).filter((outcome) => outcome.kept !== outcome.mine);
  // Time is freed first, so that nothing conflicts with a booking that is about to go or shrink.
  return outcomes.sort((a, b) => Number(needsTime(a)) - Number(needsTime(b))).reduce(apply, mine);
};
