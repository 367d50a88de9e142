/** The one edit of a table, to which every reducer comes down: some rows go, and some entities are placed. */
import type { EntityId } from '@reduxjs/toolkit';
import type { Comparator, Entry } from '../../../../base/types';
import * as map from '../../../../handle/functions';
import { sizeOf as sizeOfTree, type Tree } from '../../../../tree/node';
import { treeOf } from '../../../../tree/root';
import { freezeTop } from './freeze';
import { labelAt, labelsBetween, MAX_LABEL, widen } from './labels';
import { type Schema, sortEntities } from './schema';
import { buildTable, entitiesOf, type Row, RULES, type Table } from './table';

/** An entity to place. Among those that sort alike, it stands where the label `from` would, as in a stable sort. */
export interface Arrival<T> {
  readonly key: EntityId;
  readonly entity: T;
  readonly from: number;
  /** The label to take if it is free there. Default: `from`. */
  readonly label?: number;
}

/** The `from` of an entity that goes after all its equals. */
export const LAST = Infinity;

const RECENT_LABELS = 8;

const precedes = <T>(compare: Comparator<T>, { entity, from }: Arrival<T>, other: unknown, label: number): boolean =>
  (compare(entity, other as T) || from - label) < 0;

/** The number of entities that stand before `arrival`. */
function positionOf<T>(compare: Comparator<T>, top: Tree, arrival: Arrival<T>): number {
  let found: Tree = null;
  let end = 0;
  for (let tree = top; tree !== null; ) {
    if (precedes(compare, arrival, tree.run.values[0], tree.low as number)) {
      tree = tree.left;
    } else {
      found = tree;
      end += tree.size - sizeOfTree(tree.right);
      tree = tree.right;
    }
  }
  if (found === null) return 0;
  const { keys, values } = found.run;
  let [low, high] = [1, keys.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (precedes(compare, arrival, values[middle], keys[middle] as number)) high = middle;
    else low = middle + 1;
  }
  return end - keys.length + low;
}

function staysPut<T>(compare: Comparator<T>, table: Table<T>, arrival: Arrival<T>): boolean {
  const previous = map.lower(RULES, table.order, arrival.from);
  if (previous !== undefined && precedes(compare, arrival, previous.value, previous.key)) return false;
  const next = map.higher(RULES, table.order, arrival.from);
  return next === undefined || precedes(compare, arrival, next.value, next.key);
}

const listing = <T>({ weight, value }: Row<T>): Entry<number, T, null> => ({ key: weight, value, weight: null });

export function withRows<T>(table: Table<T>, rows: readonly Row<T>[], recent = table.recent): Table<T> {
  const { byId: ids, order: labels } = table;
  if (rows.length === 1) {
    const [{ key, value, weight }] = rows;
    const placed = map.upsert(RULES, labels, weight, value);
    return { collection: 2, byId: map.upsert(RULES, ids, key, value, weight), order: placed, recent };
  }
  const idChanges = rows.map((after) => ({ key: after.key, before: undefined, after }));
  const labelChanges = rows.map((row) => ({ key: row.weight, before: undefined, after: listing(row) }));
  return {
    collection: 2,
    byId: map.applyChanges(RULES, ids, idChanges),
    order: map.applyChanges(RULES, labels, labelChanges),
    recent,
  };
}

/** The keys that are `staying` remain in `byId`, to be overwritten, which copies less than deleting and adding them. */
function withoutRows<T>(table: Table<T>, rows: readonly Row<T>[], staying: ReadonlySet<EntityId>): Table<T> {
  const idChanges = rows
    .filter(({ key }) => !staying.has(key))
    .map((before) => ({ key: before.key, before, after: undefined }));
  const ids = idChanges.length === 0 ? table.byId : map.applyChanges(RULES, table.byId, idChanges);
  const labelChanges = rows.map((row) => ({ key: row.weight, before: listing(row), after: undefined }));
  const labels =
    rows.length === 1
      ? map.remove(RULES, table.order, rows[0].weight)
      : map.applyChanges(RULES, table.order, labelChanges);
  return { collection: 2, byId: ids, order: labels, recent: table.recent };
}

