/** Tables made from what was saved in another shape: format 1, Redux Toolkit's, or a table whose trees disagree. */
import type { EntityId } from '@reduxjs/toolkit';
import { ownField } from '../../../../base/equality';
import { describe } from '../../../../base/errors';
import { demand } from '../../../../base/formats';
import type { Treap } from '../../../../base/types';
import * as map from '../../../../handle/functions';
import { MAX_HEIGHT, type Node, type Tree } from '../../../../tree/node';
import type { Run } from '../../../../tree/run';
import { type Fields, hasFields } from '../entities';
import { type Schema, sortEntities } from './schema';
import { buildTable, keyOf, type Row, RULES, sizeOf, type Table } from './table';

interface FirstEntry<T> {
  readonly entity: T;
  readonly tie: number;
}

/** Format 1 kept `order` by the comparer, so it may have lost entities, or kept some that were removed. */
export interface FirstTable<T> {
  readonly collection: 1;
  readonly byId: Treap<EntityId, FirstEntry<T>, number>;
  readonly order: Treap<FirstEntry<T>, EntityId>;
}

function firstRepeated(keys: readonly EntityId[]): EntityId | undefined {
  const seen = new Set<EntityId>();
  for (const key of keys) {
    if (seen.has(key)) return key;
    seen.add(key);
  }
  return undefined;
}

function tableOf<T>(schema: Schema<T>, entities: readonly T[]): Table<T> {
  const table = buildTable(entities, schema.keyFor);
  const repeated = sizeOf(table) === entities.length ? undefined : firstRepeated(entities.map(schema.keyFor));
  demand(repeated === undefined, 'adapter state', `selectId gives two of its entities the id ${describe(repeated)}`);
  return table;
}

/** An entity whose id was overwritten with another's keeps the key that it was saved under, so that neither is lost. */
function pinSavedKey<T>(schema: Schema<T>, entity: T, key: EntityId, savedUnder: (key: EntityId) => unknown): void {
  const id = schema.storedKeyFor(entity, key);
  const owner = id === key ? undefined : (savedUnder(id) as T | undefined);
  if (owner !== undefined && hasFields(entity) && schema.storedKeyFor(owner, id) === id) schema.pin(entity, key);
}

/** The runs of an `order` of format 1. No comparer can vouch for that tree, so the walk skips whatever is not a node. */
function runsOf(root: unknown): Run[] {
  const runs: Run[] = [];
  const met = new Set<Node>();
  function visit(node: Tree | undefined, depth: number): void {
    if (!node || met.has(node) || depth > MAX_HEIGHT) return;
    met.add(node);
    visit(node.left, depth + 1);
    if (Array.isArray(node.run?.keys) && Array.isArray(node.run.values)) runs.push(node.run);
    visit(node.right, depth + 1);
  }
  visit((root as { readonly node?: Node } | null)?.node, 1);
  return runs;
}

export function fromFirstFormat<T>(schema: Schema<T>, old: FirstTable<T>): Table<T> {
  const unlisted = new Map<EntityId, FirstEntry<T>>();
  map.forEach(RULES, old.byId, (entry, key) => {
    schema.storedKeyFor((entry as FirstEntry<T>).entity, key);
    unlisted.set(key, entry as FirstEntry<T>);
  });
  const entities: T[] = [];
  let hasGhosts = false;
  for (const { keys: entries, values: ids } of runsOf(old.order)) {
    for (const [index, id] of ids.entries()) {
      const key = typeof id === 'string' ? keyOf(id) : (id as number);
      const entry = unlisted.get(key);
      if (entry === undefined || entry.tie !== (entries[index] as FirstEntry<T> | undefined)?.tie) {
        hasGhosts = true;
      } else {
        entities.push(entry.entity);
        unlisted.delete(key);
      }
    }
  }
  for (const { entity } of [...unlisted.values()].sort((a, b) => a.tie - b.tie)) entities.push(entity);
  return tableOf(schema, hasGhosts || unlisted.size > 0 ? sortEntities(schema, entities) : entities);
}

/** A table of the entities in `byId`, in the order of their labels. */
export function fromIds<T>(schema: Schema<T>, table: Table<T>): Table<T> {
  const rows = ([...map.entries(RULES, table.byId)] as Row<T>[]).sort((a, b) => a.weight - b.weight || 0);
  for (const { key, value } of rows) pinSavedKey(schema, value, key, (id) => map.get(RULES, table.byId, id));
  const entities = rows.map(({ value }) => value);
  return tableOf(schema, entities);
}

/** Whether `entities` holds entities under their own ids, unlike some other field of that name. */
function isById<T>(schema: Schema<T>, entities: Fields): boolean {
  try {
    return Object.keys(entities).every((id) => schema.keyFor(entities[id] as T) === keyOf(id));
  } catch {
    // `selectId` was not written for these objects.
    return false;
  }
}

export const listsEntities = (ids: unknown, entities: Fields): boolean =>
  Array.isArray(ids) && ids.some((id) => hasFields(ownField(entities, String(id))));

/** The table for Redux Toolkit's `ids` and `entities`, or `undefined` if these are not they. */
export function fromToolkit<T>(schema: Schema<T>, ids: unknown, entities: Fields): Table<T> | undefined {
  if (!(ids === undefined || Array.isArray(ids))) return undefined;
  if (!listsEntities(ids, entities) && !isById(schema, entities)) return undefined;
  for (const name of Object.keys(entities))
    pinSavedKey(schema, entities[name] as T, keyOf(name), (id) => ownField(entities, String(id)));
  const names = new Set([...(ids ?? []).map(String), ...Object.keys(entities)]);
  const listed = [...names].map((name) => ownField(entities, name) as T).filter((entity) => entity !== undefined);
  return tableOf(schema, ids === undefined ? sortEntities(schema, listed) : listed);
}
