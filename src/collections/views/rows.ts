/** A view's rows, and the rules that make and order them. */
import { checkFields, checkFunction, checkSynchronous } from '../../base/arguments';
import type { Comparator, Entry } from '../../base/types';
import { rulesOf } from '../../handle/options';
import { compare } from '../../tree/order';
import type { Rules } from '../../tree/rules';
import { createSorting, type Sorting } from './sort-keys';
import type { ViewOptions } from './types';

/** An entry with what the callbacks said of it. They are never asked again, so an impure one cannot lose a row. */
export interface Row extends Entry {
  readonly sortKey: unknown;
  readonly group: unknown;
}

/** A view's options, in the form that its index uses. */
export interface Plan {
  /** Gives `undefined` for an entry that is filtered out. */
  readonly rowOf: (entry: Entry) => Row | undefined;
  readonly sorting: Sorting;
  readonly grouping: Sorting;
  /** The rules of the index's three trees. */
  readonly byKey: Rules;
  readonly sorted: Rules;
  readonly grouped: Rules;
}

export type AnyViewOptions = ViewOptions<unknown, unknown, unknown, unknown, unknown>;

const OPTIONS = ['where', 'sortBy', 'direction', 'compare', 'groupBy', 'compareGroups'];

export const entryOf = ({ key, value, weight }: Row): Entry => ({ key, value, weight });

function sortingOf(compareKeys: Comparator<unknown>, options: AnyViewOptions): Sorting {
  const { sortBy, direction } = options;
  const given = options.compare as Comparator<unknown> | undefined;
  if (sortBy !== undefined) return createSorting('A sort key', given, direction);
  if (given !== undefined || direction !== undefined) return createSorting('A key', given ?? compareKeys, direction);
  // With nothing said about order, the rows keep the Handle's, in which `null` is a key like any other.
  const { keys } = rulesOf({ compareKeys });
  return { settle: (key) => key, compare: (a, b) => compare(keys, a, b), leadSign: 0 };
}

export function createPlan(compareKeys: Comparator<unknown>, options: AnyViewOptions): Plan {
  const { where, sortBy, groupBy, compareGroups } = checkFields('options', options, OPTIONS);
  for (const [name, callback] of Object.entries({ where, sortBy, groupBy }))
    if (callback !== undefined) checkFunction(name, callback);
  const sorting = sortingOf(compareKeys, options);
  const grouping = createSorting('A group', compareGroups as Comparator<unknown> | undefined);
  const byKey = rulesOf({ compareKeys });
  const { leadSign } = sorting;
  function compareRows(a: Row, b: Row): number {
    const x = a.sortKey;
    const y = b.sortKey;
    // Two different numbers are the commonest case, and need no further call.
    if (leadSign !== 0 && typeof x === 'number' && typeof y === 'number' && x !== y)
      return x < y ? -leadSign : leadSign;
    return a === b ? 0 : sorting.compare(x, y) || compare(byKey.keys, a.key, b.key);
  }
  return {
    rowOf(entry) {
      const { key, value, weight } = entry;
      if (where !== undefined && !checkSynchronous('where', where(entry))) return undefined;
      const sortKey = sorting.settle(sortBy === undefined ? key : sortBy(entry));
      return { key, value, weight, sortKey, group: groupBy === undefined ? null : grouping.settle(groupBy(entry)) };
    },
    sorting,
    grouping,
    byKey,
    sorted: rulesOf({ compareKeys: compareRows }),
    grouped: rulesOf({ compareKeys: (a: Row, b: Row) => grouping.compare(a.group, b.group) || compareRows(a, b) }),
  };
}
