import type { RowSelectors } from 'evertreap/redux';
import { adapter, type Task, type Tasks } from './tasks';

export const COLUMNS = { priority: 'Priority', title: 'Title', hours: 'Hours', id: 'Id' };
export type Column = keyof typeof COLUMNS;

/** Which tasks are listed, and in what order. */
export interface Query {
  readonly column: Column;
  readonly descending: boolean;
  readonly search: string;
  readonly priority: number | null;
}

export const INITIAL_QUERY: Query = { column: 'priority', descending: false, search: '', priority: null };

const { compare } = new Intl.Collator();

function createListing(column: Column, descending: boolean, words: string) {
  const view = adapter.createView({
    where: (task) => words === '' || task.title.toLowerCase().includes(words),
    sortBy: (task) => [task[column]],
    direction: descending ? 'desc' : 'asc',
    compare,
    groupBy: (task) => task.priority,
  });
  return { view, selectHours: view.createTotal({ measure: (task) => task.hours }) };
}

type Listing = ReturnType<typeof createListing>;
let latest: { readonly name: string; readonly listing: Listing } | undefined;

/** Another order or search needs another view. A priority does not, since each is a group. */
export function listingOf({ column, descending, search }: Query): Listing {
  const words = search.trim().toLowerCase();
  const name = `${column} ${descending} ${words}`;
  if (latest?.name !== name) latest = { name, listing: createListing(column, descending, words) };
  return latest.listing;
}

export function rowsOf(query: Query): RowSelectors<Task, Task['id'], Tasks> {
  const { view } = listingOf(query);
  return query.priority === null ? view : view.group(query.priority);
}

export function hoursOf(query: Query, tasks: Tasks): number {
  const { selectHours } = listingOf(query);
  return (query.priority === null ? selectHours : selectHours.group(query.priority))(tasks);
}
