import type { EntityId } from '@reduxjs/toolkit';
import { refuse } from '../../../../base/arguments';
import { callComparator } from '../../../../base/comparators';
import type { Comparator } from '../../../../base/types';
import { keyOf } from './table';

/** An adapter's options, in the form that its reducers and selectors use. */
export interface Schema<T> {
  readonly idOf: (entity: T) => EntityId;
  readonly keyFor: (entity: T) => EntityId;
  /** `keyFor` of an entity that was saved under `key`. That stands in if saving lost what `selectId` reads, such as a getter. */
  readonly storedKeyFor: (entity: T, key: EntityId) => EntityId;
  /** Makes `key` the id of this very object, whatever `selectId` says. */
  readonly pin: (entity: T, key: EntityId) => void;
  readonly isSorted: boolean;
  /** The comparer, made to say 0 for every tie. Any entity serves as the sample that shows whether it needs help. */
  readonly comparerFor: (sample: T) => Comparator<T>;
}

function withTies<T>(comparer: Comparator<T>): Schema<T>['comparerFor'] {
  function compare(a: T, b: T): number {
    const result = comparer(a, b);
    // As in `Array.prototype.sort`, NaN and a missing result are ties.
    if (typeof result === 'number' || result === undefined) return result || 0;
    return callComparator(() => result, a, b);
  }
  // A comparer such as `a.due < b.due ? -1 : 1` never says 0. A tie shows as the same answer both ways round.
  const bothWays: Comparator<T> = (a, b) => Math.sign(compare(a, b)) - Math.sign(compare(b, a));
  return (sample) => (compare(sample, sample) === 0 ? compare : bothWays);
}

const allTie = (): number => 0;

export function createSchema<T>(selectId: (entity: T) => EntityId, sortComparer: Comparator<T> | false): Schema<T> {
  let storedIds: WeakMap<object, EntityId> | undefined;
  function idOf(entity: T): EntityId {
    const id = storedIds?.get(entity as object) ?? selectId(entity);
    if (typeof id === 'string' || Number.isFinite(id)) return id;
    return refuse('An entity', 'one whose id is a string or a number (see selectId)', entity);
  }
  function pin(entity: T, key: EntityId): void {
    storedIds ??= new WeakMap();
    storedIds.set(entity as object, key);
  }
  return {
    idOf,
    pin,
    keyFor: (entity) => keyOf(idOf(entity)),
    storedKeyFor(entity, key) {
      try {
        return keyOf(idOf(entity));
      } catch (error) {
        if (typeof entity !== 'object' || entity === null) throw error;
        pin(entity, key);
        return key;
      }
    },
    isSorted: sortComparer !== false,
    comparerFor: sortComparer ? withTies(sortComparer) : () => allTie,
  };
}

/** Sorts in place, and keeps ties in their order. */
export function sortEntities<T>(schema: Schema<T>, entities: T[]): T[] {
  return schema.isSorted && entities.length > 1 ? entities.sort(schema.comparerFor(entities[0])) : entities;
}
