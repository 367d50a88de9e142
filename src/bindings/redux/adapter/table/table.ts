/**
 * An adapter's entities live in two treaps: one by id, and one by a numeric label that gives each its position. The
 * comparer is called only to find a new place, so no answer of its can make the two disagree. This is a stored
 * format: see docs/formats.md.
 */
import type { EntityId } from '@reduxjs/toolkit';
import type { Entry, Treap } from '../../../../base/types';
import * as map from '../../../../handle/functions';
import { freshRunLength, joinRuns } from '../../../../tree/join/join';
import { Scan } from '../../../../tree/read/scan';
import { rootOf, treeOf } from '../../../../tree/root';
import { createRun, type Run } from '../../../../tree/run';

export interface Table<T> {
  readonly collection: 2;
  /** Each entity by the key of its id, weighted by its label. */
  readonly byId: Treap<EntityId, unknown, number>;
  /** Each entity by its label. */
  readonly order: Treap<number, unknown>;
  /** The last few labels given, newest first. They show where the next entities are likely to come. */
  readonly recent: readonly number[];
  /** Exists only for the compiler. */
  readonly '~entity'?: T;
}

/** An entity with its key, and its label as the weight. */
export type Row<T> = Entry<EntityId, T, number>;

/** Both trees have the default options. */
export const RULES = /* @__PURE__ */ map.rulesOf({});

/** The distance between fresh labels. They stay small integers, which an engine need not allocate. */
export const SPACING = 64;

export const EMPTY_TABLE: Table<never> = /* @__PURE__ */ Object.freeze({
  collection: 2,
  byId: null,
  order: null,
  recent: /* @__PURE__ */ Object.freeze([]),
});

/** 7 and '7' are one id, as they are among the keys of Redux Toolkit's `entities`. */
export function keyOf(id: EntityId): EntityId {
  if (Number.isFinite(id)) return id;
  const text = String(id);
  const number = text.charCodeAt(0) <= 0x39 ? Number(text) : NaN;
  return Number.isFinite(number) && String(number) === text ? number : text;
}

export const sizeOf = <T>(table: Table<T>): number => map.size(RULES, table.byId);

export const rowOf = <T>(table: Table<T>, id: EntityId): Row<T> | undefined =>
  map.getEntry(RULES, table.byId, keyOf(id)) as Row<T> | undefined;

export const entityOf = <T>(table: Table<T>, id: EntityId): T | undefined =>
  map.get(RULES, table.byId, keyOf(id)) as T | undefined;

/** The entities in order, from position `offset`. It copies whole runs, and never looks inside an entity. */
export function entitiesOf<T>(table: Table<T>, offset = 0, limit = Infinity): T[] {
  const count = Math.min(limit, map.size(RULES, table.order) - offset);
  if (count <= 0) return [];
  const entities = new Array<T>(count);
  const scan = new Scan(RULES.weights, treeOf(table.order), offset, offset + count);
  for (let filled = 0; scan.refill(); ) {
    const { run, index, stop } = scan;
    for (let i = index; i < stop; i++) entities[filled++] = run.values[i] as T;
  }
  return entities;
}

/** A row that has yet to get its label. */
export interface NewRow<T> {
  readonly key: EntityId;
  readonly value: T;
  weight: number;
}

export const newRows = <T>(entities: readonly T[], keyFor: (entity: T) => EntityId): NewRow<T>[] =>
  entities.map((value) => ({ key: keyFor(value), value, weight: 0 }));

/** The natural order of keys, numbers first, without the checks that a key has already passed. */
function compareKeys<T>({ key: a }: NewRow<T>, { key: b }: NewRow<T>): number {
  if (typeof a === 'string') return typeof b === 'number' || a > b ? 1 : a === b ? 0 : -1;
  return typeof b === 'string' ? -1 : a - b;
}

/** The last row of each key, by key. */
export const lastByKey = <T>(rows: readonly NewRow<T>[]): NewRow<T>[] =>
  rows
    .slice()
    .sort(compareKeys)
    .filter((row, i, all) => i + 1 === all.length || row.key !== all[i + 1].key);

/** What `map.from` gives, for rows that are known to be sound and in order: by their keys, or else by their labels. */
function rootOfRows<T>(rows: readonly NewRow<T>[], isById: boolean): unknown {
  const most = freshRunLength(RULES);
  function runAt(index: number, rank: number): Run {
    const length = Math.min(most, rows.length - index * most);
    const [keys, labels, values] = [isById ? new Array(length) : null, new Array(length), new Array(length)];
    for (let i = 0; i < length; i++) {
      const row = rows[index * most + i];
      if (keys !== null) keys[i] = row.key;
      labels[i] = row.weight;
      values[i] = row.value;
    }
    return createRun(RULES.weights, keys ?? labels, values, keys && labels, rank);
  }
  return rootOf(joinRuns(RULES, rows.length, runAt, 0, Math.ceil(rows.length / most)));
}

/** A table that lists these rows as they come. O(n) if `byKey` is given, else O(n log n). */
export function tableOfRows<T>(listed: readonly NewRow<T>[], byKey = lastByKey(listed)): Table<T> {
  if (listed.length === 0) return EMPTY_TABLE;
  for (let i = 0; i < listed.length; i++) listed[i].weight = i * SPACING;
  return {
    collection: 2,
    byId: rootOfRows(byKey, true),
    order: rootOfRows(listed, false),
    recent: EMPTY_TABLE.recent,
  } as Table<T>;
}

/** A table that lists these entities as they come. O(n log n). */
export const buildTable = <T>(entities: readonly T[], keyFor: (entity: T) => EntityId): Table<T> =>
  tableOfRows(newRows(entities, keyFor));
