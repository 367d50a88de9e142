/** How `autosave` combines two tabs' edits when the storage has no `merge`. */
import { TreapError } from '../../../base/errors';
import { KINDS } from '../../../versions/merge/kinds';
import { mergeWith } from '../../../versions/merge/site';
import type { MergeConflict } from '../../../versions/merge/types';

export type Side = 'mine' | 'theirs';

/** The error that reports conflicts, in words that an app can show. */
export class ConflictError extends TreapError {
  readonly conflicts: readonly MergeConflict[];

  constructor(conflicts: readonly MergeConflict[]) {
    const names = conflicts.slice(0, 3).map(({ path }) => path.map(String).join('.') || 'the same data');
    const more = conflicts.length > names.length ? ` and ${conflicts.length - names.length} more` : '';
    super('SAVE_CONFLICT', `Another tab also changed ${names.join(', ')}${more}. Choose which change to keep.`);
    this.conflicts = conflicts;
  }
}

/** Keeps both sides' edits. Where they changed one value it takes that of `side`, or throws if there is none. */
export function mergeEdits(base: unknown, mine: unknown, theirs: unknown, side: Side | undefined): unknown {
  const conflicts: MergeConflict[] = [];
  const merged = mergeWith(KINDS, (conflict) => {
    conflicts.push(conflict);
    return conflict[side ?? 'mine'];
  })(base, mine, theirs);
  if (side === undefined && conflicts.length > 0) throw new ConflictError(conflicts);
  return merged;
}
