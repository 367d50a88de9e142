/** Compiled against the installed package. Each `@ts-expect-error` fails the build if the line below it compiles. */
import { MessageChannel } from 'node:worker_threads';
import { configureStore, createSlice, type PayloadAction } from '@reduxjs/toolkit';
import {
  compareBy,
  compareNumbers,
  compareStrings,
  compareTuples,
  createHandle,
  reconcile,
  reverse,
  revert,
  type Treap,
} from 'evertreap';
import { avl } from 'evertreap/balance';
import { book, busy, createCalendar } from 'evertreap/calendar';
import { commit, createHistory, undo } from 'evertreap/history';
import { produceTreap, produceValue } from 'evertreap/immer';
import { toDot, viewOf } from 'evertreap/inspect';
import { createIntervals } from 'evertreap/intervals';
import * as list from 'evertreap/list';
import { createMultimap } from 'evertreap/multimap';
import { deserialize, serialize } from 'evertreap/persist';
import { createQueue, type Queue } from 'evertreap/queue';
import { sourceOf, useEntry, useHistory, useKeys, usePeek, useSize } from 'evertreap/react';
import { createTreapAdapter, undoable } from 'evertreap/redux';
import { indexedDbBackend, openStorage } from 'evertreap/storage';
import { createStore } from 'evertreap/store';
import * as text from 'evertreap/text';
import { createPublisher, openReader, openStatic, toStatic } from 'evertreap/threads';
import { createTotal, createView } from 'evertreap/views';

type Exactly<Wanted, Got> = 0 extends 1 & Got ? never : [Wanted, Got] extends [Got, Wanted] ? unknown : never;
/** Unlike an annotation, this refuses `any`. */
declare function is<Wanted>(): <Got>(value: Got & Exactly<Wanted, Got>) => void;

export interface Task {
  readonly id: string;
  readonly due: number;
}
type Tasks = Treap<string, Task, number>;
const task: Task = { id: 'a', due: 1 };
export const tasks = createHandle<string, Task, number>({ compareWeights: reverse(compareNumbers), balance: avl });
const root = tasks.insert(null, 'a', task, 1);

is<Task | undefined>()(tasks.get(root, 'a'));
is<number | undefined>()(tasks.pop(root)[0]?.weight);
is<Treap<string, number, number>>()(tasks.mapValues(root, ({ due }) => due));
// @ts-expect-error: a wrong key
tasks.insert(root, 1, task, 1);
// @ts-expect-error: a wrong value
tasks.insert(root, 'a', 'task', 1);
// @ts-expect-error: a wrong weight
tasks.setWeight(root, 'a', 'heavy');
// @ts-expect-error: a wrong bound
tasks.count(root, { gte: 1 });
// @ts-expect-error: a wrong key in a batch
tasks.batch(root, (draft) => draft.delete(1));
// @ts-expect-error: another Handle's root
createHandle<number, Task, number>().size(root);
// @ts-expect-error: a comparator of other keys
createHandle<string>({ compareKeys: compareNumbers });
// @ts-expect-error: a root is opaque
root?.node;
createHandle<Task>({ compareKeys: compareBy(({ due }) => due) });
createHandle<[string, number]>({ compareKeys: compareTuples(compareStrings, reverse(compareNumbers)) });

const tickets = createHandle<[status: 'open' | 'done', id: number], string>();
tickets.keys(null, { prefix: ['open'], offset: 5, limit: 5 });
// @ts-expect-error: a wrong prefix
tickets.count(null, { prefix: [1] });
// @ts-expect-error: a prefix of keys that are not tuples
tasks.count(root, { prefix: ['a'] });
is<Tasks>()(revert(tasks, reconcile(tasks, null, root, root, ({ theirs }) => theirs).root, tasks.diff(null, root)));

const mail = createQueue<string>();
const weighted = mail.setWeight(mail.push(null, 'a', 1, 'id'), 'id', 2);
is<Queue<string>>()(mail.pop(weighted)[1]);
is<Queue<string>>()(mail.delete(null, 'id'));
is<number | undefined>()(mail.peek(weighted)?.weight);
is<number | null | undefined>()(mail.peek(mail.push(weighted, 'no weight'))?.weight);

const byDue = createView(tasks, { sortBy: ({ value }) => [value.due, value.id], groupBy: ({ value }) => value.id });
is<Task>()(byDue.group('a').page(root, 0, 1)[0].value);
is<number>()(createTotal(byDue, { measure: ({ value }) => value.due }).get(root));
is<Task | undefined>()(list.at(list.insert(null, 0, task), 0));
is<string>()(text.read(text.splice(null, 0, 0, 'a')));
is<Promise<Tasks | undefined>>()(openStorage<Tasks>(indexedDbBackend('tasks')).then((storage) => storage.load()));

