/** An adapter's views. Each is a view of the table's `byId`, whose values are entities and whose weights give their order. */
import type { EntityId } from '@reduxjs/toolkit';
import { checkFields, checkFunction, refuse } from '../../../base/arguments';
import { compareNatural } from '../../../base/comparators';
import { type AnyViewOptions, VIEW_OPTIONS } from '../../../collections/views/indexes/rows';
import type { SortKey } from '../../../collections/views/types';
import { createViewBy } from '../../../collections/views/view';
import { createResultCache } from '../adapter/result-cache';
import type { Tables } from '../adapter/table/restore';
import type { Schema } from '../adapter/table/schema';
import { ofEntity, viewSelectors } from './selectors';
import type { ChainableEntityView, EntityViewOptions } from './types';

export function createEntityView<T>(
  { idOf }: Schema<T>,
  tables: Tables<T>,
  options: EntityViewOptions<T, SortKey, SortKey>,
): ChainableEntityView<T, EntityId, SortKey> {
  const { where, sortBy, groupBy, groupByEach, compare } = checkFields('options', options, VIEW_OPTIONS);
  if (compare !== undefined && sortBy === undefined) refuse('sortBy', 'given together with compare', sortBy);
  const view = createViewBy(compareNatural, {
    ...(options as AnyViewOptions),
    where: where === undefined ? undefined : ofEntity('where', where),
    sortBy: sortBy === undefined ? ({ weight }) => weight : ofEntity('sortBy', sortBy),
    groupBy: groupBy === undefined ? undefined : ofEntity('groupBy', groupBy),
    groupByEach: groupByEach === undefined ? undefined : ofEntity('groupByEach', groupByEach),
  });
  const cache = createResultCache();
  const scope = { tables, idOf, hasSortKey: sortBy !== undefined, shared: cache, cache, path: '' };
  const getSelectors = (selectState = (state: unknown) => state as object): object =>
    viewSelectors({ ...scope, selectState: checkFunction('selectState', selectState) }, view);
  return { ...getSelectors(), getSelectors } as ChainableEntityView<T, EntityId, SortKey>;
}
