import { createNextState, type EntityId, isDraft, isPlain } from '@reduxjs/toolkit';
import { checkFields, checkFunction, refuse } from '../../base/arguments';
import { TreapError } from '../../base/errors';
import { MERGE, type MergeChild, mergeFields } from '../../base/three-way';
import { type Fields, undrafted } from './adapter/entities';
import { mergeTables } from './adapter/merge';
import { addMany, removeMany, setAll, setMany, syncAll, updateMany, updateOne, upsertMany } from './adapter/operations';
import { reconcile, reconcileFields } from './adapter/reconcile';
import { inheritResults } from './adapter/result-cache';
import { revert } from './adapter/revert';
import { createSelectors, withCreateSelector } from './adapter/selectors';
import { createTables } from './adapter/table/restore';
import { createSchema, type Schema } from './adapter/table/schema';
import { EMPTY_TABLE, type Table } from './adapter/table/table';
import type {
  Entities,
  EntityFilter,
  EntityReducer,
  ExtraConflict,
  SelectorOptions,
  TreapAdapterOptions,
  TreapEntityState,
  Update,
} from './adapter/types';
import { verifyState } from './adapter/verify';
import { keepingPending } from './optimistic/pending';
import type { FullTreapAdapter } from './types';
import { createEntityView } from './views/create';

type Operation<T, Payload> = (schema: Schema<T>, table: Table<T>, payload: Payload) => Table<T>;

const ACTION_FIELDS = ['type', 'payload', 'error', 'meta'];

/** Tells an action from a bare payload as Redux Toolkit does. Its own test is not exported before version 2. */
function payloadOf<Payload>(input: unknown): Payload {
  const fields = input as Fields | undefined;
  const isAction =
    typeof fields?.type === 'string' &&
    isPlain(fields) &&
    Object.keys(fields).every((name) => ACTION_FIELDS.includes(name));
  return (isAction ? fields.payload : input) as Payload;
}

/**
 * Makes an entity adapter whose edits take O(log n) time and memory. O(1).
 * @example const tasks = createTreapAdapter<Task>({ sortComparer: (a, b) => a.due - b.due });
 */
