/**
 * An array such as `[x, y]` or a row of cells is a record whose fields are its indexes, and must not be merged as a
 * sequence that can grow. Nothing marks it as one, so it is told by its edits.
 */
import { sameData } from '../../../base/equality';
import { isPlainObject } from '../../../base/structures';
import { createInterner } from '../intern';
import { type Alignment, type Items, idOf, type Read } from './align';

/** Points, colours and rectangles have at most this many numbers. */
const LONGEST_TUPLE = 4;

export const isTuple = (items: Items): boolean =>
  items.length <= LONGEST_TUPLE && items.every((item) => typeof item === 'number');

/** One side: how to read it, and what it did to a base of the same length. */
export interface Version {
  readonly read: Read;
  readonly alignment: Alignment;
}

/** The indexes at which a side differs from the base, or `undefined` if there are more than `most`. */
function changedIndexes(base: Read, { read, alignment }: Version, most: number): number[] | undefined {
  const steps = [
    ...alignment.placed.map(({ gap }) => [gap, 1]),
    ...Array.from(alignment.removed.keys(), (index) => [index, -1]),
  ].sort((a, b) => a[0] - b[0]);
  const changed: number[] = [];
  let shift = 0;
  let index = 0;
  // Items are where they were, except from an edit up to the one that makes up for it.
  for (const [at, step] of steps) {
    if (shift === 0) index = Math.max(index, at);
    for (const end = step < 0 ? at + 1 : at; index < end; index++) {
      if (!sameData(base(index, index + 1), read(index, index + 1)) && changed.push(index) > most) return undefined;
    }
    shift += step;
  }
  return changed;
}

const isReordering = ({ placed }: Alignment): boolean => placed.length > 0 && placed.every(({ isMoved }) => isMoved);

const hasRepeats = (items: Items): boolean => new Set(items.map(createInterner())).size < items.length;

/** The indexes that either side replaced, or `undefined` if the edits are those of a sequence. */
export function replacedIndexes(base: Read, length: number, sides: readonly Version[]): number[] | undefined {
  const alignments = sides.map(({ alignment }) => alignment);
  const hasIds = ({ placed, updated, removed }: Alignment): boolean =>
    [...placed.map(({ item }) => item), ...updated.values(), ...[...removed.keys()].map((i) => base(i, i + 1)[0])].some(
      (item) => idOf(item) !== undefined,
    );
  if (alignments.some(hasIds)) return undefined;
  const [mine, theirs] = alignments;
  // In a sequence, what both sides removed or inserted counts once, which changes the length.
  const mayResize = (): boolean =>
    [...mine.removed.keys()].some((index) => theirs.removed.has(index)) ||
    mine.placed.some(({ token }) => theirs.placed.some((entry) => entry.token === token));
  if (length <= LONGEST_TUPLE && isTuple(base(0, length)) && !alignments.every(isReordering) && mayResize())
    return Array.from({ length }, (_, index) => index);
  // Merging two orders of distinct items by index would repeat some and lose others.
  if (alignments.some(isReordering) && !hasRepeats(base(0, length))) return undefined;
  // Replacing must explain a side in no more edits than removing and inserting do.
  const [ours, other] = sides.map((side) => changedIndexes(base, side, 2 * side.alignment.removed.size));
  if (!ours || !other) return undefined;
  // A distinct item that is found at another index has shifted. Its edits belong to it, and not to its old index.
  const hasShifted = ours.length > mine.removed.size || other.length > theirs.removed.size;
  const indexes = [...new Set([...ours, ...other])].sort((a, b) => a - b);
  const items = indexes.map((index) => base(index, index + 1)[0]);
  // Numbers are too often equal by chance, and a pair of strings must not grow.
  const isSequence = items.every(isPlainObject) || (items.every((item) => typeof item === 'string') && !mayResize());
  return hasShifted && isSequence && !hasRepeats(base(0, length)) ? undefined : indexes;
}
