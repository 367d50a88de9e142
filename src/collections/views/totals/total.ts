import { checkFields, checkFunction, checkSynchronous } from '../../../base/arguments';
import type { Entry, Treap } from '../../../base/types';
import type { Handle } from '../../../handle/types';
import type { AnyRoot } from '../../../tree/root';
import type { List } from '../../list/state';
import { clip, findRow, WINDOW_FIELDS, windowOf } from '../select/selection';
import type { GroupedView, MinMax, View } from '../types';
import { type AnyGroupedView, type AnyView, QUERY } from '../view';
import { type Source, sourceOf, viewSource } from './sources';
import { add, checkAddend, type Sum, totalOfSum } from './sum';
import { NOTHING, Summaries } from './summaries';
import type { ChainableGroupedTotal, ChainableTotal, ListEntry, Total, TotalOptions } from './types';

type AnyTotal = Total<never, unknown, unknown, unknown>;
export type AnyViewTotal = ChainableGroupedTotal<AnyRoot, unknown, Entry, unknown, unknown>;
type AnyOptions = Partial<TotalOptions<unknown, unknown>>;

/** The namespace of `evertreap/list`, as far as the compiler needs to tell it from other sources. */
interface ListFunctions {
  readonly move: (list: null, from: number, to: number) => unknown;
  readonly splice: unknown;
}

type Options<Item, T> = TotalOptions<Item, T> &
  ([T] extends [number] ? unknown : Record<[T] extends [bigint] ? 'empty' : 'combine' | 'empty', unknown>);

/** A sum of ones and twos is any number. */
type Widened<T> = T extends number ? number : T;

export const TOTAL_OPTIONS = ['measure', 'combine', 'empty'];

const isMissing = (amount: unknown): boolean => amount === undefined || amount === null || Number.isNaN(amount);

function summariesOf({ itemAt }: Source, options: AnyOptions): Summaries {
  const measure = checkFunction('measure', options.measure as (item: unknown) => unknown);
  const { combine } = options;
  const check = combine === undefined ? checkAddend : checkSynchronous;
  return new Summaries(
    (run, index) => {
      const item = itemAt(run, index);
      const amount = item === NOTHING ? undefined : measure(item);
      return isMissing(amount) ? NOTHING : check('A measure', amount);
    },
    combine === undefined ? (add as (a: unknown, b: unknown) => unknown) : checkFunction('combine', combine),
  );
}

/** Gives the function from a summary to the total that a caller sees, which starts from `empty` as a fold does. */
function finisherOf(options: AnyOptions): (summary: unknown) => unknown {
  const { combine, empty = 0 } = options;
  if (combine === undefined) {
    const start = checkAddend('empty', empty);
    return (sum) => (sum === NOTHING ? start : totalOfSum(start, sum as Sum));
  }
  // The default of 0 is no identity for a minimum, so it stands only for no rows.
  if (options.empty === undefined) {
    const none = 'empty' in options ? undefined : 0;
    return (summary) => (summary === NOTHING ? none : summary);
  }
  // A total that is an object keeps its identity for as long as its summary does.
  const totals = new WeakMap<object, unknown>();
  return (summary) => {
    if (summary === NOTHING) return empty;
    if (typeof summary !== 'object' || summary === null) return combine(empty, summary);
    if (!totals.has(summary)) totals.set(summary, combine(empty, summary));
    return totals.get(summary);
  };
}

function readsOf({ select, found }: Source, summaries: Summaries, finish: (summary: unknown) => unknown): AnyTotal {
  return {
    get(root, range = {}) {
      const { tree, spans } = windowOf(select(root, checkFields('A range', range, WINDOW_FIELDS)), range);
      return finish(summaries.ofSpans(tree, spans));
    },
    seek(root, passes) {
      checkFunction('The test', passes);
      const rows = select(root, {});
      const test = (summary: unknown): boolean => checkSynchronous('The test', passes(finish(summary)));
      const reached = summaries.seek(rows.tree, rows.spans, test);
      // A test that the total of no rows passes stops at the first row, which a filter may leave out.
      const index = reached < 0 ? -1 : findRow(clip(rows, reached, Infinity), 0);
      return index < 0 ? undefined : found(root, rows.tree, index);
    },
  };
}

/** A group or a range is some spans of the same rows, so it is given their summaries. A filter needs its own. */
export function totalOfView(
  view: AnyGroupedView,
  options: AnyOptions,
  summaries = summariesOf(viewSource(view), options),
  finish = finisherOf(options),
): AnyViewTotal {
  const part = (narrowed: AnyView): AnyViewTotal => totalOfView(narrowed as AnyGroupedView, options, summaries, finish);
  return Object.freeze({
    ...readsOf(viewSource(view), summaries, finish),
    filter: (predicate: (entry: Entry) => unknown) => totalOfView(view.filter(predicate), options),
    range: (bounds: MinMax<unknown>) => part(view.range(bounds)),
    ...('group' in view && { group: (group: unknown) => part(view.group(group)) }),
  }) as object as AnyViewTotal;
}

/**
 * Makes a total: an associative summary of a view's rows, in the view's order. Its ranges are of sort keys. O(1).
 * @example createTotal(open, { measure: ({ value }) => value.cost }).get(root)
 */
export function createTotal<K, V, W, S, G, T = number>(
  view: GroupedView<K, V, W, S, G>,
  options: Options<Entry<K, V, W>, T>,
): ChainableGroupedTotal<Treap<K, V, W>, S, Entry<K, V, W>, Widened<T>, G>;
/** Makes a total of a Handle's entries, whose ranges are of keys. O(1). */
export function createTotal<K, V, W, T = number>(
  handle: Handle<K, V, W>,
  options: Options<Entry<K, V, W>, T>,
): Total<Treap<K, V, W>, K, Entry<K, V, W>, Widened<T>>;
/** Makes a total of one group's rows. O(1). */
export function createTotal<K, V, W, S, T = number>(
  group: View<K, V, W, S>,
  options: Options<Entry<K, V, W>, T>,
): ChainableTotal<Treap<K, V, W>, S, Entry<K, V, W>, Widened<T>>;
/**
 * Makes a total of a list's items, whose ranges are of indexes. O(1).
 * @example createTotal(list, { measure: (row: Row) => row.height }).get(rows, { lt: index })
 */
export function createTotal<V, T = number>(
  list: ListFunctions,
  options: Options<V, T>,
): Total<List<V>, number, ListEntry<V>, Widened<T>>;
export function createTotal(source: object, given: object): object {
  const options = { ...checkFields('options', given, TOTAL_OPTIONS) };
  if (QUERY in Object(source)) return totalOfView(source as AnyGroupedView, options);
  const rows = sourceOf(source);
  return Object.freeze(readsOf(rows, summariesOf(rows, options), finisherOf(options)));
}
