import type { EntityId } from '@reduxjs/toolkit';
import type { Comparator } from '../../base/types';
import type { SortKey } from '../../collections/views/types';
import type {
  Entities,
  EntityChange,
  EntityConflict,
  EntityFilter,
  EntityReducer,
  Reconciled,
  SelectorOptions,
  TreapEntityState,
  TreapSelectors,
  Update,
} from './adapter/types';
import type { CollatedEntityViewOptions, CreateEntityView, EntityView, EntityViewOptions } from './views/types';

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
    options?: SelectorOptions,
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

/** What `createTreapAdapter` gives: an adapter whose views also have `filter` and `range`. */
export interface FullTreapAdapter<T, Id extends EntityId> extends TreapAdapter<T, Id> {
  /** Makes selectors that filter, sort and group the entities. Make them once, since they hold an index. O(1). */
  readonly createView: CreateEntityView<T, Id>;
}
