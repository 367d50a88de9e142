/** The adapter's edits, as pure functions of a table. Each leaves ties in the order that Redux Toolkit gives them. */
import { type EntityId, isDraft } from '@reduxjs/toolkit';
import { refuse } from '../../../base/arguments';
import * as map from '../../../handle/functions';
import { isUnchanged, likeOriginal, undrafted } from './entities';
import { freezeCopy, freezeTop } from './table/freeze';
import { type Arrival, LAST, replaceRows } from './table/replace-rows';
import type { Schema } from './table/schema';
import {
  buildTable,
  entitiesOf,
  entityOf,
  lastByKey,
  type NewRow,
  newRows,
  type Row,
  RULES,
  rowOf,
  type Table,
  tableOfRows,
} from './table/table';
import type { Entities, EntityFilter, Update } from './types';

function listOf<T>(entities: Entities<T>): T[] {
  if (typeof entities !== 'object' || entities === null) refuse('entities', 'an array or an object by id', entities);
  const list = Object.values(undrafted(entities));
  return list.some(isDraft) ? list.map(undrafted) : list;
}

export function addMany<T>(schema: Schema<T>, table: Table<T>, entities: Entities<T>): Table<T> {
  const added = new Map<EntityId, Arrival<T>>();
  for (const entity of listOf(entities)) {
    const key = schema.keyFor(entity);
    if (!added.has(key) && !rowOf(table, key)) added.set(key, { key, entity, from: LAST });
  }
  return replaceRows(schema, table, [], [...added.values()]);
}

const hasIndexKey = <T>({ key }: NewRow<T>): boolean =>
  typeof key === 'number' && key >>> 0 === key && key < 2 ** 32 - 1;

/**
 * The last entity of each id, as listed and by key. With a comparer, integer ids are listed first and rise, as the keys
 * of an object do. Ids often come nearly in order, so sorting them finds duplicates sooner than hashing would.
 */
function lastOfEach<T>(schema: Schema<T>, entities: Entities<T>): { listed: NewRow<T>[]; byKey: NewRow<T>[] } {
  let listed = newRows(listOf(entities), schema.keyFor);
  const byKey = lastByKey(listed);
  if (byKey.length < listed.length) listed = [...new Map(listed.map((row) => [row.key, row])).values()];
  if (schema.isSorted && typeof byKey[0]?.key === 'number')
    listed = byKey.filter(hasIndexKey).concat(listed.filter((row) => !hasIndexKey(row)));
  return { listed, byKey };
}

function sortRows<T>(schema: Schema<T>, rows: NewRow<T>[]): NewRow<T>[] {
  if (!schema.isSorted || rows.length < 2) return rows;
  const compare = schema.comparerFor(rows[0].value);
  return rows.sort((a, b) => compare(a.value, b.value));
}

export function setMany<T>(schema: Schema<T>, table: Table<T>, entities: Entities<T>): Table<T> {
  const gone: Row<T>[] = [];
  const come: Arrival<T>[] = [];
  for (const { key, value: entity } of lastOfEach(schema, entities).listed) {
    const old = rowOf(table, key);
    const keepsPlace = old !== undefined && !schema.isSorted;
    if (keepsPlace && old.value === entity) continue;
    if (old !== undefined) gone.push(old);
    come.push({ key, entity, from: keepsPlace ? old.weight : LAST });
  }
  return replaceRows(schema, table, gone, come);
}

export function setAll<T>(schema: Schema<T>, table: Table<T>, entities: Entities<T>): Table<T> {
  const { listed, byKey } = lastOfEach(schema, entities);
  if (listed.length === 0 && table.byId === null) return table;
  const areFrozen = listed.every(({ value }) => Object.isFrozen(value));
  return freezeTop(tableOfRows(sortRows(schema, listed), byKey), areFrozen);
}

