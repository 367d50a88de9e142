import { type EntityId, isDraft, original } from '@reduxjs/toolkit';
import { checkCount, checkFunction, checkInteger } from '../../../base/arguments';
import { sameItems, shallowEqual } from '../../../base/shallow';
import * as map from '../../../handle/functions';
import { copyUnfrozen, type Fields, hasFields } from './entities';
import { createResultCache, inheritResults } from './result-cache';
import { changesBetween } from './revert';
import { wasFrozenEarly } from './table/freeze';
import { withRows } from './table/replace-rows';
import type { Tables } from './table/restore';
import type { Schema } from './table/schema';
import { EMPTY_TABLE, entitiesOf, entityOf, type Row, RULES, rowOf, sizeOf, type Table } from './table/table';
import type { EntityChange, SelectorOptions, TreapSelectors } from './types';

type Changes<T> = EntityChange<T, EntityId>[];

const sameChanges = <T>(a: Changes<T>, b: Changes<T>): boolean =>
  a.length === b.length && a.every(({ before, after }, i) => before === b[i]?.before && after === b[i]?.after);

/** Lists a table's ids. It keeps a private copy of the last list, which spares it the entities while the order stays. */
function createIdLister<T>({ idOf }: Schema<T>): (table: Table<T>) => EntityId[] {
  let last: Table<T> = EMPTY_TABLE;
  let ids: EntityId[] = [];
  function keepsOrder(table: Table<T>): boolean {
    for (const { before, after } of map.diff(RULES, last.order, table.order)) {
      if (!before || !after || idOf(before.value as T) !== idOf(after.value as T)) return false;
    }
    return true;
  }
  return (table) => {
    if (!keepsOrder(table)) ids = entitiesOf(table).map((entity) => idOf(entity));
    last = table;
    return ids.slice();
  };
}

export function createSelectors<T, State>(
  schema: Schema<T>,
  tables: Tables<T>,
  selectState: (state: State) => object,
): TreapSelectors<T, EntityId, State> {
  const cached = createResultCache();
  const idsOf = createIdLister(schema);
  const serials = new WeakMap<Table<T>, number>();
  let nextSerial = 0;

  /** Gives an entity that this reducer has updated a copy that it can write to. */
  function thaw(draft: Fields, id: EntityId): T {
    const table = tables.read(draft);
    const row = rowOf(table, id) as Row<T>;
    const value = { ...row.value };
    const thawed = tables.trust(withRows(table, [{ ...row, value }]));
    inheritResults(table, thawed);
    draft.treap = thawed;
    return value;
  }

  /**
   * Within a reducer, a write to the result must not reach the previous state, which is not frozen if restored. As in
   * immer, what that reducer has itself put in may be written to.
   */
  function lookUp(outer: State, find: (table: Table<T>) => T | undefined): T | undefined {
    const state = selectState(outer);
    const entity = find(tables.read(state));
    if (!isDraft(state) || !hasFields(entity)) return entity;
    const isFrozen = Object.isFrozen(entity);
    if (isFrozen && !wasFrozenEarly(entity)) return entity;
    const id = schema.idOf(entity as T);
    const old = entityOf(tables.read(original(state)), id) as Fields | undefined;
    if (old === entity) return copyUnfrozen(entity);
    if (isFrozen) return thaw(state as Fields, id);
    const fields: Fields = entity;
    for (const name of Object.keys(old ?? {}))
      if (name in fields && fields[name] === old?.[name]) fields[name] = copyUnfrozen(fields[name]);
    return entity;
  }

  function list<Result extends object>(
    outer: State,
    key: string,
    compute: (table: Table<T>) => Result,
    same: (a: Result, b: Result) => boolean,
  ): Result {
    const state = selectState(outer);
    const table = tables.read(state);
    return isDraft(state) ? copyUnfrozen(compute(table)) : cached(state, table, key, compute, same);
  }

  function selectChanges(before: State, after: State): Changes<T> {
    const from = tables.read(selectState(before));
    if (!serials.has(from)) serials.set(from, nextSerial++);
    const state = selectState(after);
    const table = tables.read(state);
    const compute = (to: Table<T>): Changes<T> => changesBetween(schema, from, to);
    return isDraft(state) ? compute(table) : cached(state, table, `since ${serials.get(from)}`, compute, sameChanges);
  }

  function selectByIds(state: State, ids: readonly EntityId[]): T[] {
    const find = (table: Table<T>): T[] =>
      ids.map((id) => entityOf(table, id)).filter((entity) => entity !== undefined);
    return list<T[]>(state, `ids ${JSON.stringify(ids.map(String))}`, find, sameItems);
  }

  function selectPage(state: State, offset = 0, limit = Infinity): T[] {
    checkInteger('offset', offset, 0);
    checkCount('limit', limit);
    return list<T[]>(state, `${offset} ${limit}`, (table) => entitiesOf(table, offset, limit), sameItems);
  }

  const recordOf = (table: Table<T>): Record<EntityId, T> =>
    Object.fromEntries(entitiesOf(table).map((entity) => [schema.idOf(entity), entity]));

  return {
    selectTotal: (state) => sizeOf(tables.read(selectState(state))),
    selectById: (state, id) => lookUp(state, (table) => entityOf(table, id)),
    selectByIds,
    selectFirst: (state) => lookUp(state, (table) => map.first(RULES, table.order)?.value as T | undefined),
    selectPage,
    selectIndex(state, id) {
      const table = tables.read(selectState(state));
      const row = rowOf(table, id);
      return row === undefined ? -1 : map.indexOf(RULES, table.order, row.weight);
    },
    selectChanges,
    selectIds: (state) => list<EntityId[]>(state, 'ids', idsOf, sameItems),
    selectAll: (state) => list<T[]>(state, 'all', entitiesOf, sameItems),
    selectEntities: (state) => list<Record<EntityId, T>>(state, 'entities', recordOf, shallowEqual),
  };
}

/** The selectors of a slice, each made again with the user's `createSelector` for the state that holds the slice. */
export function withCreateSelector<T, State>(
  ofSlice: TreapSelectors<T, EntityId, object>,
  selectState: (state: State) => object,
  createSelector: NonNullable<SelectorOptions['createSelector']>,
): TreapSelectors<T, EntityId, State> {
  const create = checkFunction('createSelector', createSelector) as <F>(...selectors: unknown[]) => F;
  const first = (_: State, argument: unknown): unknown => argument;
  const second = (_: State, __: unknown, argument: unknown): unknown => argument;
  return {
    selectTotal: create(selectState, ofSlice.selectTotal),
    selectById: create(selectState, first, ofSlice.selectById),
    selectByIds: create(selectState, first, ofSlice.selectByIds),
    selectFirst: create(selectState, ofSlice.selectFirst),
    selectPage: create(selectState, first, second, ofSlice.selectPage),
    selectIndex: create(selectState, first, ofSlice.selectIndex),
    selectChanges: create(selectState, (_: State, after: State) => selectState(after), ofSlice.selectChanges),
    selectIds: create(selectState, ofSlice.selectIds),
    selectAll: create(selectState, ofSlice.selectAll),
    selectEntities: create(selectState, ofSlice.selectEntities),
  };
}
