/** How `autosave` finds and reports the values that two tabs have both changed. */
import { sameData } from '../../../base/equality';
import { TreapError } from '../../../base/errors';
import { structureOf } from '../../../base/structures';
import { KINDS } from '../../../versions/merge/kinds';
import { mergeWith } from '../../../versions/merge/site';
import type { Merge, MergeConflict } from '../../../versions/merge/types';

export type Side = 'mine' | 'theirs';

/** For a storage that has no `merge`. */
export const defaultMerge: Merge<unknown> = /* @__PURE__ */ mergeWith(KINDS);

/** Whether it is a whole collection, whose edits may well be compatible but cannot be merged without its comparators. */
export const isWholeCollection = ({ mine, theirs }: MergeConflict): boolean =>
  [mine, theirs].every((side) => ['root', 'queue', 'table'].includes(structureOf(side) as string));

function placesOf(conflicts: readonly MergeConflict[]): string {
  const names = conflicts.slice(0, 3).map(({ path }) => path.map(String).join('.') || 'the same data');
  return names.join(', ') + (conflicts.length > names.length ? ` and ${conflicts.length - names.length} more` : '');
}

const CURE = 'To combine such edits, name it in createMerge and give that to openStorage.';

/** The error that reports conflicts, in words that an app can show. */
export class ConflictError extends TreapError {
  readonly conflicts: readonly MergeConflict[];

  constructor(conflicts: readonly MergeConflict[]) {
    const whole = conflicts.filter(isWholeCollection);
    const warning = whole.length > 0 ? ` All of the other side's edits to ${placesOf(whole)} will go. ${CURE}` : '';
    super('SAVE_CONFLICT', `Another tab also changed ${placesOf(conflicts)}. Choose which change to keep.${warning}`);
    this.conflicts = conflicts;
  }
}

/** Where nobody could be asked, a stored collection has won. That may drop unrelated edits, so it is reported. */
export function reportDropped(conflicts: readonly MergeConflict[], onError: (error: unknown) => void): void {
  const whole = conflicts.filter(isWholeCollection);
  if (whole.length === 0) return;
  onError(new TreapError('SAVE_CONFLICT', `Unsaved edits to ${placesOf(whole)} gave way to stored ones. ${CURE}`));
}

/** Whether an error that only the user can cure says nothing beyond the last. */
export const isRepeated = (error: unknown, last: unknown): boolean =>
  error instanceof TreapError &&
  last instanceof TreapError &&
  error.message === last.message &&
  sameData((error as ConflictError).conflicts, (last as ConflictError).conflicts);
