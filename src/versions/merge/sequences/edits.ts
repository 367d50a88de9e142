/** What texts, lists and arrays have in common: each side's edits, placed in the base so that the two can be compared. */

/** The base's values from `from` up to `to` give way to `inserted`. */
export interface Edit<V> {
  readonly from: number;
  readonly to: number;
  readonly inserted: V;
}

/** The edits that the splices of a `diff` stand for. Each splice counts its offset after those before it were made. */
export function editsOf<V extends ArrayLike<unknown>>(
  splices: Iterable<{ readonly at: number; readonly deleted: number; readonly inserted: V }>,
): Edit<V>[] {
  let shift = 0;
  return Array.from(splices, ({ at, deleted, inserted }) => {
    const from = at - shift;
    shift += inserted.length - deleted;
    return { from, to: from + deleted, inserted };
  });
}
