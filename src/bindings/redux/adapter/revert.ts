/**
 * `selectChanges` and `revert`. Taking a change back is a merge, whose base is the entity after the change and whose
 * other side is the entity before it. A change also remembers its row's labels, so that the row returns to its place.
 */
import type { EntityId } from '@reduxjs/toolkit';
import { checkIterable, refuse } from '../../../base/arguments';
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

/** `place` is hidden, since it means nothing to another table. */
interface LabelledChange<T> extends EntityChange<T, EntityId> {
  readonly place?: readonly [before: Label, after: Label, origin: Table<T>];
}

export function changesBetween<T>(schema: Schema<T>, from: Table<T>, to: Table<T>): LabelledChange<T>[] {
  return rowChanges(from, to)
    .filter(changesEntity)
    .map((rows) => {
      const { before, after } = rows;
      const change = { id: idOfChange(schema, rows), before: before?.value, after: after?.value };
      return Object.defineProperty(change, 'place', { value: [before?.weight, after?.weight, from] });
    });
}

interface Reverted<T> extends Outcome<T> {
  from: number;
  label: number;
  /** For a row that was removed, the table that still had it. */
  readonly origin: Table<T> | undefined;
}

/**
 * Rows that came later may have taken the labels that were left free, and belong after the rows that return. So a row
 * goes before the holder of its label and before the rows that came since, and neighbours stay together unless
 * an older row could have stood between them. If a refetch has given out new labels, a row follows its neighbour instead.
 */
function findPlaces<T>({ idOf }: Schema<T>, table: Table<T>, outcomes: Reverted<T>[]): Reverted<T>[] {
  function beforeLaterRows(label: number, origin: Table<T> | undefined, neighbourLabel = -Infinity): number {
    let from = map.has(RULES, table.order, label) ? justBefore(label) : label;
    if (origin === undefined) return from;
    for (let row = map.lower(RULES, table.order, label); row; row = map.lower(RULES, table.order, row.key)) {
      const old = rowOf(origin, idOf(row.value as T));
      const isNew = Number.isInteger(row.key) && (row.key > neighbourLabel || map.has(RULES, origin.order, row.key));
      if (old ? old.weight < label : !isNew) break;
      from = justBefore(row.key);
    }
    return from;
  }

  const returning = outcomes
    .filter(({ key, entity, label }) => entity !== undefined && label !== LAST && rowOf(table, key)?.weight !== label)
    .sort((a, b) => a.label - b.label);
  returning.forEach((outcome, index) => {
    const { label, origin } = outcome;
    const neighbour = origin && map.lower(RULES, origin.order, label);
    const leader = neighbour && returning[index - 1]?.label === neighbour.key ? returning[index - 1] : undefined;
    const kept = neighbour && rowOf(table, idOf(neighbour.value as T));
    if (leader && (label - leader.label <= SPACING || leader.from !== leader.label)) outcome.from = leader.from;
    else if (kept && kept.value === neighbour?.value && kept.weight !== neighbour?.key) outcome.from = kept.weight;
    else outcome.from = beforeLaterRows(label, origin, neighbour?.key);
  });

  // The row that followed may yet return, and tells this one from a new row by a label that is no integer.
  returning.forEach((outcome, index) => {
    const next = outcome.origin && map.higher(RULES, outcome.origin.order, outcome.label);
    if (next && next.key !== returning[index + 1]?.label && !rowOf(table, idOf(next.value as T)))
      outcome.label = Math.round(outcome.from) - 1 / 4;
  });
  return outcomes.sort((a, b) => a.label - b.label || 0);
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
    const [before = LAST, after = LAST, source] = change.place ?? [now.label, now.label];
    const hasMovedSince = now.entity !== undefined && now.label !== after;
    const label = hasMovedSince ? now.label : before;
    const origin = change.after === undefined && !hasMovedSince ? source : undefined;
    outcomes.set(key, { key, entity, from: label, label, origin });
  }
  return applyOutcomes(schema, table, findPlaces(schema, table, [...outcomes.values()]));
}
