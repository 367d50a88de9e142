import type { MergeConflict } from '../../../versions/merge/types';
import type { Store } from '../../../versions/store';
import type { StateStorage } from '../types';

/** A storage. Only `save` names `T`, or TypeScript would infer `undefined` for an `openStorage` in the argument list. */
export type StorageOf<T> = Omit<StateStorage<T>, 'load' | 'merge'> & Pick<StateStorage<unknown>, 'load'>;

type Action = (...parameters: never[]) => unknown;

type HasActions<S, Depth extends unknown[] = []> = S extends Action
  ? true
  : Depth['length'] extends 4
    ? never
    : S extends Record<string, unknown> | { [K in keyof S]: Action }
      ? S extends object
        ? { [K in keyof S]-?: HasActions<S[K], [...Depth, 0]> }[keyof S]
        : never
      : never;

/** Whether it is a function, or an object of nothing else. A number has only methods too, and so may a class. */
type IsActions<S> = [keyof S] extends [never]
  ? [S] extends [Action]
    ? true
    : false
  : [S] extends [Record<keyof S, Action> & object]
    ? [S] extends [Record<string, unknown>]
      ? true
      : [S] extends [{ toJSON: unknown } | Iterable<unknown>]
        ? false
        : true
    : false;

/** The keys of data. `any` and `null` would pass for actions. */
type DataKey<Key, Value> = unknown extends Value
  ? Key
  : [NonNullable<Value>] extends [never]
    ? Key
    : IsActions<NonNullable<Value>> extends true
      ? never
      : Key;

/** What `autosave` saves of a zustand state: all but its actions. Give it to `openStorage`, so that `merge` has this type. */
export type Saved<S> = {
  [K in keyof S as DataKey<K, S[K]>]: unknown extends S[K] ? S[K] : true extends HasActions<S[K]> ? Saved<S[K]> : S[K];
};

/** A field of the state, or a path to one such as `'ui.filter'`. */
export type FieldPath<S> = unknown extends S ? string : (keyof S & string) | `${keyof S & string}.${string}`;

export interface AutosaveOptions<S, T> {
  /** The part of the state to save. Unless that is some of the state's own fields, it needs `restore`. */
  readonly select?: ((state: S) => T) | undefined;
  /** The store's state with a saved part put in. It is called at the start, and for other writers' changes. */
  readonly restore?: ((state: S, saved: T) => S) | undefined;
  /** Fields that stay in this tab: they are neither saved nor replaced by another tab's. */
  readonly local?: readonly FieldPath<S>[] | undefined;
  /** The version of the saved state's shape. A tab of a lower one stops saving. Default: 0. */
  readonly version?: number | undefined;
  /** Converts a state that was saved under a lower version. Declare `saved` as the old shape. */
  migrate?(saved: unknown, from: number): Migrated<T> | PromiseLike<Migrated<T>>;
  /** Whether a conflict that a `createMerge` finds waits for `resolve`, as it does without a `merge`. Default: `false`. */
  readonly pauseOnConflict?: boolean | undefined;
  /** The milliseconds from a change to its save, in which further changes join it. Default: 100. */
  readonly delay?: number | undefined;
  /** Receives the error of each save or load that no caller waits for. Default: `console.error`. */
  readonly onError?: ((error: unknown) => void) | undefined;
}

/** New fields get their defaults after a migration, so it need not give them. */
type Migrated<T> = T | (T extends object ? object : never);

export interface SaveStatus {
  /** Whether the store holds anything that is not stored yet. */
  readonly unsaved: boolean;
  /** Why the last attempt failed, or `undefined` if it did not. */
  readonly error: unknown;
  /** The values that this tab and another have both changed, while saving waits for `resolve`. */
  readonly conflicts?: readonly MergeConflict[] | undefined;
}

export interface Autosave {
  /** It can be given to React's `useSyncExternalStore`. */
  readonly status: Pick<Store<SaveStatus>, 'get' | 'subscribe'>;
  /** Saves now, and resolves once everything that the store held at the call is stored. */
  readonly flush: () => Promise<void>;
  /** Stops following the store, and saves its last edits. The storage stays open. */
  readonly stop: () => Promise<void>;
}

/** What `autosave` gives. */
export interface AutosaveHandle extends Autosave {
  /** Goes on from a conflict, with this side's value wherever both changed one. All other edits of both are kept. */
  readonly resolve: (side: 'mine' | 'theirs') => Promise<void>;
  /** For logout: clears the storage, and returns the store to its initial state in every tab. O(records). */
  readonly reset: () => Promise<void>;
  /** For switching users: saves, stops, and returns this store to its initial state. What is stored stays. */
  readonly unload: () => Promise<void>;
}

/** Makes `restore` required where the options that were given have a `select` that does not pick fields of the state. */
export type NeedsRestore<S, T, Given> = 'select' extends Given
  ? 'restore' extends Given
    ? unknown
    : unknown extends T
      ? unknown
      : [keyof T] extends [keyof S]
        ? unknown
        : { readonly restore: (state: S, saved: T) => S }
  : unknown;