export function syncAll<T>(schema: Schema<T>, table: Table<T>, entities: Entities<T>): Table<T> {
  const next = sortRows(schema, lastOfEach(schema, entities).listed).map(({ key, value }) => {
    const old = entityOf(table, key);
    return isUnchanged(old, value) ? (old as T) : value;
  });
  const previous = entitiesOf(table);
  const isSame = previous.length === next.length && next.every((entity, index) => entity === previous[index]);
  return isSame ? table : freezeTop(buildTable(next, schema.keyFor), next.every(Object.isFrozen));
}

function changesOf<T>(update: Update<T>): Partial<T> {
  if (typeof update !== 'object' || !(update && 'changes' in update)) refuse('An update', '{ id, changes }', update);
  return { ...undrafted(update).changes };
}

/** The row's entity with these changes, or `undefined` if it has them all. */
function updated<T>(schema: Schema<T>, { value, weight }: Row<T>, changes: Partial<T>): Arrival<T> | undefined {
  if (holdsAll(value, changes)) return undefined;
  const entity = freezeCopy(likeOriginal(value, { ...value, ...changes }), value, changes);
  return { key: schema.keyFor(entity), entity, from: weight };
}

/** `updateMany` of one update, without its bookkeeping unless the id changes. */
export function updateOne<T>(schema: Schema<T>, table: Table<T>, update: Update<T>): Table<T> {
  const changes = changesOf(update);
  const old = rowOf(table, update.id);
  const arrival = old && updated(schema, old, changes);
  if (old === undefined || arrival === undefined) return table;
  return arrival.key === old.key ? replaceRows(schema, table, [old], [arrival]) : updateMany(schema, table, [update]);
}

export function updateMany<T>(schema: Schema<T>, table: Table<T>, updates: readonly Update<T>[]): Table<T> {
  if (!Array.isArray(updates)) refuse('updates', 'an array', updates);
  const changesById: Record<EntityId, Partial<T>> = Object.create(null);
  for (const update of updates) {
    const changes = changesOf<T>(update);
    changesById[update.id] = { ...changesById[update.id], ...changes };
  }

  const gone = new Map<EntityId, Row<T>>();
  const edited: Arrival<T>[] = [];
  for (const id of Object.keys(changesById)) {
    const old = rowOf(table, id);
    const arrival = old && updated(schema, old, changesById[id]);
    if (old === undefined || arrival === undefined) continue;
    gone.set(old.key, old);
    edited.push(arrival);
  }

  // An entity that takes an id in use replaces its holder, and starts from the earlier of their places.
  const come = new Map<EntityId, Arrival<T>>();
  for (const { key, entity, from } of edited) {
    const holder = gone.has(key) ? undefined : rowOf(table, key);
    if (holder !== undefined) gone.set(key, holder);
    come.set(key, { key, entity, from: Math.min(from, come.get(key)?.from ?? holder?.weight ?? from) });
  }
  return replaceRows(schema, table, [...gone.values()], [...come.values()]);
}

function holdsAll<T>(entity: T, fields: Partial<T>): boolean {
  const names = Reflect.ownKeys(fields) as (keyof T)[];
  return names.every((name) => Object.is(entity[name], fields[name]) && name in Object(entity));
}

export function upsertMany<T>(schema: Schema<T>, table: Table<T>, entities: Entities<T>): Table<T> {
  const list = listOf(entities);
  const updates = list.map((changes) => ({ id: schema.idOf(changes), changes }));
  return updateMany(schema, addMany(schema, table, list), updates);
}

function matching<T>(table: Table<T>, filter: EntityFilter<T>): Row<T>[] {
  const where = filter?.where ?? refuse('ids', 'an array or { where }', filter);
  const names = Object.keys(where) as (keyof T)[];
  const matches = ({ value }: Row<T>): boolean => names.every((name) => value[name] === where[name]);
  return names.length === 0 ? [] : ([...map.entries(RULES, table.byId)] as Row<T>[]).filter(matches);
}

export function removeMany<T>(
  schema: Schema<T>,
  table: Table<T>,
  ids: readonly EntityId[] | EntityFilter<T>,
): Table<T> {
  const gone = Array.isArray(ids)
    ? ids.flatMap((id) => rowOf(table, id) ?? [])
    : matching(table, ids as EntityFilter<T>);
  return replaceRows(schema, table, gone, []);
}
