/**
 * Finds labels for new entities. Most fit between their neighbours. Where they do not, a window around them is spread
 * out, as in Dietz and Sleator's order maintenance: a wider window must offer more room for each entity, so it is
 * needed ever more seldom.
 */
import * as map from '../../../../handle/functions';
import { RULES, SPACING, type Table } from './table';

/** Labels are multiples of this, and no further from 0 than `MAX_LABEL`, so that sums of them are exact. */
const UNIT = 2 ** -20;
export const MAX_LABEL = 2 ** 32;

/** A window of m entities is wide enough when it has this much room for each, times m. */
const ROOM = 256 * UNIT;
/** The share of a window that is left free on each side of the newcomers, since more are likely to follow. */
const RESERVE = 1 / 32;

/** A place before `label`, and after every lesser label. */
export const justBefore = (label: number): number => label - UNIT / 2;

const roundDown = (distance: number): number => Math.floor(distance / UNIT) * UNIT;

function series(first: number, step: number, count: number): number[] {
  const labels: number[] = [];
  for (let i = 0; i < count; i++) labels.push(first + i * step);
  return labels;
}

/** The label at a position, or an infinity past either end. */
export function labelAt<T>(table: Table<T>, index: number): number {
  return index < 0 ? -Infinity : (map.at(RULES, table.order, index)?.key ?? Infinity);
}

function beyondAnEnd(low: number, high: number, count: number): number[] {
  if (low !== -Infinity) return series(Math.floor(low) + SPACING, SPACING, count);
  return series(high === Infinity ? 0 : Math.ceil(high) - count * SPACING, SPACING, count);
}

/** `count` rising labels between two others, or `undefined` if there is no room. */
export function labelsBetween(
  low: number,
  high: number,
  count: number,
  recent: readonly number[],
): number[] | undefined {
  if (high - low === Infinity) return beyondAnEnd(low, high, count);
  const even = roundDown((high - low) / (count + 1));
  if (even === 0) return undefined;
  const newest = recent.find((label) => label === low || label === high);
  if (newest === undefined) return series(low + even, even, count);
  // Entities that arrive one after another take short steps, where halving would soon use up the gap.
  const step = roundDown(Math.sqrt(even * UNIT));
  return series(newest === low ? low + step : high - count * step, step, count);
}

/** New labels for the entities from position `from` up to `to`, and for the newcomers among them. */
export interface Window {
  readonly from: number;
  readonly to: number;
  readonly labels: readonly number[];
}

/** Makes room for `count` entities at position `index`. */
export function widen<T>(table: Table<T>, index: number, count: number): Window {
  const size = map.size(RULES, table.order);
  for (let reach = 1; ; reach *= 2) {
    const [from, to] = [Math.max(0, index - reach), Math.min(size, index + reach)];
    const [low, high] = [labelAt(table, from - 1), labelAt(table, to)];
    const total = to - from + count;
    if (high - low === Infinity) return { from, to, labels: beyondAnEnd(low, high, total) };
    if (high - low < ROOM * total * total) continue;
    const reserve = roundDown((high - low) * RESERVE);
    const step = roundDown((high - low - 2 * reserve) / (total + 1));
    const reservesBefore = (position: number): number => (position < index ? 0 : position < index + count ? 1 : 2);
    const labels = series(low + step, step, total).map((label, i) => label + reserve * reservesBefore(from + i));
    return { from, to, labels };
  }
}
