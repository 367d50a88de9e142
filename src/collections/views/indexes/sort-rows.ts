/** Stable sorts of all of a view's rows, which are most of the cost of building it. */

import type { Sorting } from '../order/sort-keys';
import { signOfPart } from '../order/tuples';
import type { Row } from './rows';

/**
 * The first part of each sort key as a number, if all are numbers or all are Dates. Sorting these reads one dense
 * array, where comparing rows would miss the cache up to three times on each side.
 */
function leadsOf(rows: readonly Row[], sign: number): Float64Array | undefined {
  const leads = new Float64Array(rows.length);
  let tuples: boolean | undefined;
  let dates: boolean | undefined;
  for (let i = 0; i < rows.length; i++) {
    const { sortKey } = rows[i];
    const isTuple = Array.isArray(sortKey);
    const lead: unknown = isTuple ? sortKey[0] : sortKey;
    const isDate = lead instanceof Date;
    if (sortKey !== null) tuples ??= isTuple;
    if (lead !== null) dates ??= isDate;
    if (sortKey !== null && isTuple !== tuples) return undefined;
    if (lead === null) leads[i] = Infinity;
    else if (dates ? isDate : typeof lead === 'number') leads[i] = sign * Number(lead);
    else return undefined;
  }
  return leads;
}

function firstIndexOf(rising: Float64Array, lead: number): number {
  let low = 0;
  for (let high = rising.length; low < high; ) {
    const middle = (low + high) >>> 1;
    if (rising[middle] < lead) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Rows that tie stay in the order given, which is that of their keys. */
export function sortRows(rows: readonly Row[], { compare, signs, isNatural }: Sorting): Row[] {
  const leads = isNatural ? leadsOf(rows, signOfPart(signs, 0)) : undefined;
  const byKey = (a: Row, b: Row): number => compare(a.sortKey, b.sortKey);
  if (leads === undefined) return [...rows].sort(byKey);

  // The engine sorts a typed array without calling back. Each row then takes the first free place among its equals.
  const rising = leads.slice().sort();
  const taken = new Uint32Array(rows.length);
  const sorted = new Array<Row>(rows.length);
  for (let i = 0; i < rows.length; i++) {
    const first = firstIndexOf(rising, leads[i]);
    sorted[first + taken[first]++] = rows[i];
  }
  for (let first = 0; first < rows.length; first += taken[first]) {
    if (taken[first] === 1) continue;
    const equals = sorted.slice(first, first + taken[first]).sort(byKey);
    for (let i = 0; i < equals.length; i++) sorted[first + i] = equals[i];
  }
  return sorted;
}

/** The rows of each group stay in the order given. */
export function groupRows(rows: readonly Row[], { compare, isNatural }: Sorting): Row[] {
  // Buckets serve only where groups that tie are identical.
  const isPlain = ({ group }: Row): boolean =>
    group === null || (typeof group !== 'object' && typeof group !== 'bigint');
  if (!isNatural || !rows.every(isPlain)) return [...rows].sort((a, b) => compare(a.group, b.group));
  const buckets = new Map<unknown, Row[]>();
  for (const row of rows) {
    const bucket = buckets.get(row.group);
    if (bucket === undefined) buckets.set(row.group, [row]);
    else bucket.push(row);
  }
  const grouped: Row[] = [];
  for (const group of [...buckets.keys()].sort(compare))
    for (const row of buckets.get(group) as Row[]) grouped.push(row);
  return grouped;
}
