/** The changes between two tables: listing them, taking them back, and merging two sides' field by field. */
import type { EntityId } from '@reduxjs/toolkit';
import { checkIterable, refuse } from '../../../base/arguments';
import { sameData } from '../../../base/equality';
import { type Fields, fieldOf, hasFields, likeOriginal, sameEntity, undrafted } from './entities';
import { type Arrival, LAST, replaceRows } from './table/replace-rows';
import type { Schema } from './table/schema';
import { byId, keyOf, type Row, rowOf, type Table } from './table/table';
import type { EntityChange, EntityConflict, ExtraConflict } from './types';

/** `labels` lets `revert` put an entity back where it stood. It is hidden, since it means nothing to another table. */
interface PlacedChange<T> extends EntityChange<T, EntityId> {
  readonly labels?: readonly [before: number | undefined, after: number | undefined];
}

export function changesBetween<T>(schema: Schema<T>, from: Table<T>, to: Table<T>): PlacedChange<T>[] {
  const changes: PlacedChange<T>[] = [];
  for (const rows of byId.diff(from.byId, to.byId)) {
    const [before, after] = [rows.before?.value, rows.after?.value] as (T | undefined)[];
    if (before === after) continue;
    const change = { id: schema.idOf((after ?? before) as T), before, after };
    changes.push(Object.defineProperty(change, 'labels', { value: [rows.before?.weight, rows.after?.weight] }));
  }
  return changes;
}

/** `mine`, with each of their changes to a field that it left alone, and the fields on which the two clash. */
export function mergeFields(base: Fields, mine: Fields, theirs: Fields): { merged: Fields; clashes: ExtraConflict[] } {
  let merged = mine;
  const clashes: ExtraConflict[] = [];
  for (const field of Object.keys({ ...base, ...theirs })) {
    const sides = { field, base: fieldOf(base, field), mine: fieldOf(mine, field), theirs: fieldOf(theirs, field) };
    if (sameData(sides.base, sides.theirs) || sameData(sides.mine, sides.theirs)) continue;
    if (sameData(sides.base, sides.mine)) {
      merged = { ...merged, [field]: sides.theirs };
      if (!Object.getOwnPropertyDescriptor(theirs, field)) delete merged[field];
    } else {
      clashes.push(sides);
    }
  }
  return { merged: merged === mine ? mine : likeOriginal(mine, merged), clashes };
}

function mergeEntity<T>(base: T, mine: T, theirs: T): { entity: T; clashes: boolean } {
  if (sameEntity(base, theirs) || sameEntity(mine, theirs)) return { entity: mine, clashes: false };
  const isUnchanged = sameEntity(base, mine);
  if (!hasFields(base) || !hasFields(mine) || !hasFields(theirs))
    return { entity: isUnchanged ? theirs : mine, clashes: !isUnchanged };
  // A copy that came through JSON must not take an instance's class away.
  if (isUnchanged && Object.getPrototypeOf(mine) === Object.getPrototypeOf(theirs))
    return { entity: theirs, clashes: false };
  const { merged, clashes } = mergeFields(base, mine, theirs);
  return { entity: merged as T, clashes: clashes.length > 0 };
}

/** Gives each key its entity, or removes it where that is `undefined`. */
function settle<T>(schema: Schema<T>, table: Table<T>, outcomes: Iterable<Arrival<T | undefined>>): Table<T> {
  const gone: Row<T>[] = [];
  const come: Arrival<T>[] = [];
  for (const { key, entity, from } of outcomes) {
    const old = rowOf(table, key);
    if (old?.value === entity) continue;
    if (entity !== undefined && schema.keyFor(entity) !== key) refuse('An entity', `one with the id ${key}`, entity);
    if (old !== undefined) gone.push(old);
    if (entity !== undefined) come.push({ key, entity, from });
  }
  return replaceRows(schema, table, gone, come);
}

export function revert<T>(schema: Schema<T>, table: Table<T>, changes: readonly PlacedChange<T>[]): Table<T> {
  const outcomes = new Map<EntityId, Arrival<T | undefined>>();
  // Newest first, in case several lists in a row change one entity.
  for (const change of [...checkIterable('changes', undrafted(changes))].reverse()) {
    if (change?.id === undefined || (change.before ?? change.after ?? undefined) === undefined)
      refuse('A change', 'one that selectChanges gave', change);
    const key = keyOf(change.id);
    const row = rowOf(table, key);
    const now = outcomes.get(key) ?? { entity: row?.value, from: row?.weight ?? LAST };
    const { entity } = mergeEntity(change.after ?? undefined, now.entity, change.before ?? undefined);
    const [labelBefore = LAST, labelAfter = LAST] = change.labels ?? [now.from, now.from];
    const hasMovedSince = now.entity !== undefined && now.from !== labelAfter;
    outcomes.set(key, { key, entity, from: hasMovedSince ? now.from : labelBefore });
  }
  return settle(schema, table, outcomes.values());
}

/** `mine` with their changes, and the conflicts in the order of their ids. */
export function reconcile<T>(
  schema: Schema<T>,
  [base, mine, theirs]: readonly Table<T>[],
  resolve: ((conflict: EntityConflict<T, EntityId>) => T | undefined) | undefined,
): { table: Table<T>; conflicts: EntityConflict<T, EntityId>[] } {
  const conflicts: EntityConflict<T, EntityId>[] = [];
  const outcomes = changesBetween(schema, base, theirs).map(({ id, before, after, labels }) => {
    const row = rowOf(mine, id);
    let { entity, clashes } = mergeEntity(before, row?.value, after);
    if (clashes) {
      const conflict = { id, base: before, mine: row?.value, theirs: after };
      conflicts.push(conflict);
      if (resolve !== undefined) entity = resolve(conflict);
    }
    return { key: keyOf(id), entity, from: row?.weight ?? LAST, theirLabel: labels?.[1] ?? 0 };
  });
  // What they added follows its equals here, in the order that they gave it.
  outcomes.sort((a, b) => a.theirLabel - b.theirLabel);
  return { table: settle(schema, mine, outcomes), conflicts };
}
