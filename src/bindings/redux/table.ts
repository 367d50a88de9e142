/**
 * An adapter's entities live in two treaps that share one slot for each: one by id, and one in sort order. A
 * slot's `tie` places it among the entities that sort alike. This is a stored format: see docs/formats.md.
 */
import { current, type Draft, type EntityId, isDraft } from '@reduxjs/toolkit';
import { refuse } from '../../base/arguments';
import { callComparator } from '../../base/comparators';
import { describe, TreapError } from '../../base/errors';
import { checkFormat } from '../../base/formats';
import type { Comparator, Treap } from '../../base/types';
import { createHandle } from '../../handle/create';
import type { Handle } from '../../handle/types';

export interface Slot<T> {
  readonly entity: T;
  readonly tie: number;
}

export interface Table<T> {
  readonly collection: 1;
  readonly byId: Treap<EntityId, Slot<T>>;
  /** Its values are the ids, so that two equal trees list the same ids. */
  readonly order: Treap<Slot<T>, EntityId>;
  /** No slot's tie is further from 0 than this. */
  readonly ties: number;
}

/** An adapter's options, in the form that its reducers and selectors use. */
export interface Schema<T> {
  readonly idOf: (entity: T) => EntityId;
  readonly compare: Comparator<T>;
  readonly isSorted: boolean;
  readonly byId: Handle<EntityId, Slot<T>>;
  readonly order: Handle<Slot<T>, EntityId>;
}

export const EMPTY_TABLE: Table<never> = /* @__PURE__ */ Object.freeze({
  collection: 1,
  byId: null,
  order: null,
  ties: 0,
});

/** A comparer such as `a.due < b.due ? -1 : 1` never says 0. A tie shows as the same answer both ways round. */
function withTies<T>(comparer: Comparator<T>): Comparator<T> {
  return (a, b) => Math.sign(callComparator(comparer, a, b)) - Math.sign(callComparator(comparer, b, a));
}

export function createSchema<T>(selectId: (entity: T) => EntityId, sortComparer: Comparator<T> | false): Schema<T> {
  const compare: Comparator<T> = sortComparer ? withTies(sortComparer) : () => 0;
  return {
    idOf(entity) {
      const id = selectId(entity);
      if (typeof id === 'string' || Number.isFinite(id)) return id;
      return refuse('An entity', 'one whose id is a string or a number (see selectId)', entity);
    },
    compare,
    isSorted: sortComparer !== false,
    byId: createHandle(),
    order: createHandle({ compareKeys: (a, b) => compare(a.entity, b.entity) || a.tie - b.tie }),
  };
}

/** 7 and '7' are one id, as they are among the keys of Redux Toolkit's `entities`. */
export function keyOf(id: EntityId): EntityId {
  if (Number.isFinite(id)) return id;
  const text = String(id);
  const number = text.charCodeAt(0) <= 0x39 ? Number(text) : NaN;
  return Number.isFinite(number) && String(number) === text ? number : text;
}

export const undrafted = <T>(value: T): T => (isDraft(value) ? (current(value as Draft<T>) as T) : value);

export const isOldShape = (state: unknown): boolean => 'ids' in Object(state) && 'entities' in Object(state);
export const CONVERT = 'Convert { ids, entities } with addMany(getInitialState(), ids.map((id) => entities[id]))';

export function tableOf<T>(state: { readonly treap: unknown }): Table<T> {
  if (state?.treap !== undefined)
    return checkFormat(undrafted(state.treap), 'collection', 'getInitialState()') as Table<T>;
  const cure = isOldShape(state) ? CONVERT : 'Pass what getInitialState() gave, which in a history is under `present`';
  throw new TreapError('INVALID_ROOT', `${describe(state)} is not the state of an adapter. ${cure}.`);
}

export const slotOf = <T>(schema: Schema<T>, table: Table<T>, id: EntityId): Slot<T> | undefined =>
  schema.byId.get(table.byId, keyOf(id));

function withEntries<K, V>(handle: Handle<K, V>, root: Treap<K, V>, entries: [K, V][]): Treap<K, V> {
  // Building a tree to unite with pays only for many entries.
  if (entries.length > 100) return handle.union(root, handle.from(entries));
  return entries.reduce((result, [key, value]) => handle.upsert(result, key, value), root);
}

/** The table without the slots `gone` and with the slots `come`. */
export function replaceSlots<T>(
  schema: Schema<T>,
  table: Table<T>,
  gone: readonly Slot<T>[],
  come: readonly Slot<T>[],
): Table<T> {
  if (gone.length === 0 && come.length === 0) return table;
  const keyFor = ({ entity }: Slot<T>): EntityId => keyOf(schema.idOf(entity));
  let byId = withEntries(
    schema.byId,
    table.byId,
    come.map((slot) => [keyFor(slot), slot]),
  );
  let { order, ties } = table;
  for (const slot of gone) {
    if (schema.byId.get(byId, keyFor(slot)) === slot) byId = schema.byId.delete(byId, keyFor(slot));
    order = schema.order.delete(order, slot);
  }
  order = withEntries(
    schema.order,
    order,
    come.map((slot) => [slot, schema.idOf(slot.entity)]),
  );
  for (const { tie } of come) ties = Math.max(ties, Math.abs(tie));
  return { collection: 1, byId, order, ties };
}
