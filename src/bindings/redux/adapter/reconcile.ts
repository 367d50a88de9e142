/** `adapter.reconcile`: a three-way merge one field deep, which lists its conflicts. */
import type { EntityId } from '@reduxjs/toolkit';
import { mergeFields, mergeValue } from '../../../base/three-way';
import { applyOutcomes, changesEntity, idOfChange, rowChanges } from './changes';
import { type Fields, hasFields, likeOriginal, sameEntity } from './entities';
import { LAST } from './table/replace-rows';
import type { Schema } from './table/schema';
import { rowOf, type Table } from './table/table';
import type { EntityConflict, ExtraConflict } from './types';

/** `mine`, with each of their changes to a field that it left alone. A field that both changed is reported, and stays. */
export const reconcileFields = (
  base: Fields,
  mine: Fields,
  theirs: Fields,
  report: (conflict: ExtraConflict) => unknown,
): Fields =>
  mergeFields(base, mine, theirs, (field, ...sides) =>
    mergeValue(...sides, () => {
      report({ field, base: sides[0], mine: sides[1], theirs: sides[2] });
      return sides[1];
    }),
  );

/** The same for an entity, which is `undefined` where it is absent. */
export function reconcileEntity<T>(base: T, mine: T, theirs: T, report: () => unknown = () => {}): T {
  function bothChanged(): T {
    if (!hasFields(base) || !hasFields(mine) || !hasFields(theirs)) {
      report();
      return mine;
    }
    const merged = reconcileFields(base, mine, theirs, report);
    return merged === mine ? mine : likeOriginal(mine, merged);
  }
  // A copy that came through JSON must not take an instance's class away.
  const differInClass =
    hasFields(mine) && hasFields(theirs) && Object.getPrototypeOf(mine) !== Object.getPrototypeOf(theirs);
  return differInClass && hasFields(base) ? bothChanged() : mergeValue(base, mine, theirs, bothChanged, sameEntity);
}

/** `mine` with their changes, and the conflicts in the order of their ids. */
export function reconcile<T>(
  schema: Schema<T>,
  [base, mine, theirs]: readonly Table<T>[],
  resolve: ((conflict: EntityConflict<T, EntityId>) => T | undefined) | undefined,
): { table: Table<T>; conflicts: EntityConflict<T, EntityId>[] } {
  const conflicts: EntityConflict<T, EntityId>[] = [];
  const outcomes = rowChanges(base, theirs)
    .filter(changesEntity)
    .map((change) => {
      const { key, before, after } = change;
      const row = rowOf(mine, key);
      let isConflict = false;
      let entity = reconcileEntity(before?.value, row?.value, after?.value, () => (isConflict = true));
      if (isConflict) {
        const conflict = {
          id: idOfChange(schema, change),
          base: before?.value,
          mine: row?.value,
          theirs: after?.value,
        };
        conflicts.push(conflict);
        if (resolve !== undefined) entity = resolve(conflict);
      }
      return { key, entity, from: row?.weight ?? LAST, theirLabel: after?.weight ?? 0 };
    });
  // What they added follows its equals here, in the order that they gave it.
  outcomes.sort((a, b) => a.theirLabel - b.theirLabel);
  return { table: applyOutcomes(schema, mine, outcomes), conflicts };
}