/** The sorted arrivals by position, last first, so that inserting one group leaves the others' positions true. */
function groupsOf<T>(compare: Comparator<T>, table: Table<T>, come: readonly Arrival<T>[]): [number, Arrival<T>[]][] {
  const tree = treeOf(table.order);
  if (come.length === 1) return [[positionOf(compare, tree, come[0]), [come[0]]]];
  const groups = new Map<number, Arrival<T>[]>();
  for (const arrival of [...come].sort((a, b) => compare(a.entity, b.entity) || a.from - b.from || 0)) {
    const index = positionOf(compare, tree, arrival);
    if (groups.get(index)?.push(arrival) === undefined) groups.set(index, [arrival]);
  }
  return [...groups].sort(([a], [b]) => b - a);
}

/** Places a group where there is no room, by moving its neighbours apart. Gives the label of its last entity too. */
function squeezeIn<T>(schema: Schema<T>, table: Table<T>, index: number, group: Arrival<T>[]): [Table<T>, number] {
  const { from, to, labels } = widen(table, index, group.length);
  const entities = entitiesOf(table, from, index - from).concat(
    group.map(({ entity }) => entity),
    entitiesOf(table, index, to - index),
  );
  const cleared = map.deleteRange(RULES, table.order, { gte: labelAt(table, from), lte: labelAt(table, to - 1) });
  const rows = entities.map((value, i) => ({ key: schema.keyFor(value), value, weight: labels[i] }));
  return [withRows({ ...table, order: cleared }, rows), labels[index - from + group.length - 1]];
}

function place<T>(schema: Schema<T>, compare: Comparator<T>, start: Table<T>, come: readonly Arrival<T>[]): Table<T> {
  let [table, { recent }] = [start, start];
  let pending: Row<T>[] = [];
  let outOfRange = false;
  const remember = (label: number): number[] => [label, ...recent].slice(0, RECENT_LABELS);
  for (const [index, group] of groupsOf(compare, table, come)) {
    const [low, high] = [labelAt(table, index - 1), labelAt(table, index)];
    const wanted = group.map(({ from, label = from }) => label);
    const keepLabels = wanted.every((label, i) => label > (i === 0 ? low : wanted[i - 1]) && label < high);
    const labels = keepLabels ? wanted : labelsBetween(low, high, group.length, recent);
    if (labels === undefined) {
      const [squeezed, label] = squeezeIn(schema, withRows(table, pending), index, group);
      [table, recent, pending] = [squeezed, remember(label), []];
      continue;
    }
    for (const [i, { key, entity }] of group.entries()) pending.push({ key, value: entity, weight: labels[i] });
    const last = labels[labels.length - 1];
    if (!keepLabels && high - low !== Infinity) recent = remember(last);
    outOfRange ||= labels[0] < -MAX_LABEL || last > MAX_LABEL;
  }
  const placed = withRows(table, pending, recent);
  return outOfRange ? buildTable(entitiesOf(placed), schema.keyFor) : placed;
}

function editTable<T>(
  schema: Schema<T>,
  table: Table<T>,
  gone: readonly Row<T>[],
  come: readonly Arrival<T>[],
): Table<T> {
  if (table.byId === null && come.every(({ from }) => from === LAST)) {
    const entities = come.map(({ entity }) => entity);
    return buildTable(sortEntities(schema, entities), schema.keyFor);
  }
  const compare = come.length === 0 ? undefined : schema.comparerFor(come[0].entity);
  if (compare && gone.length === 1 && come.length === 1 && come[0].key === gone[0].key) {
    const [{ key, entity, from }, { weight }] = [come[0], gone[0]];
    if (from === weight && staysPut(compare, table, come[0])) return withRows(table, [{ key, value: entity, weight }]);
    const order = map.remove(RULES, table.order, weight);
    return place(schema, compare, { collection: 2, byId: table.byId, order, recent: table.recent }, come);
  }
  const rest = withoutRows(table, gone, new Set(come.map(({ key }) => key)));
  return compare ? place(schema, compare, rest, come) : rest;
}

/** The table without the rows `gone`, and with the entities `come`. A key that comes must be new, or be among `gone`. */
export function replaceRows<T>(
  schema: Schema<T>,
  table: Table<T>,
  gone: readonly Row<T>[],
  come: readonly Arrival<T>[],
): Table<T> {
  if (gone.length === 0 && come.length === 0) return table;
  const areFrozen = Object.isFrozen(table) && come.every(({ entity }) => Object.isFrozen(entity));
  return freezeTop(editTable(schema, table, gone, come), areFrozen);
}
