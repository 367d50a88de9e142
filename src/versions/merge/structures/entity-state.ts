/**
 * Redux Toolkit's own `{ ids, entities }`. Merged apart, the two could disagree, as when one side removes an entity that
 * the other edits. So the entities decide which ids there are, and the ids give only the order.
 */
import { ownField } from '../../../base/equality';
import { sameItems } from '../../../base/shallow';
import { type Fields, isPlainObject } from '../../../base/structures';
import { mergeFields, mergeValue } from '../../../base/three-way';
import type { Comparator } from '../../../base/types';
import { mergeObjects } from '../keyed';
import { mergeArrays } from '../sequences/items';
import type { MergePart, Site } from '../site';

interface EntityState extends Fields {
  readonly ids: readonly unknown[];
  readonly entities: Fields;
}

/** Whether `ids` lists exactly the keys of `entities`. */
function isEntityState(value: unknown): value is EntityState {
  const { ids, entities } = Object(value);
  if (!Array.isArray(ids) || !isPlainObject(entities) || ids.length !== Object.keys(entities).length) return false;
  return ids.every((id) => typeof id !== 'object' && ownField(entities, String(id)) !== undefined);
}

/** As items with an id, they are matched by it, and a few numbers are not taken for a point. */
function mergeIds(sides: readonly (readonly unknown[])[], site: Site): readonly unknown[] {
  const [base, mine, theirs] = sides.map((ids) => ids.map((id) => ({ id })));
  return (mergeArrays(base, mine, theirs, site) as Fields[]).map(({ id }) => id);
}

/** Merges any object, and keeps `ids` in step where it is such a state. */
export const mergeEntityStates =
  (sortComparer?: Comparator<unknown> | false): MergePart<Fields> =>
  (base, mine, theirs, site) => {
    if (!isPlainObject(mine) || !isPlainObject(theirs)) return site.conflict(base, mine, theirs);
    if (!isEntityState(mine) || !isEntityState(theirs)) return mergeObjects(base, mine, theirs, site);
    const merged = mergeFields(base ?? {}, mine, theirs, (name, ...sides) =>
      name === 'ids' ? sides[1] : site.child(name).merge(...sides),
    );
    const order = mergeValue<readonly unknown[]>(
      Array.isArray(base?.ids) ? base.ids : [],
      mine.ids,
      theirs.ids,
      (...sides) => mergeIds(sides, site),
    );
    const entityOf = (id: unknown): unknown => ownField(merged.entities as Fields, String(id));
    const listed = [...order, ...mine.ids, ...theirs.ids];
    const ids = [...new Map(listed.map((id) => [String(id), id])).values()].filter((id) => entityOf(id) !== undefined);
    if (sortComparer) ids.sort((a, b) => sortComparer(entityOf(a), entityOf(b)));
    return sameItems(ids, mine.ids) ? merged : { ...merged, ids };
  };
