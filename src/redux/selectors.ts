import type { EntityId } from '@reduxjs/toolkit';
import { pageOf, sameListOr } from '../page';
import { type Schema, slotOf, type Table } from './table';
import type { EntityChange, TreapSelectors } from './types';

/** Enough for every page on a screen, yet scrolling through a long list does not keep all of them. */
const REMEMBERED_PAGES = 256;

interface Memo<T, Result> {
  readonly table: Table<T>;
  readonly result: Result;
}

/** Remembers one table's result. A cache by table would keep an O(n) array for every version in an undo history. */
function remembering<T, Result>(
  compute: (table: Table<T>, last: Memo<T, Result> | undefined) => Result,
): (table: Table<T>) => Result {
  let last: Memo<T, Result> | undefined;
  return (table) => {
    if (last?.table !== table) last = { table, result: compute(table, last) };
    return last.result;
  };
}

export function createSelectors<T, State>(
  schema: Schema<T>,
  tableIn: (state: State) => Table<T>,
): TreapSelectors<T, EntityId, State> {
  const { byId, order } = schema;
  const pages = new Map<string, T[]>();
  const picks = new WeakMap<readonly EntityId[], T[]>();
  let lastChanges: { from: Table<T>; to: Table<T>; changes: EntityChange<T, EntityId>[] } | undefined;

  const ids = remembering<T, EntityId[]>((table, last) => {
    if (last !== undefined && order.equals(last.table.order, table.order)) return last.result;
    return sameListOr(last?.result, [...order.values(table.order)]);
  });
  const all = remembering<T, T[]>((table, last) => {
    const entities: T[] = [];
    order.forEach(table.order, (_, slot) => entities.push(slot.entity));
    return sameListOr(last?.result, entities);
  });
  const entities = remembering<T, Record<EntityId, T>>((table) =>
    Object.fromEntries(Array.from(order.entries(table.order), ({ key, value }) => [value, key.entity])),
  );

  function selectPage(state: State, offset: number, limit: number): T[] {
    const name = `${offset} ${limit}`;
    const found = pageOf(order, tableIn(state).order, { offset, limit }).map(({ key }) => key.entity);
    const page = sameListOr(pages.get(name), found);
    pages.delete(name);
    pages.set(name, page);
    if (pages.size > REMEMBERED_PAGES) pages.delete(pages.keys().next().value as string);
    return page;
  }

  function selectByIds(state: State, wanted: readonly EntityId[]): T[] {
    const table = tableIn(state);
    const found = wanted.flatMap((id) => slotOf(schema, table, id) ?? []).map(({ entity }) => entity);
    const picked = sameListOr(picks.get(wanted), found);
    picks.set(wanted, picked);
    return picked;
  }

  function selectChanges(stateBefore: State, stateAfter: State): EntityChange<T, EntityId>[] {
    const [from, to] = [tableIn(stateBefore), tableIn(stateAfter)];
    if (lastChanges?.from === from && lastChanges.to === to) return lastChanges.changes;
    const changes: EntityChange<T, EntityId>[] = [];
    for (const change of byId.diff(from.byId, to.byId)) {
      const [before, after] = [change.before?.value.entity, change.after?.value.entity];
      if (before !== after) changes.push({ id: schema.idOf((after ?? before) as T), before, after });
    }
    lastChanges = { from, to, changes };
    return changes;
  }

  return {
    selectTotal: (state) => byId.size(tableIn(state).byId),
    selectById: (state, id) => slotOf(schema, tableIn(state), id)?.entity,
    selectByIds,
    selectFirst: (state) => order.first(tableIn(state).order)?.key.entity,
    selectPage,
    selectIndex(state, id) {
      const table = tableIn(state);
      const slot = slotOf(schema, table, id);
      return slot === undefined ? -1 : order.indexOf(table.order, slot);
    },
    selectChanges,
    selectIds: (state) => ids(tableIn(state)),
    selectAll: (state) => all(tableIn(state)),
    selectEntities: (state) => entities(tableIn(state)),
  };
}
