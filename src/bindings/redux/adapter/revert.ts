/**
 * `selectChanges` and `revert`. Taking a change back is a merge, whose base is the entity after the change and whose
 * other side is the entity before it. A change also remembers its row's labels, so that the row returns to its place.
 */
import type { EntityId } from '@reduxjs/toolkit';
import { checkIterable, refuse } from '../../../base/arguments';
import type { Entry } from '../../../base/types';
import * as map from '../../../handle/functions';
import { applyOutcomes, changesEntity, idOfChange, type Outcome, rowChanges } from './changes';
import { undrafted } from './entities';
import { reconcileEntity } from './reconcile';
import { justBefore } from './table/labels';
import { LAST } from './table/replace-rows';
import type { Schema } from './table/schema';
import { keyOf, RULES, rowOf, SPACING, type Table } from './table/table';
import type { EntityChange } from './types';

type Label = number | undefined;

/** The label and entity that stood before a removed row. */
type Neighbour = Entry<number, unknown, unknown> | undefined;

/** `place` is hidden, since it means nothing to another table. */
interface LabelledChange<T> extends EntityChange<T, EntityId> {
  readonly place?: readonly [before: Label, after: Label, neighbour: Neighbour];
}

export function changesBetween<T>(schema: Schema<T>, from: Table<T>, to: Table<T>): LabelledChange<T>[] {
  return rowChanges(from, to)
    .filter(changesEntity)
    .map((rows) => {
      const { before, after } = rows;
      const neighbour = before && !after ? map.lower(RULES, from.order, before.weight) : undefined;
      const change = { id: idOfChange(schema, rows), before: before?.value, after: after?.value };
      return Object.defineProperty(change, 'place', { value: [before?.weight, after?.weight, neighbour] });
    });
}

interface Reverted<T> extends Outcome<T> {
  from: number;
  readonly label: number;
  readonly neighbour: Neighbour;
}

/**
 * Rows that came later may have taken the labels that were left free, and belong after the rows that return. So a row
 * goes before the holder of its label, and neighbours stay together unless an older row could have stood between them.
 * If a refetch has given out new labels, a row follows its neighbour instead.
 */
function findPlaces<T>(schema: Schema<T>, table: Table<T>, outcomes: Reverted<T>[]): Reverted<T>[] {
  let previous: Reverted<T> | undefined;
  for (const outcome of outcomes.sort((a, b) => a.label - b.label || 0)) {
    const { key, entity, label, neighbour } = outcome;
    if (entity === undefined || label === LAST || rowOf(table, key)?.weight === label) continue;
    const leader = neighbour && previous?.label === neighbour.key ? previous : undefined;
    const kept = neighbour && rowOf(table, schema.idOf(neighbour.value as T));
    if (leader && (label - leader.label <= SPACING || leader.from !== leader.label)) outcome.from = leader.from;
    else if (kept && kept.value === neighbour?.value && kept.weight !== neighbour?.key) outcome.from = kept.weight;
    else if (map.has(RULES, table.order, label)) outcome.from = justBefore(label);
    previous = outcome;
  }
  return outcomes;
}

export function revert<T>(schema: Schema<T>, table: Table<T>, changes: readonly LabelledChange<T>[]): Table<T> {
  const outcomes = new Map<EntityId, Reverted<T>>();
  // Newest first, in case several lists in a row change one entity.
  for (const change of [...checkIterable('changes', undrafted(changes))].reverse()) {
    if (change?.id === undefined || (change.before ?? change.after ?? undefined) === undefined)
      refuse('A change', 'one that selectChanges gave', change);
    const key = keyOf(change.id);
    const row = rowOf(table, key);
    const now = outcomes.get(key) ?? { entity: row?.value, label: row?.weight ?? LAST };
    const entity = reconcileEntity(change.after ?? undefined, now.entity, change.before ?? undefined);
    const [before = LAST, after = LAST, neighbour] = change.place ?? [now.label, now.label];
    const hasMovedSince = now.entity !== undefined && now.label !== after;
    const label = hasMovedSince ? now.label : before;
    outcomes.set(key, { key, entity, from: label, label, neighbour });
  }
  return applyOutcomes(schema, table, findPlaces(schema, table, [...outcomes.values()]));
}
