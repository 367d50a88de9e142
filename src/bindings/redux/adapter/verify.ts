import type { EntityId } from '@reduxjs/toolkit';
import { describe } from '../../../base/errors';
import { demand } from '../../../base/formats';
import * as map from '../../../handle/functions';
import { type Fields, hasFields, sameEntity, undrafted } from './entities';
import { isLabel } from './table/checks';
import type { FirstTable } from './table/convert';
import { checkTable, type Tables } from './table/restore';
import type { Schema } from './table/schema';
import { RULES, sizeOf, type Table } from './table/table';

const KIND = 'adapter state';

function demandKey<T>(schema: Schema<T>, entity: unknown, key: EntityId): void {
  let found: EntityId | undefined;
  try {
    found = schema.keyFor(entity as T);
  } catch {
    // `selectId` need not expect damaged data.
  }
  demand(found === key, KIND, `the id ${describe(key)} leads to ${describe(entity)}`);
}

/** Opening heals the order of format 1 from its ids, so only they must be whole. */
function verifyFirstFormat<T>(schema: Schema<T>, table: FirstTable<T>): void {
  map.verify(RULES, table.byId);
  map.forEach(RULES, table.byId, (entry, key) => demandKey(schema, hasFields(entry) ? entry.entity : undefined, key));
}

function verifyTable<T>(schema: Schema<T>, table: Table<T>): void {
  map.verify(RULES, table.byId);
  map.verify(RULES, table.order);
  demand(Array.isArray(table.recent) && table.recent.every(isLabel), KIND, 'its recent labels are not labels');
  const listed = map.size(RULES, table.order);
  demand(listed === sizeOf(table), KIND, `it lists ${listed} entities, but holds ${sizeOf(table)}`);
  map.forEach(RULES, table.byId, (entity, key, label) => {
    demandKey(schema, entity, key);
    const isListed = isLabel(label) && sameEntity(map.get(RULES, table.order, label), entity);
    demand(isListed, KIND, `the entity ${describe(key)} is not at its place in the order`);
  });
}

export function verifyState<T>(schema: Schema<T>, tables: Tables<T>, state: unknown): void {
  const stored = undrafted((state as Fields | undefined)?.treap);
  if (stored !== undefined) {
    const table = checkTable<T>(stored);
    if (table.collection === 1) verifyFirstFormat(schema, table);
    else verifyTable(schema, table);
  }
  tables.read(state);
}
