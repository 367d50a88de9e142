/**
 * Finds where two strings or arrays differ. Myers's algorithm gives the fewest edits, but is quadratic in their
 * number. Past a budget, the problem is cut in two at a passage that both sides have.
 */
import type { Values } from './node';

/** `a` from `aFrom` up to `aTo` stands where `b` has `bFrom` up to `bTo`. */
export type Gap = readonly [aFrom: number, aTo: number, bFrom: number, bTo: number];

const MAX_EDITS = 256;
const PASSAGE = 32;
/** Where to take passages from, in eighths. */
const PROBES = [4, 3, 5, 2, 6, 1, 7];

/** How many values match, up to `most`, going from `x` and `y` in the direction of `step`. */
function matching(a: Values, b: Values, x: number, y: number, most: number, step = 1): number {
  let count = 0;
  for (; count < most && Object.is(a[x], b[y]); x += step, y += step) count++;
  return count;
}

export function trimEnd(a: Values, b: Values, [aFrom, aTo, bFrom, bTo]: Gap): Gap {
  const same = matching(a, b, aTo - 1, bTo - 1, Math.min(aTo - aFrom, bTo - bFrom), -1);
  return [aFrom, aTo - same, bFrom, bTo - same];
}

/** The gap without what matches at its ends. */
export function trim(a: Values, b: Values, [aFrom, aTo, bFrom, bTo]: Gap): Gap {
  const same = matching(a, b, aFrom, bFrom, Math.min(aTo - aFrom, bTo - bFrom));
  return trimEnd(a, b, [aFrom + same, aTo, bFrom + same, bTo]);
}

/** A way through a gap: it has reached `x` and `y`, by one edit after `earlier` and then values that match. */
interface Path {
  readonly x: number;
  readonly y: number;
  readonly deletes: boolean;
  readonly earlier: Path | undefined;
}

/** The shortest path through a trimmed gap, or the one that got furthest within the budget. */
function findPath(a: Values, b: Values, [aFrom, aTo, bFrom, bTo]: Gap): Path {
  let furthest: Path = { x: aFrom, y: bFrom, deletes: false, earlier: undefined };
  // The furthest path with each number of deletions among its edits.
  let paths: (Path | undefined)[] = [furthest];
  for (let edits = 1; edits <= MAX_EDITS; edits++) {
    const longer: typeof paths = [];
    for (let deletions = 0; deletions <= edits; deletions++) {
      const toDelete = deletions > 0 ? paths[deletions - 1] : undefined;
      const toInsert = paths[deletions];
      const canInsert = toInsert !== undefined && toInsert.y < bTo;
      const deletes = toDelete !== undefined && toDelete.x < aTo && !(canInsert && toInsert.x > toDelete.x);
      const earlier = deletes ? toDelete : canInsert ? toInsert : undefined;
      if (earlier === undefined) continue;
      const x = earlier.x + Number(deletes);
      const y = earlier.y + Number(!deletes);
      const same = matching(a, b, x, y, Math.min(aTo - x, bTo - y));
      const path: Path = { x: x + same, y: y + same, deletes, earlier };
      if (path.x === aTo && path.y === bTo) return path;
      if (path.x + path.y > furthest.x + furthest.y) furthest = path;
      longer[deletions] = path;
    }
    paths = longer;
  }
  return furthest;
}

/** The two places nearest to `near` at which `within` has the passage of `a` that starts at `x`. */
function findPassage(a: Values, x: number, within: Values, from: number, to: number, near: number): number[] {
  const places: number[] = [];
  for (let turn = 0; places.length < 2 && turn <= 2 * (to - from); turn++) {
    const y = near + (turn & 1 ? ~(turn >> 1) : turn >> 1);
    if (y >= from && y + PASSAGE <= to && matching(a, within, x, y, PASSAGE) === PASSAGE) places.push(y);
  }
  return places;
}

/** Where both sides have the same passage: if possible, one that neither repeats. */
function findCut(a: Values, b: Values, [aFrom, aTo, bFrom, bTo]: Gap): number[] | undefined {
  let repeated: number[] | undefined;
  for (const eighths of aTo - aFrom < 8 * PASSAGE ? [] : PROBES) {
    const x = aFrom + Math.floor(((aTo - aFrom) * eighths) / 8);
    const places = findPassage(a, x, b, bFrom, bTo, bFrom + Math.floor(((bTo - bFrom) * eighths) / 8));
    if (places.length === 1 && findPassage(a, x, a, aFrom, aTo, x).length === 1) return [x, places[0]];
    if (places.length > 0) repeated ??= [x, places[0]];
  }
  return repeated;
}

/** Calls `found` in order with gaps outside of which `a` and `b` match. They may touch each other. */
export function align(a: Values, b: Values, whole: Gap, found: (gap: Gap) => void): void {
  function follow({ earlier, deletes }: Path): void {
    if (earlier === undefined) return;
    follow(earlier);
    found([earlier.x, earlier.x + Number(deletes), earlier.y, earlier.y + Number(!deletes)]);
  }
  let gap = trim(a, b, whole);
  for (let mayCut = true; gap[0] < gap[1] && gap[2] < gap[3]; mayCut = false) {
    const [aFrom, aTo, bFrom, bTo] = gap;
    const path = findPath(a, b, gap);
    const isThrough = path.x === aTo && path.y === bTo;
    const cut = mayCut && !isThrough && findCut(a, b, gap);
    if (cut) {
      align(a, b, [aFrom, cut[0], bFrom, cut[1]], found);
      align(a, b, [cut[0], aTo, cut[1], bTo], found);
      return;
    }
    // With no long passage in common, the edits are either dense or the two sides are unrelated.
    if (!isThrough && path.x - aFrom + path.y - bFrom < 2 * MAX_EDITS) break;
    follow(path);
    gap = trim(a, b, [path.x, aTo, path.y, bTo]);
  }
  if (gap[0] < gap[1] || gap[2] < gap[3]) found(gap);
}
