/**
 * Keeps track of how a store relates to the stored state. Its baseline is the stored state that the store was last in
 * step with, so the store's unsaved edits are whatever it has changed since. Another writer's state is merged into the
 * store first, and only then is the result saved: a save never has anything to merge.
 */
import { sameData } from '../../../base/equality';
import type { Fields } from '../../../base/structures';
import type { Merge, MergeConflict } from '../../../versions/merge/types';
import { merged } from '../save';
import { ConflictError, defaultMerge, type Side } from './conflicts';
import { extendOutline, type Outline, pruneOutline, withDefaults } from './defaults';
import { fieldOf, hasField, isRecord, namesOf, sameSelection, withFields } from './fields';
import type { Selection } from './selection';
import type { Access } from './stores/access';
import { withoutConverted, withUnknownFields } from './unknown-fields';

export interface Baseline {
  /** Names the stored state. */
  readonly revision: string | undefined;
  readonly stored: unknown;
  readonly outline: Outline | undefined;
  /** The store's selection when it had no edits. */
  readonly selected: unknown;
  /** The storage's last reset. */
  readonly reset: string | undefined;
  /** Set while this tab has begun that reset, and the storage has not taken it yet. */
  readonly isResetting?: boolean;
  /** Whether there is something to save even without an edit: a first state, or new defaults. */
  readonly isOutdated: boolean;
  /** Set when it cannot be told whether a failed write is part of the stored state. */
  readonly isUnsure?: boolean;
}

export type Stored = Pick<Baseline, 'revision' | 'stored' | 'outline' | 'reset'>;

export interface Merging {
  readonly merge: Merge<unknown> | undefined;
  /** Whether the conflicts that `merge` finds are for the user to resolve, as they are without one. */
  readonly pauseOnConflict: boolean;
}

export class Follower {
  baseline: Baseline;
  private defaults:
    | { readonly key: string; readonly state: unknown; readonly outline: Outline | undefined }
    | undefined;
  /** The last outline that was made to include the defaults. */
  private complete: Outline | undefined;

  constructor(
    private readonly access: Access,
    private readonly selection: Selection,
    private readonly merging: Merging,
    /** The selection that later edits count from. */
    selected: unknown,
  ) {
    this.baseline = { ...this.emptyBaseline(undefined), selected };
  }

  selected(): unknown {
    return this.selection.select(this.access.get());
  }

  isEdited(): boolean {
    return !sameSelection(this.selected(), this.baseline.selected);
  }

  /** Whether both save the same fields of the store. That cannot be told of a part which has a `restore`. */
  selectsSameAs(other: Follower): boolean {
    return !this.selection.isCustom && !other.selection.isCustom && sameSelection(this.selected(), other.selected());
  }

  /** What to store for a selection that was made from the baseline. */
  toStored(selected: unknown): unknown {
    const { baseline } = this;
    return withUnknownFields(selected, baseline.selected, baseline.stored, baseline.outline);
  }

  /** The outline to store beside `state`. */
  outlineFor(state: unknown): Outline | undefined {
    const { outline, stored } = this.baseline;
    const defaults = this.currentDefaults();
    const pruned = pruneOutline(outline, defaults.outline, stored, state);
    if (pruned === undefined) this.complete = defaults.outline;
    else if (pruned !== this.complete) this.complete = extendOutline(pruned, defaults.state);
    return this.complete;
  }

  /** Returns the store to its initial state. */
  reset(reset: string | undefined): void {
    this.access.reset();
    this.baseline = this.emptyBaseline(reset);
  }

  /** Adds the stored slices that have been injected since the baseline to it, as they started. */
  findLateSlices(): void {
    const { selected, stored } = this.baseline;
    const mine = this.selected();
    const isLate = (name: string): boolean =>
      fieldOf(selected, name) === undefined && fieldOf(stored, name) !== undefined && fieldOf(mine, name) !== undefined;
    const late = selected === stored || !isRecord(selected) ? [] : namesOf(stored).filter(isLate);
    if (late.length === 0) return;
    const { startOf } = this.access;
    const starts = withFields(
      selected as Fields,
      late,
      (_, name) => startOf?.(name) ?? fieldOf(this.currentDefaults().state, name),
    );
    // One that missed its stored state and began from its default must be merged with it.
    const revision = late.every((name) => startOf?.(name) !== undefined) ? this.baseline.revision : undefined;
    this.baseline = { ...this.baseline, revision, selected: starts };
  }

