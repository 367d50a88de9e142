import { sameData } from '../../base/equality';
import * as map from '../../handle/functions';
import { type HistoryState, isShared, stepOf, withFields } from './state';
import { append, rules } from './trees';

/** The id of the first revision that `mine` has made since `base`. A commit may have joined the last one. */
function firstMade(base: HistoryState, mine: HistoryState): number {
  const last = base.open === null ? undefined : map.get(rules, mine.steps, base.at);
  return last === undefined || sameData(last.state, stepOf(base, base.at).state) ? base.nextId : base.at;
}

/**
 * `theirs`, with the revisions that `mine` has made since `base` as branches, if it has undone any of them. A merge of
 * the presents would lose those. O(log n) for each.
 */
export function withUndoneRevisions<T>(
  base: HistoryState<T>,
  mine: HistoryState<T>,
  theirs: HistoryState<T>,
): HistoryState<T> {
  if (!theirs.branches || isShared(mine) || isShared(theirs)) return theirs;
  const first = firstMade(base, mine);
  const made = [...map.entries(rules, mine.steps, { gte: first })];
  const leadsToPresent = made.every(({ key }, i) => key === (made[i + 1]?.value.parent ?? mine.at));
  if (leadsToPresent) return theirs;
  let { steps, forks, nextId } = theirs;
  const ids = new Map<number | null, number>();
  for (const { key, value, weight } of made) {
    const isInBoth = value.parent !== null && value.parent < first && map.has(rules, theirs.steps, value.parent);
    const parent = ids.get(value.parent) ?? (isInBoth ? (value.parent as number) : theirs.at);
    steps = append(steps, nextId, { ...value, parent }, weight as number | null);
    forks = map.insert(rules, forks, [parent, nextId], null);
    ids.set(key, nextId++);
  }
  return withFields(theirs, { steps, forks, nextId, open: null });
}
