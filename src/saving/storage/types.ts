import type { Types } from '../persist/types';

/** How far a load has come, or a save that writes the whole state: the first, or a compaction. */
export interface Progress {
  readonly task: 'load' | 'save';
  readonly bytes: number;
  /** A save knows its total only in its last report, once it is stored. */
  readonly total: number | undefined;
}

/** Gives a state with both sides' changes to `base`, which is `undefined` if this side began with nothing stored. */
export type Merge<T> = (base: T | undefined, mine: T, theirs: T) => T;

export interface StorageOptions<T> {
  /** Gives the state to save when another writer got in first. Without it, such a save rejects with `SAVE_CONFLICT`. */
  readonly merge?: Merge<T> | undefined;
  /** Sees each state that is read, and rejects it by throwing or by returning `false`. */
  readonly validate?: ((state: T) => unknown) | undefined;
  readonly onProgress?: ((progress: Progress) => void) | undefined;
  /** How to save instances of your own classes. */
  readonly types?: Types | undefined;
  /** For how many milliseconds `update` tries again after the backend fails. Default: 10,000. */
  readonly retryFor?: number | undefined;
}

/** One state in a backend. Calls take effect in the order they were made. The methods may be destructured. */
export interface StateStorage<T> {
  /** The newest stored state, or `undefined` if there is none. O(what was stored since the last call). */
  readonly load: () => Promise<T | undefined>;
  /**
   * Stores `state`, which counts as an edit of the one last given to `save`, or by `load` or `update`. Never mutate it.
   * Saves that wait for their turn coalesce into the last. Amortised O(objects not yet stored).
   */
  readonly save: (state: T) => Promise<void>;
  /** Calls `listener` when `load` has another writer's changes to give, until the returned function is called. O(1). */
  readonly subscribe: (listener: () => void) => () => void;
  /** The `merge` option, for edits that were made while a `load` was under way. */
  readonly merge: Merge<T> | undefined;
  /** Removes the stored state, even a damaged one. O(records). */
  readonly clear: () => Promise<void>;
  /** Waits for the calls made so far, and releases the backend. */
  readonly close: () => Promise<void>;
}

/** What `openStorage` gives. */
export interface SharedStorage<T> extends StateStorage<T> {
  /**
   * Applies `change` to the newest state, exactly once whoever else writes, and resolves to its result once that is
   * stored. `change` must be pure, since it may be run again. It gets `undefined` if nothing is stored. Updates that
   * wait share one write. Amortised O(`change` + objects not yet stored).
   * @example const visits = await storage.update((count = 0) => count + 1);
   */
  readonly update: (change: (state: T | undefined) => T) => Promise<T>;
  /** Rewrites the records now, so that nothing removed from the state is left in them. O(n). */
  readonly compact: () => Promise<void>;
}
