import { checkFields, checkFunction, checkSynchronous, refuse } from '../../base/arguments';
import type { Entry, Treap } from '../../base/types';
import type { Handle } from '../../handle/types';
import type { List } from '../list/state';
import { type Source, sourceOf } from './sources';
import { WINDOW_FIELDS, windowOf } from './spans';
import { addExactly, type ExactSum, rounded } from './sum';
import { NOTHING, Summaries } from './summaries';
import type { Bound, GroupedTotal, GroupedView, ListEntry, Total, TotalOptions, View } from './types';

type AnyTotal = Total<never, unknown, unknown, unknown>;
type AnyOptions = Partial<TotalOptions<unknown, unknown>>;

/** The namespace of `evertreap/list`, as far as the compiler needs to tell it from other sources. */
interface ListFunctions {
  readonly move: (list: null, from: number, to: number) => unknown;
  readonly splice: unknown;
}

type Options<Item, T> = TotalOptions<Item, T> & ([T] extends [number] ? unknown : Record<'combine' | 'empty', unknown>);

/** A sum of ones and twos is any number. */
type Widened<T> = T extends number ? number : T;

const OPTIONS = ['measure', 'combine', 'empty'];

const isMissing = (amount: unknown): boolean => amount === undefined || amount === null || Number.isNaN(amount);

function checkAddend(name: string, amount: unknown): number {
  return typeof amount === 'number' ? amount : refuse(name, 'a number, unless `combine` is given', amount);
}

function summariesOf({ itemAt }: Source, options: AnyOptions): Summaries {
  const measure = checkFunction('measure', options.measure as (item: unknown) => unknown);
  const { combine } = options;
  const check = combine === undefined ? checkAddend : checkSynchronous;
  return new Summaries(
    (run, index) => {
      const amount = measure(itemAt(run, index));
      return isMissing(amount) ? NOTHING : check('A measure', amount);
    },
    combine === undefined ? (addExactly as (a: unknown, b: unknown) => unknown) : checkFunction('combine', combine),
  );
}

/** Gives the function from a summary to the total that a caller sees, which starts from `empty` as a fold does. */
function finisherOf(options: AnyOptions): (summary: unknown) => unknown {
  const { combine, empty = 0 } = options;
  if (combine === undefined) {
    const start = checkAddend('empty', empty);
    return (sum) => (sum === NOTHING ? start : rounded(addExactly(start, sum as ExactSum)));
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

function totalOf({ stretchOf, found }: Source, summaries: Summaries, finish: (summary: unknown) => unknown): AnyTotal {
  return {
    get(root, range = {}) {
      const { tree, from, to } = windowOf(stretchOf(root, checkFields('A range', range, WINDOW_FIELDS)), range);
      return finish(summaries.ofSpan(tree, from, to));
    },
    seek(root, passes) {
      checkFunction('The test', passes);
      const stretch = stretchOf(root, {});
      const index = summaries.seek(stretch, (summary) => checkSynchronous('The test', passes(finish(summary))));
      return index < 0 ? undefined : found(root, stretch.tree, index);
    },
  };
}

/**
 * Makes a total: an associative summary of a view's rows, in the view's order. Its ranges are of sort keys. O(1).
 * @example createTotal(open, { measure: ({ value }) => value.cost }).get(root)
 */
export function createTotal<K, V, W, S, G, T = number>(
  view: GroupedView<K, V, W, S, G>,
  options: Options<Entry<K, V, W>, T>,
): GroupedTotal<Treap<K, V, W>, Bound<S>, Entry<K, V, W>, Widened<T>, G>;
/** Makes a total of a Handle's entries, whose ranges are of keys. O(1). */
export function createTotal<K, V, W, T = number>(
  handle: Handle<K, V, W>,
  options: Options<Entry<K, V, W>, T>,
): Total<Treap<K, V, W>, K, Entry<K, V, W>, Widened<T>>;
/** Makes a total of one group's rows. O(1). */
export function createTotal<K, V, W, S, T = number>(
  group: View<K, V, W, S>,
  options: Options<Entry<K, V, W>, T>,
): Total<Treap<K, V, W>, Bound<S>, Entry<K, V, W>, Widened<T>>;
/**
 * Makes a total of a list's items, whose ranges are of indexes. O(1).
 * @example createTotal(list, { measure: (row: Row) => row.height }).get(rows, { lt: index })
 */
export function createTotal<V, T = number>(
  list: ListFunctions,
  options: Options<V, T>,
): Total<List<V>, number, ListEntry<V>, Widened<T>>;
export function createTotal(source: object, options: object): object {
  const rows = sourceOf(source);
  const summaries = summariesOf(rows, checkFields('options', options, OPTIONS));
  const finish = finisherOf(options);
  const total = totalOf(rows, summaries, finish);
  if (!('group' in source)) return Object.freeze(total);
  const view = source as GroupedView;
  return Object.freeze({
    ...total,
    group: (group: unknown) => Object.freeze(totalOf(sourceOf(view.group(group)), summaries, finish)),
  });
}
