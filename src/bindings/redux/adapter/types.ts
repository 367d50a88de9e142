import type { EntityId, PayloadAction } from '@reduxjs/toolkit';
import type { Comparator } from '../../../base/types';

export type Entities<T, Id extends EntityId = EntityId> = readonly T[] | Readonly<Record<Id, T>>;

/** Removes the entities whose fields are `===` to all of these. */
export interface EntityFilter<T> {
  readonly where: Partial<T>;
}

/** Redux Toolkit's type of this name, which has other parameters in each of its major versions. */
export type Update<T, Id extends EntityId = EntityId> = { id: Id; changes: Partial<T> };

/** The state that an adapter manages. It is plain data; read it through the adapter's selectors. */
export interface TreapEntityState<T, Id extends EntityId> {
  treap: {
    /** The version of the layout. */
    readonly collection: number;
    /** Exists only for the compiler. */
    readonly '~types': () => [T, Id];
  };
}

export interface TreapAdapterOptions<T, Id extends EntityId> {
  /** Default: the entity's `id`. */
  readonly selectId?: ((entity: T) => Id) | undefined;
  /** Default: insertion order. */
  readonly sortComparer?: Comparator<T> | false | undefined;
}

/** What happened to one entity between two states. A side is `undefined` where it is absent. */
export interface EntityChange<T, Id extends EntityId> {
  readonly id: Id;
  readonly before: T | undefined;
  readonly after: T | undefined;
}

/** An entity that both sides changed, in ways that do not merge. A side is `undefined` where it is absent. */
export interface EntityConflict<T, Id extends EntityId> {
  readonly id: Id;
  readonly base: T | undefined;
  readonly mine: T | undefined;
  readonly theirs: T | undefined;
}

/** A field of the state, beside the entities, to which the two sides gave different values. */
export interface ExtraConflict {
  readonly field: string;
  readonly base: unknown;
  readonly mine: unknown;
  readonly theirs: unknown;
}

/** What `reconcile` gives. */
export interface Reconciled<State, T, Id extends EntityId> {
  readonly state: State;
  readonly conflicts: EntityConflict<T, Id>[];
  /** In `state`, each of these fields has the value of `mine`. */
  readonly extraConflicts: ExtraConflict[];
}

/** A selector that gives an array gives the same one for as long as its items stay the same. */
export interface TreapSelectors<T, Id extends EntityId, State> {
  /** The number of entities. O(1). */
  readonly selectTotal: (state: State) => number;
  /** The entity with this id. O(log n). */
  readonly selectById: (state: State, id: Id) => T | undefined;
  /** The entities with these ids, without those that are missing. O(log n) for each. */
  readonly selectByIds: (state: State, ids: readonly Id[]) => T[];
  /** The first entity in order. O(log n). */
  readonly selectFirst: (state: State) => T | undefined;
  /** Up to `limit` entities in order, from position `offset`. O(log n + limit). */
  readonly selectPage: (state: State, offset: number, limit: number) => T[];
  /** The position of an id in the order, or -1. O(log n). */
  readonly selectIndex: (state: State, id: Id) => number;
  /** The entities that came, went or changed, by id. O(d log n) for states d edits apart. */
  readonly selectChanges: (before: State, after: State) => EntityChange<T, Id>[];
  /** Every id in order. O(n) after each edit, but only a copy and a comparison of arrays if the order stayed. */
  readonly selectIds: (state: State) => Id[];
  /** Every entity in order. O(n) after each edit. */
  readonly selectAll: (state: State) => T[];
  /** An object of every entity by id. O(n) after each edit. */
  readonly selectEntities: (state: State) => Record<Id, T>;
}

/** The options of `getSelectors`. */
export interface SelectorOptions {
  /** Reselect's `createSelector`, or one from `createSelectorCreator`. Every selector is then made with it. */
  readonly createSelector?: ((...selectors: never[]) => unknown) | undefined;
}

/** A case reducer. It edits a draft in place, or gives the next version of plain state. */
export interface EntityReducer<T, Id extends EntityId, Payload> {
  <State extends TreapEntityState<T, Id>>(state: State, payload: Payload): State;
  // This one is last because `createSlice` infers a payload's type from the last overload.
  <State extends TreapEntityState<T, Id>>(state: State, action: PayloadAction<Payload>): State;
}
