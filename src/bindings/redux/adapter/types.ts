import type { EntityId, PayloadAction } from '@reduxjs/toolkit';
import type { Comparator } from '../../../base/types';
import type { SortKey } from '../../../collections/views/types';
import type { CollatedEntityViewOptions, EntityView, EntityViewOptions } from '../views/types';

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

/** A case reducer. It edits a draft in place, or gives the next version of plain state. */
export interface EntityReducer<T, Id extends EntityId, Payload> {
  <State extends TreapEntityState<T, Id>>(state: State, payload: Payload): State;
  // This one is last because `createSlice` infers a payload's type from the last overload.
  <State extends TreapEntityState<T, Id>>(state: State, action: PayloadAction<Payload>): State;
}

/** Redux Toolkit's entity adapter, on treaps. Unless it says otherwise, a reducer costs O(log n) for each entity. */
export interface TreapAdapter<T, Id extends EntityId> {
  readonly selectId: (entity: T) => Id;
  readonly sortComparer: Comparator<T> | false;
  /** A state with the fields of `extra` and these entities. Costs as `setAll` does. */
  readonly getInitialState: {
    // Without this overload, `createSlice({ initialState: getInitialState() })` would infer a function for `Extra`.
    (extra?: undefined, entities?: Entities<T, Id>): TreapEntityState<T, Id>;
    <Extra extends object = object>(extra?: Extra, entities?: Entities<T, Id>): TreapEntityState<T, Id> & Extra;
  };
  /** The selectors, for the adapter's state or for a larger one that `selectState` finds it in. O(1). */
  readonly getSelectors: <State = TreapEntityState<T, Id>>(
    selectState?: (state: State) => TreapEntityState<T, Id>,
  ) => TreapSelectors<T, Id, State>;
  /**
   * Makes selectors that filter, sort and group the entities. Make them once, since they hold an index. O(1).
   * @example adapter.createView({ where: (task) => !task.done, sortBy: (task) => task.due })
   */
  readonly createView: {
    <S extends SortKey = never, G extends SortKey = never>(options?: EntityViewOptions<T, S, G>): EntityView<T, Id, G>;
    <S extends readonly unknown[] | [], G extends SortKey = never>(
      options: CollatedEntityViewOptions<T, S, G>,
    ): EntityView<T, Id, G>;
  };

  /** Adds an entity, unless its id is present. */
  readonly addOne: EntityReducer<T, Id, T>;
  /** Adds the entities whose ids are not present. Of two with one id, the first wins. */
  readonly addMany: EntityReducer<T, Id, Entities<T, Id>>;
  /** Adds an entity or replaces it whole. */
  readonly setOne: EntityReducer<T, Id, T>;
  /** Adds entities or replaces them whole. Of two with one id, the last wins. */
  readonly setMany: EntityReducer<T, Id, Entities<T, Id>>;
  /** Replaces all entities. */
  readonly setAll: EntityReducer<T, Id, Entities<T, Id>>;
  /** Like `setAll`, but an entity that equals its replacement keeps its identity, as a refetch needs. O(n log n). */
  readonly syncAll: EntityReducer<T, Id, Entities<T, Id>>;
  /** Merges changes into an entity, if it is present. They may change its id. */
  readonly updateOne: EntityReducer<T, Id, Update<T, Id>>;
  /** Makes many updates at once. */
  readonly updateMany: EntityReducer<T, Id, readonly Update<T, Id>[]>;
  /** Adds an entity, or merges it into the one with its id. */
  readonly upsertOne: EntityReducer<T, Id, T>;
  /** Upserts many entities. */
  readonly upsertMany: EntityReducer<T, Id, Entities<T, Id>>;
  /** Removes the entity with this id. */
  readonly removeOne: EntityReducer<T, Id, Id>;
  /** Removes entities by id, or in O(n) by `{ where }`. */
  readonly removeMany: EntityReducer<T, Id, EntityFilter<T>> & EntityReducer<T, Id, readonly Id[]>;
  /** Removes every entity. O(1). */
  readonly removeAll: <State extends TreapEntityState<T, Id>>(state: State) => State;
  /** Takes back what `selectChanges` gave, field by field. A field that has changed again since stays as it is. */
  readonly revert: EntityReducer<T, Id, readonly EntityChange<T, Id>[]>;

  /**
   * Both sides' changes to `base`, field by field. In a conflict, `resolve` gives the entity to keep or `undefined`;
   * without it, `mine` wins. O(log n) for each of their changes, or O(n) if `theirs` shares nothing with `base`.
   */
  readonly reconcile: <State extends TreapEntityState<T, Id>>(
    base: State,
    mine: State,
    theirs: State,
    resolve?: (conflict: EntityConflict<T, Id>) => T | undefined,
  ) => Reconciled<State, T, Id>;
  /** Throws an error that names the first damage in a state. Safe on any input. O(n log n). */
  readonly verify: (state: unknown) => void;
}