type Json = null | boolean | number | string | Json[] | { [name: string]: Json };
const documents = createHandle<string, Json>();
const jobs = createQueue<Json>();
createSlice({
  name: 'documents',
  initialState: (): { tree: Treap<string, Json>; queue: Queue<Json> } => ({ tree: null, queue: null }),
  reducers: {
    saved(state, { payload }: PayloadAction<{ name: string; body: Json }>) {
      state.tree = documents.upsert(state.tree, payload.name, payload.body);
      state.queue = jobs.push(state.queue, payload.body, 1);
    },
  },
});

const adapter = createTreapAdapter<Task>({ sortComparer: (a, b) => a.due - b.due });
export const slice = createSlice({
  name: 'tasks',
  initialState: adapter.getInitialState({ loading: false }),
  reducers: {
    added: adapter.addOne,
    updated: adapter.updateOne,
    removed: adapter.removeMany,
    cleared: adapter.removeAll,
    loaded(state, action: PayloadAction<Task[]>) {
      state.loading = false;
      adapter.setAll(state, action);
      adapter.removeMany(state, { where: { due: 0 } });
    },
  },
});
const inline = createSlice({
  name: 'inline',
  initialState: adapter.getInitialState(),
  reducers: { reset: () => adapter.getInitialState() },
});
inline.reducer(adapter.getInitialState({}, [task]), inline.actions.reset());
is<Task[]>()(adapter.createView({ sortBy: ({ due }) => due }).selectPage(adapter.getInitialState(), 0, 50));
const reducer = undoable(slice.reducer, { limit: 10, filter: ({ type }) => type !== 'tasks/loaded' });
configureStore({ reducer: { tasks: reducer }, preloadedState: { tasks: slice.getInitialState() } });
export const redux = configureStore({ reducer: { tasks: reducer, plain: (tree: Tasks = null) => tree } });
redux.dispatch(reducer.actions.undo());
redux.dispatch(slice.actions.cleared());
is<string[]>()([...slice.actions.removed(['a']).payload]);
is<Task>()(slice.actions.added(task).payload);
const select = adapter.getSelectors((state: ReturnType<typeof redux.getState>) => state.tasks.present);
is<Task[]>()(select.selectPage(redux.getState(), 0, 50));
// @ts-expect-error: a wrong field
slice.actions.updated({ id: 'a', changes: { due: 'soon' } });
// @ts-expect-error: an entity without an id needs selectId
createTreapAdapter<{ isbn: string }>();
is<string>()(createTreapAdapter({ selectId: (entity: { isbn: string }) => entity.isbn }).selectId({ isbn: '' }));

const store = createStore(root);
is<Tasks>()(store.update((tree) => tasks.delete(tree, 'a')));
is<Promise<Tasks>>()(store.update(async (tree) => tree));
is<Tasks>()(undo(commit(createHistory(root), null)).present);
is<Tasks>()(deserialize(serialize(root), tasks.verify));
is<Tasks>()(produceValue(tasks, root, 'a', (draft) => void draft.due++));
is<Tasks>()(produceTreap(tasks, root, (draft) => draft.forEach((value) => void value.due++)));
is<Task | undefined>()(viewOf(root)?.entries[0].value);
is<string>()(toDot({ root }, { label: ({ value }) => value.id }));
is<string[]>()(createMultimap<number, string>().getAll(null, 1));
is<Date>()([...createIntervals<Date>().entries(null)][0].start);
is<Task | undefined>()(
  busy(book(createCalendar<Task>(), { start: 1, end: new Date(), priority: 1, value: task }))[0].value,
);

const { link, transfer } = createPublisher(tasks).connect();
new MessageChannel().port1.postMessage(link, transfer);
is<Task | undefined>()(openReader(tasks, link).latest().get('a'));
is<number | undefined>()(openStatic(tasks, toStatic(tasks, root)).peek()?.weight);

export function useEverything(): void {
  is<Task | undefined>()(useEntry(tasks, store, 'a')?.value);
  is<readonly string[]>()(
    useKeys(
      tasks,
      sourceOf(redux, (state) => state.plain),
      { limit: 5 },
    ),
  );
  is<string | undefined>()(usePeek(tasks, store)?.key);
  is<number | undefined>()(usePeek(mail, createStore(weighted))?.weight);
  is<number>()(useSize(jobs, createStore<Queue<Json>>(null)));
  is<Tasks>()(useHistory(createStore(createHistory(root))).present);
}
