import type { EntityId } from '@reduxjs/toolkit';
import { remembering, sameListOr } from '../memo';
import { pageOf } from '../page';
import { type Schema, type Slot, slotOf, type Table } from './table';
import type { EntityChange, TreapSelectors } from './types';

/** Enough for every list on a screen, yet scrolling does not keep every page it has passed. */
const REMEMBERED_ANSWERS = 1024;

export function createSelectors<T, State>(
  schema: Schema<T>,
  tableIn: (state: State) => Table<T>,
): TreapSelectors<T, EntityId, State> {
  const { byId, order } = schema;
  const answers = new Map<string, T[]>();
  let lastChanges: { from: Table<T>; to: Table<T>; changes: EntityChange<T, EntityId>[] } | undefined;

  const ids = remembering<Table<T>, EntityId[]>((table, last) => {
    if (last !== undefined && order.equals(last.input.order, table.order)) return last.result;
    return sameListOr(last?.result, [...order.values(table.order)]);
  });
  const all = remembering<Table<T>, T[]>((table, last) => {
    const entities: T[] = [];
    order.forEach(table.order, (_, slot) => entities.push(slot.entity));
    return sameListOr(last?.result, entities);
  });
  const entities = remembering<Table<T>, Record<EntityId, T>>((table) =>
    Object.fromEntries(Array.from(order.entries(table.order), ({ key, value }) => [value, key.entity])),
  );

  function stable(question: string, slots: readonly Slot<T>[]): T[] {
    const answer = sameListOr(
      answers.get(question),
      slots.map(({ entity }) => entity),
    );
    answers.delete(question);
    answers.set(question, answer);
    if (answers.size > REMEMBERED_ANSWERS) answers.delete(answers.keys().next().value as string);
    return answer;
  }

  function selectPage(state: State, offset: number, limit: number): T[] {
    const slots = pageOf(order, tableIn(state).order, { offset, limit }).map(({ key }) => key);
    return stable(`${offset} ${limit}`, slots);
  }

  function selectByIds(state: State, wanted: readonly EntityId[]): T[] {
    const table = tableIn(state);
    const slots = wanted.flatMap((id) => slotOf(schema, table, id) ?? []);
    return stable(`ids ${wanted}`, slots);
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
