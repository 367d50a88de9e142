/** Merging two versions of one history, as two tabs make them. `createMerge` calls this for each history that it meets. */
import { sameData } from '../../base/equality';
import { withUndoneRevisions } from './branches';
import { changesOf } from './changes';
import { commit } from './record';
import { isHistory, stateOf } from './restore';
import { applyRemote, KEEP_MINE, type MergeStates, replay } from './selective';
import { type History, type HistoryState, idAt, isShared, stepOf, withFields } from './state';

/** Whether this is a history in one of our own formats. A state that merely has a `present` is not. */
export function isStoredHistory(value: unknown): value is History<unknown> {
  const { history, steps } = Object(value);
  return typeof history === 'number' && typeof steps?.evertreap === 'number' && 'present' in (value as object);
}

function isSameRevision(mine: HistoryState, base: HistoryState, id: number): boolean {
  return sameData(stepOf(mine, id).state, stepOf(base, id).state) && sameData(changesOf(mine, id), changesOf(base, id));
}

/** The present of `mine` without what its user has done and undone since `base`, if the two still have a step in common. */
function withoutOwnChanges<T>(merge: MergeStates<T>, base: HistoryState<T>, mine: HistoryState<T>): T {
  let { present, at: own } = mine;
  let old = base.at;
  const undone: number[] = [];
  const oldest = Math.max(idAt(mine, 0), idAt(base, 0));
  while (own !== old || (own > oldest && !isSameRevision(mine, base, own))) {
    if (Math.max(own, old) <= oldest) return base.present;
    if (own >= old) {
      present = replay(merge, present, changesOf(mine, own), -1);
      own = stepOf(mine, own).parent as number;
    } else {
      undone.push(old);
      old = stepOf(base, old).parent as number;
    }
  }
  return undone.reduceRight((state, id) => replay(merge, state, changesOf(base, id), 1), present);
}

/**
 * `theirs`, with the merged present committed as one step that has the label and time of my last. What I only received
 * through `applyRemote` stays out of that step, so that undo leaves it in place.
 */
export function mergeHistories<T>(
  base: History<T> | undefined,
  mine: History<T>,
  theirs: History<T>,
  merge: MergeStates<T>,
): History<T> {
  const [own, other] = [stateOf(mine), stateOf(theirs)];
  // A slice that was saved before it had undo is a bare state.
  const old = isHistory(base) ? stateOf(base as History<T>) : undefined;
  const merged = merge((old ? old.present : base) as T, own.present, other.present);
  const grown = old === undefined ? other : withUndoneRevisions(old, own, other);
  if (sameData(merged, other.present)) return grown === other ? theirs : grown;

  const { unfiltered, ...recorded } = grown;
  let start: History<T> = withFields(recorded, { open: null });
  if (old !== undefined && isShared(own)) {
    const received = merge(old.present, withoutOwnChanges(merge, old, own), other.present, KEEP_MINE);
    if (sameData(received, merged)) return applyRemote(theirs, merged);
    if (!sameData(received, other.present)) start = applyRemote(start, received);
  }
  const { time, label } = stepOf(own, own.at);
  const committed = commit(start, merged, { time: time ?? undefined, label: label ?? undefined });
  return withFields(committed as HistoryState<T>, { open: own.open });
}
