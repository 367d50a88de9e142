/** An adapter's views. Each is a view of the table's `byId`, whose values are entities and whose weights are labels. */

import { type EntityId, isDraft } from '@reduxjs/toolkit';
import { checkCount, checkFields, checkFunction, checkInteger, refuse } from '../../../base/arguments';
import { sameItems } from '../../../base/shallow';
import type { Entry } from '../../../base/types';
import { createTotal } from '../../../collections/views/total';
import type { GroupedView, GroupSize, SortKey, TotalOptions, View } from '../../../collections/views/types';
import { createView } from '../../../collections/views/view';
import { copyUnfrozen } from '../adapter/entities';
import { createResultCache } from '../adapter/result-cache';
import type { Tables } from '../adapter/table/restore';
import type { Schema } from '../adapter/table/schema';
import { byId, keyOf, type Table } from '../adapter/table/table';
import type { EntityView, EntityViewOptions, RowSelectors, ViewSelectors } from './types';

type Root = Table<unknown>['byId'];
type Rows = View<EntityId, unknown, number, SortKey>;
type Options<T> = EntityViewOptions<T, SortKey, SortKey>;

const OPTIONS = ['where', 'sortBy', 'direction', 'compare', 'groupBy', 'compareGroups'];

const serials = /* @__PURE__ */ new WeakMap<object, number>();
let nextSerial = 0;

/** A text that no other group has, under which a group's results are remembered. */
function nameOf(group: unknown): string {
  if (Array.isArray(group)) return `[${group.map(nameOf)}]`;
  if (group instanceof Date) return `date ${group.getTime()}`;
  if (group instanceof Uint8Array) return `bytes(${group.join()})`;
  if (typeof group !== 'object' || group === null) return typeof group + JSON.stringify(String(group));
  if (!serials.has(group)) serials.set(group, nextSerial++);
  return `object ${serials.get(group)}`;
}

const sameGroups = (a: unknown[], b: unknown[]): boolean => nameOf(a) === nameOf(b);
const flatten = (sizes: GroupSize<SortKey>[]): unknown[] => sizes.map(({ group, size }) => [group, size]);

/** Only arrays and plain objects show all of their content in their fields. */
function sameSummary(a: object, b: object): boolean {
  const isPlain = (value: object): boolean => Array.isArray(value) || Object.getPrototypeOf(value) === Object.prototype;
  if (!isPlain(a) || !isPlain(b)) return a === b;
  return sameItems(Object.keys(a), Object.keys(b)) && sameItems(Object.values(a), Object.values(b));
}

function ofEntity<T, Result>(name: string, callback: (entity: T) => Result): (entry: Entry) => Result {
  checkFunction(name, callback);
  return ({ value }) => callback(value as T);
}

function viewOf<T>(options: Options<T>): GroupedView<EntityId, unknown, number, SortKey, SortKey> {
  const { where, sortBy, groupBy, compare } = checkFields('options', options, OPTIONS);
  if (compare !== undefined && sortBy === undefined) refuse('sortBy', 'given together with compare', sortBy);
  return createView<EntityId, unknown, number, SortKey, SortKey>(byId, {
    ...options,
    where: where === undefined ? undefined : ofEntity('where', where),
    sortBy: sortBy === undefined ? ({ weight }) => weight : ofEntity('sortBy', sortBy),
    groupBy: groupBy === undefined ? undefined : ofEntity('groupBy', groupBy),
  });
}

export function createEntityView<T>(
  { idOf }: Schema<T>,
  tables: Tables<T>,
  options: Options<T>,
): EntityView<T, EntityId, SortKey> {
  const view = viewOf(options);
  const answer = createResultCache();

  function selectorsFor<State>(selectState: (state: State) => object): ViewSelectors<T, EntityId, State, SortKey> {
    const rootOf = (outer: State): Root => tables.read(selectState(outer)).byId;

    function lookUp<Result>(outer: State, find: (root: Root) => Result): Result {
      const state = selectState(outer);
      const result = find(tables.read(state).byId);
      return isDraft(state) ? copyUnfrozen(result) : result;
    }

    function stable<Result extends object>(
      outer: State,
      question: string,
      compute: (root: Root) => Result,
      same: (a: Result, b: Result) => boolean,
    ): Result {
      const state = selectState(outer);
      if (isDraft(state)) return lookUp(outer, compute);
      return answer(state, tables.read(state), question, (table) => compute(table.byId), same);
    }

    function rowSelectors(rows: Rows, name: string): RowSelectors<T, EntityId, State> {
      const entitiesOf = (root: Root, offset = 0, limit = Infinity): T[] =>
        Array.from(rows.values(root, { offset, limit })) as T[];
      const idsOf = (root: Root): EntityId[] => entitiesOf(root).map((entity) => idOf(entity));
      return {
        selectTotal: (state) => rows.size(rootOf(state)),
        selectById: (state, id) => lookUp(state, (root) => rows.getEntry(root, keyOf(id))?.value as T | undefined),
        selectFirst: (state) => lookUp(state, (root) => rows.at(root, 0)?.value as T | undefined),
        selectPage(state, offset = 0, limit = Infinity) {
          checkInteger('offset', offset, 0);
          checkCount('limit', limit);
          return stable<T[]>(state, `${name} ${offset} ${limit}`, (root) => entitiesOf(root, offset, limit), sameItems);
        },
        selectIndex: (state, id) => rows.indexOf(rootOf(state), keyOf(id)),
        selectIds: (state) => stable<EntityId[]>(state, `${name} ids`, idsOf, sameItems),
        selectAll: (state) => stable<T[]>(state, `${name} all`, entitiesOf, sameItems),
      };
    }

    function totalSelector(given: TotalOptions<T, number>): object {
      const { measure } = checkFields('options', given, ['measure', 'combine', 'empty']);
      const total = createTotal(view, { ...given, measure: ofEntity('measure', measure) });
      const prefix = `total ${nextSerial++}`;
      const selectorOf = (get: (root: Root) => unknown, name: string) => (state: State) => {
        const result = lookUp(state, get);
        return typeof result === 'object' && result !== null ? stable(state, name, () => result, sameSummary) : result;
      };
      return Object.assign(selectorOf(total.get, prefix), {
        group: (group: SortKey) => selectorOf(total.group(group).get, `${prefix} ${nameOf(group)}`),
      });
    }

    return {
      ...rowSelectors(view, 'view'),
      selectGroups: (state) => stable(state, 'groups', view.groups, sameGroups),
      selectGroupSizes: (state) =>
        stable(state, 'sizes', view.groupSizes, (a, b) => sameGroups(flatten(a), flatten(b))),
      group: (group) => rowSelectors(view.group(group), nameOf(group)),
      createTotal: totalSelector as ViewSelectors<T, EntityId, State, SortKey>['createTotal'],
    };
  }

  return {
    ...selectorsFor((state: object) => state),
    getSelectors: <State>(selectState: (state: State) => object = (state) => state as object) =>
      selectorsFor(checkFunction('selectState', selectState)),
  };
}
