/** The changes between two tables, and the one edit by which `revert`, `reconcile` and `createMerge` apply theirs. */
import type { EntityId } from '@reduxjs/toolkit';
import { refuse } from '../../../base/arguments';
import * as map from '../../../handle/functions';
import { type Arrival, replaceRows } from './table/replace-rows';
import type { Schema } from './table/schema';
import { type Row, RULES, rowOf, type Table } from './table/table';

/** A row that differs between two tables, in its entity or its label. */
export interface RowChange<T> {
  readonly key: EntityId;
  readonly before: Row<T> | undefined;
  readonly after: Row<T> | undefined;
}

export const rowChanges = <T>(from: Table<T>, to: Table<T>): RowChange<T>[] =>
  [...map.diff(RULES, from.byId, to.byId)] as RowChange<T>[];

export const changesEntity = <T>({ before, after }: RowChange<T>): boolean => before?.value !== after?.value;

export const idOfChange = <T>(schema: Schema<T>, { before, after }: RowChange<T>): EntityId =>
  schema.idOf((after ?? before)?.value as T);

/** The entity that a key is to have, or `undefined` to remove it. The row's own entity is no change, unless it `moves`. */
export interface Outcome<T> extends Arrival<T | undefined> {
  readonly moves?: boolean;
}

export function applyOutcomes<T>(schema: Schema<T>, table: Table<T>, outcomes: Iterable<Outcome<T>>): Table<T> {
  const gone: Row<T>[] = [];
  const come: Arrival<T>[] = [];
  for (const outcome of outcomes) {
    const { key, entity } = outcome;
    const old = rowOf(table, key);
    if (old?.value === entity && !(old && outcome.moves)) continue;
    if (entity !== undefined && schema.keyFor(entity) !== key) refuse('An entity', `one with the id ${key}`, entity);
    if (old !== undefined) gone.push(old);
    if (entity !== undefined) come.push(outcome as Arrival<T>);
  }
  return replaceRows(schema, table, gone, come);
}
