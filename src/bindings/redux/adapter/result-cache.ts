/**
 * The cache behind selectors that give arrays and objects. One state always gets the same result. Another state gets an
 * earlier result only if its content is still right, so what a caller did to it goes no further.
 *
 * Reselect cannot do this. It keeps a result for as long as the state lives, which in a history is every version, and
 * compares a new result with the last one only, which is the wrong one when two slices share a selector.
 */
import { type Ref, weakRef } from './weak-ref';

type Results = Map<string, Ref<object>>;

/**
 * Stands for a table, and holds the results of the last state that was read with it, or with the table it was made from.
 * No value in the maps below may point to its own key: V8 would then keep both until its next full collection.
 */
interface TableResults {
  last: Results | undefined;
}

interface StateResults {
  readonly ofTable: TableResults;
  readonly own: Results;
  /** Those of the state that came before. */
  readonly inherited: Results | undefined;
}

const byState = /* @__PURE__ */ new WeakMap<object, StateResults>();
const byTable = /* @__PURE__ */ new WeakMap<object, TableResults>();
let caches = 0;

/** Says that an edit made the table `after` from `before`, whose results are then the first to be tried for it. */
export function inheritResults(before: object, after: object): void {
  const last = byTable.get(before)?.last;
  if (last !== undefined && !byTable.has(after)) byTable.set(after, { last });
}

function resultsOf(state: object, table: object): StateResults {
  let ofTable = byTable.get(table);
  if (ofTable === undefined) {
    ofTable = { last: undefined };
    byTable.set(table, ofTable);
  }
  const known = byState.get(state);
  if (known?.ofTable === ofTable) return known;
  const results = { ofTable, own: new Map(), inherited: ofTable.last };
  byState.set(state, results);
  ofTable.last = results.own;
  return results;
}

/** Drops the keys of collected results whenever the size reaches a power of two, so that scrolling does not fill the map. */
function store(results: Results, key: string, ref: Ref<object>): void {
  const { size } = results;
  if (results.set(key, ref).size === size || size < 1024 || (size & (size - 1)) !== 0) return;
  for (const [other, result] of results) if (result.deref() === undefined) results.delete(other);
}

/** Gives `compute(table)`, or an earlier result under `key` that is the `same`. `state` is what holds the table. */
export type ResultCache = <Table extends object, Result extends object>(
  state: object,
  table: Table,
  key: string,
  compute: (table: Table) => Result,
  same: (earlier: Result, fresh: Result) => boolean,
) => Result;

export function createResultCache(): ResultCache {
  const prefix = `${caches++} `;
  const latest: Results = new Map();

  return (state, table, name, compute, same) => {
    type Result = ReturnType<typeof compute>;
    const key = prefix + name;
    const { own, inherited } = resultsOf(state, table);
    const known = own.get(key)?.deref();
    if (known !== undefined) return known as Result;

    const fresh = compute(table);
    const isRight = (ref: Ref<object> | undefined): boolean => {
      const earlier = ref?.deref();
      return earlier !== undefined && same(earlier as Result, fresh);
    };
    const [previous, last] = [inherited?.get(key), latest.get(key)];
    const ref = (previous === last ? [last] : [previous, last]).find(isRight) ?? weakRef(fresh);
    store(own, key, ref);
    store(latest, key, ref);
    return ref.deref() as Result;
  };
}
