/** The adapter's edits, as pure functions of a table. Each leaves ties in the order that Redux Toolkit gives them. */
import type { EntityId, Update } from '@reduxjs/toolkit';
import { refuse } from '../../base/arguments';
import { keyOf, replaceSlots, type Schema, type Slot, slotOf, type Table, undrafted } from './table';

export type Entities<T, Id extends EntityId = EntityId> = readonly T[] | Readonly<Record<Id, T>>;

/** Removes the entities whose fields are `===` to all of these. */
export interface EntityFilter<T> {
  readonly where: Partial<T>;
}

function listOf<T>(entities: Entities<T>): T[] {
  if (typeof entities !== 'object' || entities === null) refuse('entities', 'an array or an object by id', entities);
  return Object.values(undrafted(entities)).map(undrafted);
}

export function addMany<T>(schema: Schema<T>, table: Table<T>, entities: Entities<T>): Table<T> {
  const added = new Map<EntityId, Slot<T>>();
  for (const entity of listOf(entities)) {
    const key = keyOf(schema.idOf(entity));
    if (!added.has(key) && !slotOf(schema, table, key)) added.set(key, { entity, tie: table.ties + added.size + 1 });
  }
  return replaceSlots(schema, table, [], [...added.values()]);
}

/** The last entity of each id. With a comparer, integer ids come first and rise, as the keys of an object do. */
function lastOfEach<T>(schema: Schema<T>, entities: readonly T[]): T[] {
  if (!schema.isSorted) return [...new Map(entities.map((entity) => [keyOf(schema.idOf(entity)), entity])).values()];
  const byId: Record<EntityId, T> = Object.create(null);
  for (const entity of entities) byId[schema.idOf(entity)] = entity;
  return Object.values(byId);
}

export function setMany<T>(schema: Schema<T>, table: Table<T>, entities: Entities<T>): Table<T> {
  const gone: Slot<T>[] = [];
  const come: Slot<T>[] = [];
  for (const entity of lastOfEach(schema, listOf(entities))) {
    const old = slotOf(schema, table, schema.idOf(entity));
    const keepsPlace = old !== undefined && !schema.isSorted;
    if (keepsPlace && old.entity === entity) continue;
    if (old !== undefined) gone.push(old);
    come.push({ entity, tie: keepsPlace ? old.tie : table.ties + come.length + 1 });
  }
  return replaceSlots(schema, table, gone, come);
}

/** An entity's next version, and the slot whose place it starts from. */
interface Move<T> {
  readonly entity: T;
  readonly from: Slot<T>;
}

/** The slots that a stable sort would give: what rises goes before its new equals, and what falls goes after. */
function resorted<T>(schema: Schema<T>, table: Table<T>, moves: Move<T>[]): Slot<T>[] {
  moves.sort((a, b) => schema.order.compareKeys(a.from, b.from));
  return moves.map(({ entity, from }, index) => {
    const direction = schema.compare(entity, from.entity);
    if (direction === 0) return { entity, tie: from.tie };
    return { entity, tie: direction < 0 ? table.ties + index + 1 : index - moves.length - table.ties };
  });
}

export function updateMany<T>(schema: Schema<T>, table: Table<T>, updates: readonly Update<T, EntityId>[]): Table<T> {
  if (!Array.isArray(updates)) refuse('updates', 'an array', updates);
  const changesById: Record<EntityId, Partial<T>> = Object.create(null);
  for (const update of updates) {
    if (typeof update !== 'object' || !(update && 'changes' in update)) refuse('An update', '{ id, changes }', update);
    changesById[update.id] = { ...changesById[update.id], ...undrafted(update).changes };
  }

  const gone = new Set<Slot<T>>();
  const edited: Move<T>[] = [];
  for (const [id, changes] of Object.entries(changesById)) {
    const from = slotOf(schema, table, id);
    if (from === undefined || holdsAll(from.entity, changes)) continue;
    gone.add(from);
    edited.push({ entity: { ...from.entity, ...changes }, from });
  }

  // An entity that takes an id in use replaces its holder, and starts from the earlier of their places.
  const moves = new Map<EntityId, Move<T>>();
  for (const { entity, from } of edited) {
    const key = keyOf(schema.idOf(entity));
    const holder = slotOf(schema, table, key);
    const rival = moves.get(key)?.from ?? (holder !== undefined && !gone.has(holder) ? holder : from);
    gone.add(rival);
    moves.set(key, { entity, from: schema.order.compareKeys(rival, from) < 0 ? rival : from });
  }
  return replaceSlots(schema, table, [...gone], resorted(schema, table, [...moves.values()]));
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

function matching<T>(schema: Schema<T>, table: Table<T>, filter: EntityFilter<T>): Slot<T>[] {
  const where = filter?.where ?? refuse('ids', 'an array or { where }', filter);
  const names = Object.keys(where) as (keyof T)[];
  const matches = ({ entity }: Slot<T>): boolean => names.every((name) => entity[name] === where[name]);
  return names.length === 0 ? [] : [...schema.byId.values(table.byId)].filter(matches);
}

export function removeMany<T>(
  schema: Schema<T>,
  table: Table<T>,
  ids: readonly EntityId[] | EntityFilter<T>,
): Table<T> {
  const gone = Array.isArray(ids)
    ? ids.flatMap((id) => slotOf(schema, table, id) ?? [])
    : matching(schema, table, ids as EntityFilter<T>);
  return replaceSlots(schema, table, gone, []);
}