  /**
   * Puts a stored state in the store, with the store's edits on top, and gives the conflicts that `side` won. If it
   * throws, nothing has changed.
   */
  adopt(next: Stored, side: Side | undefined, isFirst: boolean): MergeConflict[] {
    const { access, selection } = this;
    const { outline } = next;
    access.refresh?.();
    this.findLateSlices();
    const [current, mine] = [access.get(), this.selected()];
    const restored = selection.restore(current, next.stored);
    const { state: fitted, lazy } = access.fit?.(restored, isFirst) ?? { state: restored };
    const bare = selection.select(fitted);
    const defaults = isFirst ? this.startingDefaults(bare, mine) : this.currentDefaults().state;
    const filled = withDefaults(bare, defaults, outline, next.stored);
    let state = filled === bare ? fitted : selection.restore(fitted, filled);
    const theirs = this.withoutOwnEdits(selection.select(state), next.stored, mine);
    const conflicts: MergeConflict[] = [];
    const resolve = (conflict: MergeConflict): unknown => {
      conflicts.push(conflict);
      return conflict[side ?? 'mine'];
    };
    if (this.isEdited()) state = selection.restore(state, this.combine(mine, theirs, outline, resolve));
    if (side === undefined && conflicts.length > 0) throw new ConflictError(conflicts);

    const stored = selection.isCustom ? withoutConverted(next.stored, bare, mine, outline) : next.stored;
    const isNew = (name: string): boolean => fieldOf(stored, name) === undefined && fieldOf(bare, name) !== undefined;
    const isOutdated = filled !== bare || (!selection.isCustom && namesOf(bare).some(isNew));
    const previous = this.baseline;
    // The store's listeners may edit at once, so the baseline is taken before they run.
    this.baseline = { ...next, stored, selected: theirs, isOutdated };
    access.protect?.(next.stored);
    try {
      access.set(
        state,
        lazy && { stored: lazy, start: (name, slice, initial) => withDefaults(slice, initial, outline?.get(name)) },
      );
    } catch (error) {
      if (Object.is(access.get(), current)) this.baseline = previous;
      throw error;
    }
    return conflicts;
  }

  /** A `restore` may leave a field that was never stored as it is in the store. An edit to it is still unsaved. */
  private withoutOwnEdits(theirs: unknown, stored: unknown, mine: unknown): unknown {
    const isKept = (name: string): boolean =>
      !hasField(stored, name) && Object.is(fieldOf(theirs, name), fieldOf(mine, name));
    if (theirs === stored || !isRecord(theirs) || !this.isEdited()) return theirs;
    return withFields(theirs, Object.keys(theirs).filter(isKept), (_, name) => fieldOf(this.baseline.selected, name));
  }

  private combine(
    mine: unknown,
    theirs: unknown,
    outline: Outline | undefined,
    resolve: (conflict: MergeConflict) => unknown,
  ): unknown {
    const { selected: base, isUnsure } = this.baseline;
    const { merge, pauseOnConflict } = this.merging;
    if (isUnsure) return sameData(mine, theirs) ? mine : resolve({ path: [], base, mine, theirs });
    if (merge === undefined) return defaultMerge(base, mine, theirs, { resolve });
    const result = merged(pauseOnConflict ? (...sides) => merge(...sides, { resolve }) : merge, base, mine, theirs);
    // The user's merge was not written for the fields of a newer release.
    const known = this.currentDefaults().outline;
    const isForeign = (name: string): boolean =>
      !known?.has(name) && Object.is(fieldOf(base, name), fieldOf(mine, name));
    const foreign = [...(outline?.keys() ?? [])].filter(isForeign);
    return isRecord(result) ? withFields(result, foreign, (_, name) => fieldOf(theirs, name)) : result;
  }

  /** The selection of the initial state. It is found again when the store gains a slice, and after a reset. */
  private currentDefaults(): NonNullable<Follower['defaults']> {
    const { access } = this;
    const slices = access.refresh ? namesOf(access.get()) : [];
    const key = String([this.baseline.reset, ...slices]);
    if (this.defaults?.key !== key) {
      access.refresh?.();
      const state = this.selection.select(access.defaults());
      this.defaults = { key, state, outline: extendOutline(undefined, state) };
      this.complete = undefined;
    }
    return this.defaults;
  }

  /** At the first restore, a field that was never stored keeps what the store was preloaded with. */
  private startingDefaults(restored: unknown, mine: unknown): unknown {
    const { state } = this.currentDefaults();
    if (!isRecord(state)) return state;
    const missing = Object.keys(state).filter((name) => fieldOf(restored, name) === undefined);
    return withFields(state, missing, (value, name) => fieldOf(mine, name) ?? value);
  }

  private emptyBaseline(reset: string | undefined): Baseline {
    const selected = this.selected();
    return { revision: undefined, stored: undefined, outline: undefined, selected, reset, isOutdated: false };
  }
}
