/** Stable sorts of all of a view's rows, which are most of the cost of building it. */
import type { Row } from './rows';
import type { Sorting } from './sort-keys';

/**
 * The first part of each sort key as a number, if all are numbers or all are Dates. Comparing these reads one dense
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

/** Rows that tie stay in the order given, which is that of their keys. */
export function sortRows(rows: readonly Row[], { compare, leadSign }: Sorting): Row[] {
  const leads = leadSign === 0 ? undefined : leadsOf(rows, leadSign);
  if (leads === undefined) return [...rows].sort((a, b) => compare(a.sortKey, b.sortKey));
  return rows
    .map((_, index) => index)
    .sort((i, j) => (leads[i] < leads[j] ? -1 : leads[i] > leads[j] ? 1 : compare(rows[i].sortKey, rows[j].sortKey)))
    .map((index) => rows[index]);
}

/** The rows of each group stay in the order given. */
export function groupRows(rows: readonly Row[], { compare, leadSign }: Sorting): Row[] {
  // Buckets serve only where groups that tie are identical.
  const isPlain = ({ group }: Row): boolean =>
    group === null || (typeof group !== 'object' && typeof group !== 'bigint');
  if (leadSign === 0 || !rows.every(isPlain)) return [...rows].sort((a, b) => compare(a.group, b.group));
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
