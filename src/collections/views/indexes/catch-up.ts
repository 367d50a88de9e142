/** Gives the index of any version of a tree: the cached one, the nearest one with the differences applied, or a new one. */
import type { Change } from '../../../base/types';
import type { Node, Tree } from '../../../tree/node';
import type { Order } from '../../../tree/order';
import { Diff, identicalEntries } from '../../../tree/read/diff';
import { type AnyRoot, treeOf } from '../../../tree/root';
import { IndexCache, type Version } from './cache';
import { buildGroups, buildIndex, EMPTY_INDEX, type RowIndex, updateGroups, updateIndex } from './row-index';
import type { Plan } from './rows';

/** Up to this many changes are not worth a search for a nearer version. */
const SHORT_STEP = 8;

/** Applying one change costs about as much as building this many entries. */
const CHANGE_COST = 16;

interface Route<Index> {
  readonly base: Version<Index>;
  readonly diff: Diff;
  readonly changes: Change[];
}

/** Reads on until the route has more than `most` changes. Gives whether it ended before that. */
function arrives({ diff, changes }: Route<unknown>, most: number): boolean {
  while (changes.length <= most) {
    const { done, value } = diff.next();
    if (done) return true;
    changes.push(value);
  }
  return false;
}

/** Races the diffs from all `bases`, so that none is read much further than the shortest. */
function shortestRoute<Index>(keys: Order, bases: readonly Version<Index>[], source: Node): Route<Index> | undefined {
  const worthwhile = Math.max(source.size / CHANGE_COST, Math.min(source.size / 2, SHORT_STEP));
  const routes: Route<Index>[] = [];
  for (let most = Math.min(SHORT_STEP, worthwhile); ; most = Math.min(most * 1.5, worthwhile)) {
    for (let i = 0; i < bases.length; i++) {
      const base = bases[i];
      if (Math.abs(base.source.size - source.size) > most) continue;
      routes[i] ??= { base, diff: new Diff(keys, base.source, source, identicalEntries), changes: [] };
      if (arrives(routes[i], most)) return routes[i];
    }
    if (most === worthwhile) return undefined;
  }
}

/** `update` gives `undefined` if the index has to be built again, and `lasts` says whether one may be cached. */
function cachedIndexes<Index>(
  plan: Plan,
  update: (plan: Plan, index: Index, change: Change) => Index | undefined,
  lasts: (index: Index) => boolean,
): (source: Node, build: () => Index) => Index {
  const cache = new IndexCache<Index>();
  return (source, build) => {
    const cached = cache.get(source);
    if (cached !== undefined) return cached.index;

    const route = shortestRoute(plan.byKey.keys, cache.relativesOf(source), source);
    let updated = route?.base.index;
    for (const change of route?.changes ?? []) if (updated !== undefined) updated = update(plan, updated, change);
    const index = updated === undefined ? build() : updated;
    if (!lasts(index)) return index;
    if (route === undefined || updated === undefined) cache.addBuilt(source, index);
    else cache.addUpdated(source, index, route.base, route.changes.length <= SHORT_STEP);
    return index;
  };
}

export interface Indexes {
  readonly rowsOf: (root: AnyRoot) => RowIndex;
  /** The rows by group first, so that a group is a span. This is an index of the index, kept up only when it is read. */
  readonly groupsOf: (index: RowIndex) => Tree;
}

export function createIndexes(plan: Plan): Indexes {
  const rows = cachedIndexes<RowIndex>(plan, updateIndex, (index) => !index.hasDraft);
  const groups = cachedIndexes<Tree>(plan, updateGroups, () => true);
  return {
    rowsOf(root) {
      const source = treeOf(root);
      return source === null ? EMPTY_INDEX : rows(source, () => buildIndex(plan, source));
    },
    groupsOf: (index) => index.byKey && groups(index.byKey, () => buildGroups(plan, index)),
  };
}
