/** Turns a view of a table's `byId` tree, or a total of it, into selectors. */
import { type EntityId, isDraft } from '@reduxjs/toolkit';
import { checkCount, checkFields, checkFunction, checkInteger, refuse } from '../../../base/arguments';
import { sameItems } from '../../../base/shallow';
import type { Entry } from '../../../base/types';
import { type AnyViewTotal, TOTAL_OPTIONS, totalOfView } from '../../../collections/views/totals/total';
import type { TotalOptions } from '../../../collections/views/totals/types';
import type { MinMax, Narrowing } from '../../../collections/views/types';
import type { AnyGroupedView } from '../../../collections/views/view';
import type { AnyRoot } from '../../../tree/root';
import { copyUnfrozen } from '../adapter/entities';
import type { ResultCache } from '../adapter/result-cache';
import type { Tables } from '../adapter/table/restore';
import { keyOf } from '../adapter/table/table';
import { createFilterCache, nameOf, sameGroups, sameSizes, sameTotal } from './results';
import type { RowSelectors } from './types';

/** What one set of selectors reads from, and where it caches its results. */
export interface Scope<T> {
  readonly tables: Tables<T>;
  readonly idOf: (entity: T) => EntityId;
  readonly selectState: (state: unknown) => object;
  readonly hasSortKey: boolean;
  /** The cache of the whole view, and the one in use, which under a filter is that filter's. */
  readonly shared: ResultCache;
  readonly cache: ResultCache;
  /** Names the groups and ranges that lead here, and starts each key of the cache. */
  readonly path: string;
}

export function ofEntity<T, Result>(name: string, callback: (entity: T) => Result): (entry: Entry) => Result {
  checkFunction(name, callback);
  return ({ value }) => callback(value as T);
}

const rootOf = <T>({ tables }: Scope<T>, state: object): AnyRoot => tables.read(state).byId as AnyRoot;

/** Within a reducer, a write to the result must not reach the previous state. */
function read<T, Result>(scope: Scope<T>, outer: unknown, compute: (root: AnyRoot) => Result): Result {
  const state = scope.selectState(outer);
  const result = compute(rootOf(scope, state));
  return isDraft(state) ? copyUnfrozen(result) : result;
}

function readCached<T, Result extends object>(
  scope: Scope<T>,
  outer: unknown,
  key: string,
  compute: (root: AnyRoot) => Result,
  same: (a: Result, b: Result) => boolean,
): Result {
  const state = scope.selectState(outer);
  if (isDraft(state)) return read(scope, outer, compute);
  return scope.cache(
    state,
    scope.tables.read(state),
    `${scope.path} ${key}`,
    () => compute(rootOf(scope, state)),
    same,
  );
}

/** The `filter`, `range` and `group` of a view or a total, each giving the selectors of what it leaves. */
function narrowingOf<T, Source extends Narrowing<Entry, unknown, Source> & { group: (group: unknown) => unknown }>(
  scope: Scope<T>,
  source: Source,
  selectorsOf: (scope: Scope<T>, source: Source) => object,
): object {
  const within = (step: string, narrowed: unknown): object =>
    selectorsOf({ ...scope, path: `${scope.path} ${step}` }, narrowed as Source);
  return {
    filter: (predicate: (entity: T) => unknown) =>
      selectorsOf(
        { ...scope, cache: createFilterCache(scope.shared), path: `${scope.path} filter` },
        source.filter(ofEntity('A filter', predicate)),
      ),
    range(bounds: MinMax<unknown>) {
      if (!scope.hasSortKey) refuse('sortBy', 'given to a view whose range is taken', undefined);
      const narrowed = source.range(bounds);
      return within(`range ${nameOf([bounds.min, bounds.max])}`, narrowed);
    },
    ...('group' in source && { group: (group: unknown) => within(`group ${nameOf(group)}`, source.group(group)) }),
  };
}

function totalSelector<T>(scope: Scope<T>, total: AnyViewTotal): object {
  function selectTotal(state: unknown): unknown {
    const result = read(scope, state, total.get);
    return typeof result === 'object' && result !== null
      ? readCached(scope, state, '', () => result, sameTotal)
      : result;
  }
  return Object.assign(selectTotal, narrowingOf(scope, total, totalSelector));
}

function rowSelectors<T>(scope: Scope<T>, view: AnyGroupedView): RowSelectors<T, EntityId, unknown> {
  const entitiesOf = (root: AnyRoot, offset = 0, limit = Infinity): T[] =>
    Array.from(view.values(root, { offset, limit })) as T[];
  const idsOf = (root: AnyRoot): EntityId[] => entitiesOf(root).map((entity) => scope.idOf(entity));
  return {
    selectTotal: (state) => read(scope, state, view.size),
    selectById: (state, id) => read(scope, state, (root) => view.getEntry(root, keyOf(id))?.value as T | undefined),
    selectFirst: (state) => read(scope, state, (root) => view.at(root, 0)?.value as T | undefined),
    selectPage(state, offset = 0, limit = Infinity) {
      const key = `${checkInteger('offset', offset, 0)} ${checkCount('limit', limit)}`;
      return readCached<T, T[]>(scope, state, key, (root) => entitiesOf(root, offset, limit), sameItems);
    },
    selectIndex: (state, id) => read(scope, state, (root) => view.indexOf(root, keyOf(id))),
    selectIds: (state) => readCached<T, EntityId[]>(scope, state, 'ids', idsOf, sameItems),
    selectAll: (state) => readCached<T, T[]>(scope, state, 'all', entitiesOf, sameItems),
  };
}

export function viewSelectors<T>(scope: Scope<T>, view: AnyGroupedView): object {
  return {
    ...rowSelectors(scope, view),
    ...narrowingOf(scope, view, viewSelectors),
    ...('groups' in view && {
      selectGroups: (state: unknown) => readCached(scope, state, 'groups', view.groups, sameGroups),
      selectGroupSizes: (state: unknown) => readCached(scope, state, 'sizes', view.groupSizes, sameSizes),
    }),
    createTotal(options: TotalOptions<T, unknown>) {
      const measure = ofEntity('measure', checkFields('options', options, TOTAL_OPTIONS).measure);
      const total = totalOfView(view, { ...options, measure } as TotalOptions<unknown, unknown>);
      return totalSelector({ ...scope, path: `${scope.path} total ${nameOf(total)}` }, total);
    },
  };
}
