import { refuse } from '../../base/arguments';
import { describe, TreapError, tagOf } from '../../base/errors';

/** Epoch milliseconds, a Date, or an ISO 8601 string with an offset, in the years 0 to 9999. */
export type Time = number | Date | string;

/** The time from `start` up to, and without, `end`. */
export interface Span<T = number> {
  readonly start: T;
  readonly end: T;
}

/** From the first moment of year 0 to the end of year 9999, in UTC. */
export const ALL_TIME: Span = { start: -62_167_219_200_000, end: 253_402_300_800_000 };

/** A calendar date and a time, in the extended form or in the basic one, which has no separators. */
const ISO_8601 =
  /^(\d{4})-?(\d\d)-?(\d\d)(?:[T ](\d\d)(?::?(\d\d)(?::?(\d\d)(?:[.,](\d+))?)?)?(Z|([+−-])(\d\d)(?::?(\d\d))?)?)?$/i;

/** The rest of the standard and of its extensions, which is valid but not read. */
const UNSUPPORTED_FORMS: readonly (readonly [form: RegExp, name: string])[] = [
  [/^\d{4}-?W\d\d/i, 'a week date'],
  [/^\d{4}-?\d{3}(T|$)/i, 'an ordinal date'],
  [/^[+−-]\d{4,}-?\d\d/, 'an expanded year'],
  [/^\d{4}(-\d\d)?$/, 'a year or a month alone'],
  [/^[\d-]+T\d\d(:?\d\d)?[.,]\d/i, 'a fraction of an hour or a minute'],
  [/^[\d-]+T[\d:.,Z+-]+\[.+\]$/i, 'a time with a named zone'],
  [/^T?\d\d:\d\d|^T\d\d/i, 'a time without a date'],
  [/^P[\dT]|^[\d-]+T[\d:.,Z+-]+\/[\dP]|^R\d*\//i, 'a duration or an interval'],
];

function invalid(time: unknown, problem: string): never {
  throw new TreapError('INVALID_TIME', `${describe(time)} ${problem}.`);
}

function unreadable(text: string): never {
  const name = UNSUPPORTED_FORMS.find(([form]) => form.test(text.trim()))?.[1];
  const problem =
    name === undefined ? 'is not an ISO 8601 time' : `is ${name}, which is an unsupported form of ISO 8601`;
  return invalid(text, `${problem}. Write it as 2026-03-01T09:30:00Z`);
}

/** `Date.parse` will not do: it reads a time without an offset as local, and turns 30 February into 2 March. */
function parse(text: string): number {
  const match = ISO_8601.exec(text.trim()) ?? unreadable(text);
  const [fraction = '', offset, sign] = match.slice(7, 10);
  if (offset === undefined)
    invalid(text, 'has no offset, so its moment is unknown. Give a time with Z or one such as +02:00');
  const [year, month, day, hour, minute, second, , , , offsetHours, offsetMinutes] = match
    .slice(1)
    .map((part) => Number(part ?? 0));

  const date = new Date(0);
  date.setUTCFullYear(year, month - 1, day);
  if (date.getUTCMonth() !== month - 1) invalid(text, 'is a date that does not exist');
  const sinceMidnight = ((hour * 60 + minute) * 60 + second) * 1000 + Number(fraction.slice(0, 3).padEnd(3, '0'));
  if (second === 60) invalid(text, 'is a leap second, which is unsupported: epoch milliseconds have none');
  if (minute > 59 || second > 59 || sinceMidnight > 86_400_000) invalid(text, 'is a time of day that does not exist');
  if (offsetHours > 23 || offsetMinutes > 59) invalid(text, 'has an offset that does not exist');
  return date.getTime() + sinceMidnight - (sign === '+' ? 1 : -1) * (offsetHours * 60 + offsetMinutes) * 60_000;
}

function toMilliseconds(time: Time): number {
  const value =
    typeof time === 'string' ? parse(time) : tagOf(time) === 'Date' ? (time as Date).getTime() : (time as number);
  if (!Number.isInteger(value))
    invalid(time, 'is not a time. Give whole epoch milliseconds, a valid Date or an ISO 8601 string');
  if (value < ALL_TIME.start || value > ALL_TIME.end) invalid(time, 'is outside the years 0 to 9999');
  return value;
}

export function toSpan(span: Span<Time>): Span {
  if (!('start' in Object(span) && 'end' in Object(span))) refuse('A span', '{ start, end }', span);
  const start = toMilliseconds(span.start);
  const end = toMilliseconds(span.end);
  if (start < end) return { start, end };
  throw new TreapError(
    'INVALID_INTERVAL',
    `The end, ${describe(span.end)}, must be after the start, ${describe(span.start)}.`,
  );
}
