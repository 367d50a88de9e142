/** A view's rows, and the rules that make and order them. */
import { checkFields, checkFunction, checkIterable, checkSynchronous, refuse } from '../../../base/arguments';
import { compareNatural } from '../../../base/comparators';
import type { Comparator, Entry } from '../../../base/types';
import { rulesOf } from '../../../handle/options';
import { compare } from '../../../tree/order';
import type { Rules } from '../../../tree/rules';
import { createSorting, type Sorting } from '../order/sort-keys';
import { signOfPart } from '../order/tuples';
import type { ViewOptions } from '../types';

/** An entry with what the callbacks said of it. They are never asked again, so an impure one cannot lose a row. */
export interface Row extends Entry {
  readonly sortKey: unknown;
  readonly group: unknown;
  /** Under `groupByEach`, a copy of the row for each of its groups. */
  readonly copies?: readonly Row[];
}

/** A view's options, in the form that its index uses. */
export interface Plan {
  /** Gives `undefined` for an entry that `where` leaves out. */
  readonly rowOf: (entry: Entry) => Row | undefined;
  readonly hasGroups: boolean;
  readonly sorting: Sorting;
  readonly grouping: Sorting;
  /** The rules of the index's three trees. */
  readonly byKey: Rules;
  readonly sorted: Rules;
  readonly grouped: Rules;
}

export type AnyViewOptions = ViewOptions<unknown, unknown, unknown, unknown, unknown>;

export const VIEW_OPTIONS = ['where', 'sortBy', 'direction', 'compare', 'groupBy', 'groupByEach', 'compareGroups'];

/** A filter keeps one bit for each row of a run, in one integer. */
const RUN_LENGTH = 32;

export const entryOf = ({ key, value, weight }: Row): Entry => ({ key, value, weight });

/** What stands for a row in the tree of groups. */
export const membersOf = (row: Row | undefined): readonly Row[] => (row === undefined ? [] : (row.copies ?? [row]));

function sortingOf(compareKeys: Comparator<unknown>, options: AnyViewOptions): Sorting {
  const { sortBy, direction } = options;
  const given = options.compare as Comparator<unknown> | undefined;
  if (sortBy !== undefined) return createSorting('A sort key', given, direction);
  if (given !== undefined || direction !== undefined) return createSorting('A key', given ?? compareKeys, direction);
  // With nothing said about order, the rows keep the Handle's, in which `null` is a key like any other.
  const { keys } = rulesOf({ compareKeys });
  return {
    normalize: (key) => key,
    compare: (a, b) => compare(keys, a, b),
    signs: { whole: 1, parts: [] },
    isNatural: false,
    goesByType: () => compareKeys === compareNatural,
  };
}

/** The distinct groups among those that `groupByEach` gave. */
function distinctGroups({ normalize, compare }: Sorting, given: Iterable<unknown> | null | undefined): unknown[] {
  if (typeof given === 'string') refuse('The result of groupByEach', 'an array of groups', given);
  const groups = Array.from(checkIterable('The result of groupByEach', given ?? []), normalize).sort(compare);
  return groups.filter((group, i) => i === 0 || compare(groups[i - 1], group) !== 0);
}

export function createPlan(compareKeys: Comparator<unknown>, options: AnyViewOptions): Plan {
  const { where, sortBy, groupBy, groupByEach, compareGroups } = checkFields('options', options, VIEW_OPTIONS);
  for (const [name, callback] of Object.entries({ where, sortBy, groupBy, groupByEach }))
    if (callback !== undefined) checkFunction(name, callback);
  if (groupBy && groupByEach) refuse('groupBy', 'left out when groupByEach is given', groupBy);
  const sorting = sortingOf(compareKeys, options);
  const grouping = createSorting('A group', compareGroups as Comparator<unknown> | undefined);
  const byKey = rulesOf({ compareKeys, runLength: RUN_LENGTH });
  const sign = sorting.isNatural ? signOfPart(sorting.signs, 0) : 0;

  function compareRows(a: Row, b: Row): number {
    const x = a.sortKey;
    const y = b.sortKey;
    // Two different numbers are the commonest case, and need no further call.
    if (sign !== 0 && typeof x === 'number' && typeof y === 'number' && x !== y) return x < y ? -sign : sign;
    return a === b ? 0 : sorting.compare(x, y) || compare(byKey.keys, a.key, b.key);
  }
  const compareMembers = (a: Row, b: Row): number => grouping.compare(a.group, b.group) || compareRows(a, b);

  function rowOf(entry: Entry): Row | undefined {
    const { key, value, weight } = entry;
    if (where !== undefined && !checkSynchronous('where', where(entry))) return undefined;
    const sortKey = sorting.normalize(sortBy === undefined ? key : sortBy(entry));
    if (groupByEach === undefined)
      return { key, value, weight, sortKey, group: groupBy === undefined ? null : grouping.normalize(groupBy(entry)) };
    const copies = distinctGroups(grouping, groupByEach(entry)).map((group) => ({
      key,
      value,
      weight,
      sortKey,
      group,
    }));
    return { key, value, weight, sortKey, group: null, copies };
  }

  return {
    rowOf,
    hasGroups: groupBy !== undefined || groupByEach !== undefined,
    sorting,
    grouping,
    byKey,
    sorted: rulesOf({ compareKeys: compareRows, runLength: RUN_LENGTH }),
    grouped: rulesOf({ compareKeys: compareMembers, runLength: RUN_LENGTH }),
  };
}