export function createTreapAdapter<T, Id extends EntityId>(
  options: TreapAdapterOptions<T, Id> & { readonly selectId: (entity: T) => Id },
): FullTreapAdapter<T, Id>;
export function createTreapAdapter<T extends { id: EntityId }>(
  options?: TreapAdapterOptions<T, T['id']>,
): FullTreapAdapter<T, T['id']>;
export function createTreapAdapter<T>(options: TreapAdapterOptions<T, EntityId> = {}): FullTreapAdapter<T, EntityId> {
  type State = TreapEntityState<T, EntityId>;
  checkFields('options', options, ['selectId', 'sortComparer']);
  const { selectId = (entity: T) => (entity as { id: EntityId })?.id, sortComparer = false } = options;
  const schema = createSchema(
    checkFunction('selectId', selectId),
    sortComparer !== false && checkFunction('sortComparer', sortComparer),
  );
  const tables = createTables(schema);

  /** Gives `state` the table that `change` makes of its own, if that is another. */
  function replace<S extends State>(state: S, change: (table: Table<T>) => Table<T>): S {
    const before = tables.read(state);
    const after = change(before);
    if (after === before) return state;
    inheritResults(before, tables.trust(after));
    const oldFields = tables.oldFields(state);
    const assign = (draft: object): void => {
      for (const name of oldFields) delete (draft as Fields)[name];
      (draft as Fields).treap = after;
    };
    if (!isDraft(state)) return createNextState(state, assign);
    assign(state);
    return state;
  }

  /** Restored state is sorted by the first edit that changes something. */
  const edit = <S extends State>(state: S, change: (table: Table<T>) => Table<T>): S =>
    replace(state, (table) => {
      const sorted = tables.sorted(table);
      const after = change(sorted);
      return after === sorted ? table : after;
    });

  function reducer<Payload>(operation: Operation<T, Payload>, apply = edit): EntityReducer<T, EntityId, Payload> {
    return <S extends State>(state: S, input: unknown) =>
      apply(state, (table) => operation(schema, table, payloadOf(input)));
  }
  const single = <Item>(operation: Operation<T, readonly Item[]>): EntityReducer<T, EntityId, Item> =>
    reducer((_, table, item: Item) => operation(schema, table, [item]));
  const setEntities = reducer<Entities<T>>(setAll, replace);

  function extraOf(state: State): Fields {
    const extra: Fields = { ...undrafted(state) };
    for (const name of ['treap', ...tables.oldFields(state)]) delete extra[name];
    return extra;
  }

  /** `mine`, with a merged table and merged extra fields. It is `mine` itself if neither is new. */
  function withMerged<S extends State>(mine: S, table: Table<T>, mergeExtra: (extra: Fields) => Fields): S {
    const edited = edit(undrafted(mine), () => table);
    const extra = extraOf(mine);
    const merged = mergeExtra(extra);
    return merged === extra ? edited : ({ treap: tables.read(edited), ...merged } as unknown as S);
  }
  const tablesOf = (base: State, mine: State, theirs: State): Table<T>[] => [
    tables.read(base),
    tables.sorted(tables.read(mine)),
    tables.read(theirs),
  ];

  function merge(given: State | undefined, mine: State, theirs: State, mergeChild: MergeChild): State {
    const base = given ?? ({ treap: EMPTY_TABLE } as unknown as State);
    const table = mergeTables(schema, tablesOf(base, mine, theirs), mergeChild);
    return withMerged(mine, table, (extra) => mergeFields(extraOf(base), extra, extraOf(theirs), mergeChild));
  }

  const adapter: FullTreapAdapter<T, EntityId> = {
    selectId,
    sortComparer,
    getInitialState<Extra extends object>(extra?: Extra, entities?: Entities<T>) {
      if (extra && 'treap' in extra) refuse('Extra state', 'without a field named treap', extra);
      if (extra && 'ids' in extra && 'entities' in extra) {
        throw new TreapError(
          'INVALID_ARGUMENT',
          'Extra state cannot hold ids and entities. Convert them by passing the entities as the second argument.',
        );
      }
      // Each initial state has a table of its own, by which `tables` knows it.
      const empty = { treap: Object.freeze({ ...EMPTY_TABLE }), ...extra } as unknown as State & Extra & Fields;
      tables.noteInitial(empty);
      const state = entities === undefined ? empty : setEntities(empty, entities);
      tables.noteInitial(state);
      return state;
    },
    getSelectors<Outer>(selectState = (state: Outer) => state as State, options: SelectorOptions = {}) {
      checkFunction('selectState', selectState);
      const { createSelector } = checkFields('options', options, ['createSelector']);
      if (createSelector === undefined) return createSelectors(schema, tables, selectState);
      return withCreateSelector(
        createSelectors(schema, tables, (state: object) => state),
        selectState,
        createSelector,
      );
    },
    createView: (options: object = {}) => createEntityView(schema, tables, options) as never,
    addOne: single<T>(addMany),
    addMany: reducer(addMany),
    setOne: single<T>(setMany),
    setMany: reducer(setMany),
    setAll: keepingPending(setEntities),
    syncAll: keepingPending(reducer(syncAll, replace)),
    updateOne: reducer<Update<T>>(updateOne),
    updateMany: reducer(updateMany),
    upsertOne: single<T>(upsertMany),
    upsertMany: reducer(upsertMany),
    removeOne: single<EntityId>(removeMany),
    removeMany: reducer<readonly EntityId[] | EntityFilter<T>>(removeMany),
    removeAll: (state) => replace(state, (table) => (table.byId === null ? table : EMPTY_TABLE)),
    revert: reducer(revert),
    reconcile(base, mine, theirs, resolve) {
      if (resolve !== undefined) checkFunction('resolve', resolve);
      const { table, conflicts } = reconcile(schema, tablesOf(base, mine, theirs), resolve);
      const extraConflicts: ExtraConflict[] = [];
      const state = withMerged(mine, table, (extra) =>
        reconcileFields(extraOf(base), extra, extraOf(theirs), (conflict) => extraConflicts.push(conflict)),
      );
      return { state, conflicts, extraConflicts };
    },
    verify: (state) => verifyState(schema, tables, state),
  };
  return Object.assign(adapter, { [MERGE]: merge });
}
