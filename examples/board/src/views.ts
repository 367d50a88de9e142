import { lruMemoize } from '@reduxjs/toolkit';
import type { RowSelectors } from 'evertreap/redux';
import type { Direction } from 'evertreap/views';
import { adapter, type Task, type Tasks, tagsOf } from './tasks';

export const COLUMNS = { priority: 'Priority', title: 'Title', hours: 'Hours', id: 'Id' };
export type Column = keyof typeof COLUMNS;

/** Which tasks are listed, and in what order. */
export interface Query {
  readonly column: Column;
  readonly descending: boolean;
  readonly search: string;
  /** A priority, a tag, or `null` for all tasks. */
  readonly group: number | string | null;
  /** A range of the sort key, so they apply while the tasks are sorted by hours. */
  readonly minHours: number | null;
  readonly maxHours: number | null;
}

export const INITIAL_QUERY: Query = {
  column: 'priority',
  descending: false,
  search: '',
  group: null,
  minHours: null,
  maxHours: null,
};

const { compare } = new Intl.Collator();

/** Only another order needs another view. */
const sorted = lruMemoize((column: Column, direction: Direction) =>
  adapter.createView({
    sortBy: (task) => task[column],
    direction,
    compare,
    groupByEach: (task) => [task.priority, ...tagsOf(task)],
  }),
);

/** A filter and a total cache what they have read, so they are kept for as long as the search stays the same. */
const searched = lruMemoize((all: ReturnType<typeof sorted>, words: string) => {
  const view = words === '' ? all : all.filter((task) => task.title.toLowerCase().includes(words));
  return { view, selectHours: view.createTotal({ measure: (task) => task.hours }) };
});

/** The view and the total of a query, before its group is picked. */
export function listingOf({ column, descending, search, minHours, maxHours }: Query): ReturnType<typeof searched> {
  const listing = searched(sorted(column, descending ? 'desc' : 'asc'), search.trim().toLowerCase());
  if (column !== 'hours') return listing;
  const hours = { min: minHours, max: maxHours };
  return { view: listing.view.range(hours), selectHours: listing.selectHours.range(hours) };
}

export function rowsOf(query: Query): RowSelectors<Task, Task['id'], Tasks> {
  const { view } = listingOf(query);
  return query.group === null ? view : view.group(query.group);
}

export function hoursOf(query: Query, tasks: Tasks): number {
  const { selectHours } = listingOf(query);
  return (query.group === null ? selectHours : selectHours.group(query.group))(tasks);
}
