/** Gives the index of any version of a source: the one that is held, the nearest one caught up, or a new one. */
import type { Change } from '../../base/types';
import type { Node } from '../../tree/node';
import type { Order } from '../../tree/order';
import { Diff, identicalEntries } from '../../tree/read/diff';
import { type AnyRoot, treeOf } from '../../tree/root';
import { Families, type Version } from './families';
import { buildGroups, buildIndex, EMPTY_INDEX, type RowIndex, updateIndex } from './row-index';
import type { Plan } from './rows';

/** Up to this many changes are not worth a search for a nearer version. */
const SHORT_STEP = 8;

/** Applying one change costs about as much as building this many entries. */
const CHANGE_COST = 16;

interface Route {
  readonly base: Version;
  readonly diff: Diff;
  readonly changes: Change[];
}

/** Reads on until the route has more than `most` changes. Gives whether it ended before that. */
function arrives({ diff, changes }: Route, most: number): boolean {
  while (changes.length <= most) {
    const { done, value } = diff.next();
    if (done) return true;
    changes.push(value);
  }
  return false;
}

/** Races the diffs from all `bases`, so that none is read much further than the shortest. */
function shortestRoute(keys: Order, bases: readonly Version[], source: Node): Route | undefined {
  const worthwhile = Math.max(source.size / CHANGE_COST, Math.min(source.size / 2, SHORT_STEP));
  const routes: Route[] = [];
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

function indexOf(plan: Plan, families: Families, source: Node): RowIndex {
  const held = families.find(source);
  if (held !== undefined) return held.index;

  const route = shortestRoute(plan.byKey.keys, families.relativesOf(source), source);
  const updated = route && updateIndex(plan, route.base.index, route.changes);
  const index = updated ?? buildIndex(plan, source);
  if (index.holdsDraft) return index;
  if (route === undefined || updated === undefined) families.found(source, index);
  else families.extend(route.base, source, index, route.changes.length <= SHORT_STEP);
  return index;
}

/** Gives the index of a root, with its `grouped` tree if that is wanted. */
export type Follower = (root: AnyRoot, wanted: 'sorted' | 'grouped') => RowIndex;

export function follow(plan: Plan): Follower {
  const families = new Families();
  return (root, wanted) => {
    const source = treeOf(root);
    if (source === null) return EMPTY_INDEX;
    const index = indexOf(plan, families, source);
    if (index[wanted] === undefined) {
      index.grouped = buildGroups(plan, index);
      families.dropUngrouped(source);
    }
    return index;
  };
}
