import { createNextState, type EntityId, isDraft, isFluxStandardAction, type Update } from '@reduxjs/toolkit';
import { checkFields, checkFunction, refuse } from '../../base/arguments';
import { TreapError } from '../../base/errors';
import { addMany, type Entities, type EntityFilter, removeMany, setMany, updateMany, upsertMany } from './operations';
import { createSelectors } from './selectors';
import { CONVERT, createSchema, EMPTY_TABLE, isOldShape, type Schema, type Table, tableOf } from './table';
import type { EntityReducer, TreapAdapter, TreapAdapterOptions, TreapEntityState } from './types';

type Operation<T, Payload> = (schema: Schema<T>, table: Table<T>, payload: Payload) => Table<T>;

/**
 * Makes an entity adapter whose edits take O(log n) time and memory. O(1).
 * @example const tasks = createTreapAdapter<Task>({ sortComparer: (a, b) => a.due - b.due });
 */
export function createTreapAdapter<T, Id extends EntityId>(
  options: TreapAdapterOptions<T, Id> & { readonly selectId: (entity: T) => Id },
): TreapAdapter<T, Id>;
export function createTreapAdapter<T extends { id: EntityId }>(
  options?: TreapAdapterOptions<T, T['id']>,
): TreapAdapter<T, T['id']>;
export function createTreapAdapter<T>(options: TreapAdapterOptions<T, EntityId> = {}): TreapAdapter<T, EntityId> {
  type State = TreapEntityState<T, EntityId>;
  checkFields('options', options, ['selectId', 'sortComparer']);
  const { selectId = (entity: T) => (entity as { id: EntityId })?.id, sortComparer = false } = options;
  const schema = createSchema(
    checkFunction('selectId', selectId),
    sortComparer !== false && checkFunction('sortComparer', sortComparer),
  );

  function edit<S extends State>(state: S, change: (table: Table<T>) => Table<T>): S {
    const before = tableOf<T>(state);
    const after = change(before);
    if (after === before) return state;
    const assign = (draft: { treap: unknown }): void => {
      draft.treap = after;
    };
    if (!isDraft(state)) return createNextState(state, assign);
    assign(state);
    return state;
  }

  function reducer<Payload>(operation: Operation<T, Payload>): EntityReducer<T, EntityId, Payload> {
    return <S extends State>(state: S, input: unknown) =>
      edit(state, (table) =>
        operation(schema, table, (isFluxStandardAction(input) ? input.payload : input) as Payload),
      );
  }
  const single = <Item>(operation: Operation<T, readonly Item[]>): EntityReducer<T, EntityId, Item> =>
    reducer((_, table, item: Item) => operation(schema, table, [item]));
  const setAll = reducer((_, __, entities: Entities<T>) => setMany(schema, EMPTY_TABLE, entities));

  return {
    selectId,
    sortComparer,
    getInitialState<Extra extends object>(extra?: Extra, entities?: Entities<T>) {
      if (extra && 'treap' in extra) refuse('Extra state', 'without a field named treap', extra);
      if (isOldShape(extra)) throw new TreapError('INVALID_ARGUMENT', `Extra state cannot hold entities. ${CONVERT}.`);
      const state = { treap: EMPTY_TABLE, ...extra } as unknown as State & Extra;
      return entities === undefined ? state : setAll(state, entities);
    },
    getSelectors<Outer>(selectState = (state: Outer) => state as State) {
      checkFunction('selectState', selectState);
      return createSelectors(schema, (state: Outer) => tableOf<T>(selectState(state)));
    },
    addOne: single<T>(addMany),
    addMany: reducer(addMany),
    setOne: single<T>(setMany),
    setMany: reducer(setMany),
    setAll,
    updateOne: single<Update<T, EntityId>>(updateMany),
    updateMany: reducer(updateMany),
    upsertOne: single<T>(upsertMany),
    upsertMany: reducer(upsertMany),
    removeOne: single<EntityId>(removeMany),
    removeMany: reducer<readonly EntityId[] | EntityFilter<T>>(removeMany),
    removeAll: (state) => edit(state, (table) => (table.byId === null ? table : EMPTY_TABLE)),
  };
}
