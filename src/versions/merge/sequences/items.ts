/** Merges lists and arrays. An item's content and its place merge separately, so one side may move what the other edits. */
import { sameData } from '../../../base/equality';
import * as list from '../../../collections/list';
import { diffArrays } from '../../../tree/rope/diff/splices';
import type { MergePart, Site } from '../site';
import { type Alignment, align, type Items, idOf, type Placed, type Read } from './align';
import { type Edit, editsOf } from './edits';
import { isTuple, replacedIndexes } from './in-place';

interface Sequence {
  readonly length: number;
  readonly read: Read;
}

/** What becomes of each item that a side placed. One that is left out goes. */
type Kept = Map<Placed, unknown>;

/** Merges the base's items that either side touched. Gives those that stay in place, and `[]` for those that do not. */
function mergeOldItems(base: Read, sides: readonly Alignment[], kept: Kept, site: Site): Map<number, Items> {
  const byOrigin = sides.map(({ placed }) => new Map(placed.map((entry) => [entry.origin, entry])));
  const touched = new Set(sides.flatMap(({ updated, removed }) => [...updated.keys(), ...removed.keys()]));
  const outcomes = new Map<number, Items>();
  for (const index of [...touched].sort((a, b) => a - b)) {
    const [original] = base(index, index + 1);
    const entries = byOrigin.map((origins) => origins.get(index));
    const isGone = sides.map(({ removed }, side) => removed.has(index) && entries[side] === undefined);
    outcomes.set(index, []);
    // An edit that is only a guess may as well be a new item, which must not go with the old one.
    if (isGone.includes(true) && entries.some((entry) => entry && !entry.isMoved)) continue;
    const [mine, theirs] = sides.map(({ updated }, side) =>
      isGone[side] ? undefined : entries[side] ? entries[side].item : (updated.get(index) ?? original),
    );
    const item = site.child(idOf(original) ?? index).merge(original, mine, theirs);
    for (const entry of entries) if (entry) kept.delete(entry);
    if (item === undefined && (original !== undefined || isGone.includes(true))) continue;
    const place = entries.find((entry) => entry?.isMoved) ?? entries[0] ?? entries[1];
    if (place) kept.set(place, item);
    else outcomes.set(index, [item]);
  }
  return outcomes;
}

/** An id that both sides added appears once, where they put it. Without a base, so does any item that both have. */
function mergeNewItems([mine, theirs]: readonly Alignment[], kept: Kept, site: Site, hasBase: boolean): void {
  const isNew = ({ origin, item }: Placed): boolean => origin === undefined && (!hasBase || idOf(item) !== undefined);
  const added = new Map(theirs.placed.filter(isNew).map((entry) => [entry.token, entry]));
  for (const entry of mine.placed.filter(isNew)) {
    const twin = added.get(entry.token);
    if (twin === undefined) continue;
    added.delete(entry.token);
    kept.delete(entry);
    if (idOf(entry.item) === undefined) continue;
    const item = site.child(idOf(entry.item)).merge(undefined, entry.item, twin.item);
    if (item === undefined) kept.delete(twin);
    else kept.set(twin, item);
  }
}

/** Theirs and then mine, with what both start or end with only once. */
function joinInsertions(mine: readonly Placed[], theirs: readonly Placed[]): Placed[] {
  const most = Math.min(mine.length, theirs.length);
  const isTwin = (a: Placed, b: Placed): boolean => !a.isMoved && !b.isMoved && sameData(a.item, b.item);
  let [head, tail] = [0, 0];
  while (head < most && isTwin(mine[head], theirs[head])) head++;
  while (head + tail < most && isTwin(mine[mine.length - 1 - tail], theirs[theirs.length - 1 - tail])) tail++;
  return [...theirs.slice(0, theirs.length - tail), ...mine.slice(head)];
}

/** The edits, in order, that turn the base into the merged sequence. */
function mergeItems(
  [base, ...versions]: Sequence[],
  stretches: Edit<Items>[][],
  site: Site,
  hasBase: boolean,
): Edit<Items>[] {
  const sides = align(base.read, stretches);
  const replaced =
    versions.every(({ length }) => length === base.length) &&
    replacedIndexes(
      base.read,
      base.length,
      sides.map((alignment, side) => ({ alignment, read: versions[side].read })),
    );
  if (replaced) {
    return replaced.map((from) => {
      const [original, mine, theirs] = [base, ...versions].map(({ read }) => read(from, from + 1)[0]);
      return { from, to: from + 1, inserted: [site.child(from).merge(original, mine, theirs)] };
    });
  }

  const kept: Kept = new Map(sides.flatMap(({ placed }) => placed.map((entry) => [entry, entry.item] as const)));
  const outcomes = mergeOldItems(base.read, sides, kept, site);
  mergeNewItems(sides, kept, site, hasBase);
  const gaps = new Map<number, [Placed[], Placed[]]>();
  sides.forEach(({ placed }, side) => {
    for (const entry of placed.filter((one) => kept.has(one))) {
      if (!gaps.has(entry.gap)) gaps.set(entry.gap, [[], []]);
      gaps.get(entry.gap)?.[side].push(entry);
    }
  });
  const edits: Edit<Items>[] = [];
  for (const [from, [mine, theirs]] of gaps) {
    // What was put before an item stays before the item's replacement.
    const isMineFirst = sides[1].removed.has(from) && !sides[0].removed.has(from);
    const joined = isMineFirst ? joinInsertions(theirs, mine) : joinInsertions(mine, theirs);
    edits.push({ from, to: from, inserted: joined.map((entry) => kept.get(entry)) });
  }
  for (const [from, inserted] of outcomes) edits.push({ from, to: from + 1, inserted });
  return edits.sort((a, b) => a.from - b.from || a.to - b.to);
}

export const mergeLists: MergePart<list.List> = (original, mine, theirs, site) => {
  const base = original ?? null;
  const sequences = [base, mine, theirs].map((items) => ({
    length: list.size(items),
    read: (from: number, to: number) => list.toArray(list.slice(items, from, to)),
  }));
  const stretches = [mine, theirs].map((side) => editsOf(list.diff(base, side)));
  return mergeItems(sequences, stretches, site, original !== undefined).reduceRight(
    (merged, { from, to, inserted }) => list.splice(merged, from, to - from, inserted),
    base,
  );
};

export const mergeArrays: MergePart<Items> = (original, mine, theirs, site) => {
  // Two first values of a point are rivals.
  const arePoints = mine.length > 1 && mine.length === theirs.length && isTuple(mine) && isTuple(theirs);
  if (original === undefined && arePoints) return sameData(mine, theirs) ? mine : site.conflict(original, mine, theirs);
  const base = original ?? [];
  const sequences = [base, mine, theirs].map((items) => ({
    length: items.length,
    read: (from: number, to: number) => Array.from(items.slice(from, to)),
  }));
  const stretches = [mine, theirs].map((side) => editsOf(diffArrays(base, side)));
  const merged: unknown[] = [];
  let reached = 0;
  for (const { from, to, inserted } of mergeItems(sequences, stretches, site, original !== undefined)) {
    while (reached < from) merged.push(base[reached++]);
    for (const item of inserted) merged.push(item);
    reached = to;
  }
  while (reached < base.length) merged.push(base[reached++]);
  return sameData(merged, mine) ? mine : merged;
};
