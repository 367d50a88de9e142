import type { Revision } from 'evertreap/history';

/**
 * A column for each revision, by id. A first child stays in its parent's column. A later one starts a branch, in the
 * first column that is free from the fork to the branch's tip.
 */
export function assignLanes(revisions: readonly Revision<unknown>[]): Map<number, number> {
  const branches: { fork: number; ids: number[] }[] = [];
  const byTip = new Map<number | undefined, number[]>();
  for (const { id, parent } of revisions) {
    const ids = byTip.get(parent) ?? [];
    if (ids.push(id) === 1) branches.push({ fork: parent ?? id, ids });
    byTip.delete(parent);
    byTip.set(id, ids);
  }

  const lanes = new Map<number, number>();
  const busyUntil: number[] = [];
  for (const { fork, ids } of branches.sort((a, b) => a.fork - b.fork)) {
    let lane = 0;
    while (busyUntil[lane] >= fork) lane++;
    busyUntil[lane] = ids[ids.length - 1];
    for (const id of ids) lanes.set(id, lane);
  }
  return lanes;
}
