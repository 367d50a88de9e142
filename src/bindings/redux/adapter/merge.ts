/**
 * The adapter's part in `createMerge`. The entities are merged by the caller; what is done here is their order. Among
 * entities that sort alike, a row that they added or moved goes right after the row that it follows on their side. Labels
 * cannot decide that, because each side gives out its own. So an undone removal returns to its place, and a side that
 * changed nothing gets the other's order.
 */
import type { EntityId } from '@reduxjs/toolkit';
import type { MergeChild } from '../../../base/three-way';
import * as map from '../../../handle/functions';
import { applyOutcomes, changesEntity, idOfChange, type Outcome, type RowChange, rowChanges } from './changes';
import { hasFields, isInstance, likeOriginal, sameEntity } from './entities';
import { LAST } from './table/replace-rows';
import type { Schema } from './table/schema';
import { type Row, RULES, rowOf, type Table } from './table/table';

/** `createMerge` takes an instance of a class as one value, but an entity merges field by field. */
function mergeEntity<T>(mergeChild: MergeChild, id: EntityId, ...sides: [T, T, T]): unknown {
  const [base, mine, theirs] = sides;
  if (!sides.some(isInstance) || !sides.every(hasFields) || sameEntity(base, mine) || sameEntity(base, theirs))
    return mergeChild(id, ...sides);
  const merged = mergeChild(id, { ...base }, { ...mine }, { ...theirs });
  return sameEntity(merged, mine) ? mine : likeOriginal(mine, merged as object);
}

const theirLabel = <T>({ after }: RowChange<T>): number => after?.weight ?? LAST;

export function mergeTables<T>(
  schema: Schema<T>,
  [base, mine, theirs]: readonly Table<T>[],
  mergeChild: MergeChild,
): Table<T> {
  const outcomes = new Map<EntityId, Outcome<T>>();

  /** Where the nearest row stands that precedes `row` on their side, is in the result, and sorts as it does for them. */
  function anchorOf(row: Row<T>): number {
    const compare = schema.comparerFor(row.value);
    for (
      let other = map.lower(RULES, theirs.order, row.weight);
      other;
      other = map.lower(RULES, theirs.order, other.key)
    ) {
      const key = schema.keyFor(other.value as T);
      const ours = rowOf(mine, key);
      const { entity, from } = outcomes.get(key) ?? { entity: ours?.value, from: ours?.weight };
      if (entity !== undefined && compare(entity, other.value as T) === 0) return from as number;
    }
    return -Infinity;
  }

  // In their order, so that each row's anchor is known before it.
  for (const change of rowChanges(base, theirs).sort((a, b) => theirLabel(a) - theirLabel(b) || 0)) {
    const { key, before, after } = change;
    const ours = rowOf(mine, key);
    const entity = changesEntity(change)
      ? (mergeEntity(mergeChild, idOfChange(schema, change), before?.value, ours?.value, after?.value) as T | undefined)
      : ours?.value;
    // Where both sides gave the row a place, mine stands.
    const moves =
      after && entity !== undefined && (!ours || (ours.weight === before?.weight && ours.weight !== after.weight));
    outcomes.set(
      key,
      moves
        ? { key, entity, from: anchorOf(after), label: after.weight, moves }
        : { key, entity, from: ours?.weight ?? LAST },
    );
  }
  return applyOutcomes(schema, mine, outcomes.values());
}
