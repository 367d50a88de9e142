/**
 * Checks of a table that the adapter did not make. Where it shares most of its nodes with one that passed, as the
 * steps of a restored history do, only the difference is checked.
 */
import type { Change } from '../../../../base/types';
import * as map from '../../../../handle/functions';
import { MAX_LABEL } from './labels';
import type { Schema } from './schema';
import { entitiesOf, type Row, RULES, rowOf, sizeOf, type Table } from './table';

/** The changes, or `undefined` if there are so many that a pass over the whole table is quicker. */
function fewOf<C extends Change, T>(changes: Iterable<C>, table: Table<T>): C[] | undefined {
  const few: C[] = [];
  for (const change of changes) if (few.push(change) > sizeOf(table) / 8) return undefined;
  return few;
}

export const isLabel = (label: unknown): boolean => typeof label === 'number' && Math.abs(label) <= 2 * MAX_LABEL;

function agreesWhereChanged<T>(schema: Schema<T>, table: Table<T>, passed: Table<T>): boolean {
  const ids = fewOf(map.diff(RULES, passed.byId, table.byId), table);
  const labels = ids && fewOf(map.diff(RULES, passed.order, table.order), table);
  const isListed = (row: Row<T> | undefined): boolean =>
    row === undefined ||
    (isLabel(row.weight) &&
      map.get(RULES, table.order, row.weight) === row.value &&
      schema.storedKeyFor(row.value, row.key) === row.key);
  return (
    labels !== undefined &&
    (ids as Change[]).every(({ after }) => isListed(after as Row<T> | undefined)) &&
    labels.every(({ before }) => before === undefined || isListed(rowOf(table, schema.idOf(before.value as T))))
  );
}

/** The table with one object for each entity, of which JSON makes two, or `undefined` if its trees disagree. */
export function linked<T>(schema: Schema<T>, table: Table<T>, passed: Table<T>): Table<T> | undefined {
  if (sizeOf(table) !== map.size(RULES, table.order) || !Array.isArray(table.recent)) return undefined;
  if (agreesWhereChanged(schema, table, passed)) return table;
  const byLabel = new Map<number, T>();
  let agrees = true;
  map.forEach(RULES, table.byId, (entity, key, label) => {
    agrees = schema.storedKeyFor(entity as T, key) === key && isLabel(label) && agrees;
    byLabel.set(label, entity as T);
  });
  let [isLinked, previous] = [true, -Infinity];
  map.forEach(RULES, table.order, (entity, label) => {
    agrees &&= label > previous && byLabel.has(label);
    isLinked &&= byLabel.get(label) === entity;
    previous = label;
  });
  if (!agrees) return undefined;
  return isLinked ? table : { ...table, order: map.mapValues(RULES, table.order, (_, label) => byLabel.get(label)) };
}

/** Whether the comparer puts no entity after the next. */
export function isInOrder<T>(schema: Schema<T>, table: Table<T>, passed: Table<T>): boolean {
  if (!schema.isSorted || sizeOf(table) < 2) return true;
  const compare = schema.comparerFor(entitiesOf(table, 0, 1)[0]);
  const rises = (entities: T[]): boolean =>
    entities.every((entity, i) => i === 0 || compare(entity, entities[i - 1]) >= 0);
  const changes = fewOf(map.diff(RULES, passed.order, table.order), table);
  if (changes === undefined) return rises(entitiesOf(table));
  return changes.every(({ key }) =>
    rises(entitiesOf(table, Math.max(0, map.count(RULES, table.order, { lt: key }) - 1), 3)),
  );
}
