/**
 * immer walks every new object that a reducer leaves in the state, to freeze it and to replace the drafts in it. For a
 * table that is most of an edit's time, and frozen runs are slower to edit again. The walk stops at a frozen object, so a
 * table whose entities are all frozen is frozen at the top only. Otherwise immer finds the new entities through `byId`.
 */
import type { Table } from './table';

export function freezeTop<T>(table: Table<T>, entitiesAreFrozen: boolean): Table<T> {
  Object.freeze(entitiesAreFrozen ? table : table.order);
  return table;
}

const frozenEarly = /* @__PURE__ */ new WeakSet<object>();

/** Freezes the copy that an update made, if that leaves immer nothing to do inside it. */
export function freezeCopy<T>(copy: T, original: T, changes: Partial<T>): T {
  if (
    Object.isFrozen(original) &&
    Object.getPrototypeOf(copy) === Object.prototype &&
    Object.values(changes).every(Object.isFrozen)
  )
    frozenEarly.add(Object.freeze(copy as object));
  return copy;
}

/** Whether `freezeCopy` froze it, in which case the reducer that made it may still expect to write to it. */
export const wasFrozenEarly = (entity: object): boolean => frozenEarly.has(entity);
