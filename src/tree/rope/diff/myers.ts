/**
 * Myers's algorithm gives the fewest edits, but is quadratic in their number. So it looks only a few edits ahead, takes
 * the path that got furthest, and starts again from there. That follows any number of small edits, and no long paste.
 */
import { countMatching, type Gap, type Sides, sizeOfGap, trim } from './gap';

/** How far ahead the search looks. A gap with no more edits than this gets the fewest. */
export const MAX_EDITS = 64;

/** Above this size, the search looks a quarter as far ahead, and gives up sooner. */
const LARGE = 2 ** 18;

/** For `edits` edits of which `deletions` delete: how far into `a` the best path gets, or -1, and how it got there. */
let reached: Int32Array | undefined;
let isDeletion: Uint8Array;
const cellOf = (edits: number, deletions: number): number => ((edits * (edits + 1)) >> 1) + deletions;

/** Adds the edits of the best path through a trimmed gap to `found`, and gives what is left of the gap. */
function advance(sides: Sides, gap: Gap, maxEdits: number, found: Gap[]): Gap {
  const [aFrom, aTo, bFrom, bTo] = gap;
  const xs = reached as Int32Array;
  const yOf = (x: number, edits: number, deletions: number): number => bFrom + x - aFrom + edits - 2 * deletions;
  let [bestEdits, bestDeletions, bestX, bestY] = [0, 0, aFrom, bFrom];
  xs[0] = aFrom;
  for (let edits = 1; edits <= maxEdits && bestX + bestY < aTo + bTo; edits++) {
    sides.budget -= edits;
    for (let deletions = 0, cell = cellOf(edits, 0); deletions <= edits; deletions++, cell++) {
      const toDelete = deletions > 0 ? xs[cell - edits - 1] : -1;
      const toInsert = deletions < edits ? xs[cell - edits] : -1;
      const afterDeleting = toDelete >= 0 && toDelete < aTo ? toDelete + 1 : -1;
      const afterInserting = toInsert >= 0 && yOf(toInsert, edits, deletions) <= bTo ? toInsert : -1;
      const x = Math.max(afterDeleting, afterInserting);
      xs[cell] = x;
      if (x < 0) continue;
      const y = yOf(x, edits, deletions);
      const same = countMatching(sides, x, y, Math.min(aTo - x, bTo - y));
      xs[cell] += same;
      isDeletion[cell] = afterDeleting >= afterInserting ? 1 : 0;
      if (x + y + 2 * same <= bestX + bestY) continue;
      bestEdits = edits;
      bestDeletions = deletions;
      bestX = x + same;
      bestY = y + same;
    }
  }
  (function retrace(edits: number, deletions: number): void {
    if (edits === 0) return;
    const deleted = isDeletion[cellOf(edits, deletions)];
    retrace(edits - 1, deletions - deleted);
    const x = xs[cellOf(edits - 1, deletions - deleted)];
    const y = yOf(x, edits - 1, deletions - deleted);
    found.push([x, x + deleted, y, y + 1 - deleted]);
  })(bestEdits, bestDeletions);
  return trim(sides, [bestX, aTo, bestY, bTo]);
}

/** The differences in a trimmed gap, one value each. Once too little matches, all the rest is one difference. */
export function followEdits(sides: Sides, gap: Gap): Gap[] {
  if (reached === undefined) {
    reached = new Int32Array(cellOf(MAX_EDITS + 1, 0));
    isDeletion = new Uint8Array(reached.length);
  }
  const [maxEdits, leastProgress] =
    sizeOfGap(gap) > LARGE ? [MAX_EDITS / 4, 2 * MAX_EDITS] : [MAX_EDITS, 3 * MAX_EDITS];
  const found: Gap[] = [];
  while (gap[0] < gap[1] && gap[2] < gap[3] && sides.budget > 0) {
    const count = found.length;
    const rest = advance(sides, gap, maxEdits, found);
    if (sizeOfGap(rest) > 0 && sizeOfGap(gap) - sizeOfGap(rest) < leastProgress) {
      found.length = count;
      break;
    }
    gap = rest;
  }
  if (sizeOfGap(gap) > 0) found.push(gap);
  return found;
}
