/** What must compile, and what must not. */
import { createHandle, type Entry, type Treap } from 'evertreap';
import { createTreapAdapter, type EntityView, type RowSelectors, type TreapEntityState } from 'evertreap/redux';
import { createTotal, createView, type GroupedTotal, type GroupedView, type View } from 'evertreap/views';

interface Task {
  id: number;
  title: string;
  price?: number;
  cents: bigint;
  tags?: string[];
}

type Sum = GroupedTotal<Treap<number, Task>, number | null | undefined, Entry<number, Task>, number, string>;

const tasks = createHandle<number, Task>();
const byPrice = createView(tasks, { sortBy: ({ value }) => value.price, groupByEach: ({ value }) => value.tags });
const { compare } = new Intl.Collator();

export const collated = createView(tasks, { sortBy: ({ value }) => value.price ?? value.title, compare });
export const tags: (string | null)[] = byPrice.range({ min: 1, max: null }).groups(null);
export const cents: bigint = createTotal(byPrice, { measure: ({ value }) => value.cents, empty: 0n }).get(null);
// @ts-expect-error: without `empty`, the total of no rows would be a number
createTotal(byPrice, { measure: ({ value }) => value.cents });
// @ts-expect-error: a bound has the type of the sort key
byPrice.range({ min: '10' });
// @ts-expect-error: a string is not a list of groups
createView(tasks, { groupByEach: ({ value }) => value.title });

export const grouped: GroupedView<number, Task, number | null, number | undefined, string> = byPrice;
export const total: Sum = createTotal(grouped, {
  measure: () => 1,
});
export const parts: View<number, Task, number | null, number | undefined>[] = [byPrice.group('a').filter(() => true)];
export let part = byPrice.group('a');
part = byPrice;

const adapter = createTreapAdapter<Task>();
export let column = adapter.createView({ sortBy: (task) => task.title, groupBy: (task) => task.id });
column = adapter.createView({ sortBy: (task) => task.price, groupBy: (task) => task.id });
export let rows = column.group(1);
rows = column;
export const view: EntityView<Task, number, number> = column;
export const selectors: RowSelectors<Task, number, TreapEntityState<Task, number>> = rows.range({ min: 1 });
export const sum: bigint = rows.createTotal({ measure: (task) => task.cents, empty: 0n })(adapter.getInitialState());
