import { BTreeIndex, createCollection, createLiveQueryCollection, eq } from '@tanstack/db';
import { createHandle } from 'evertreap';
import { createTotal, createView } from 'evertreap/views';
import { createSelector, lruMemoize } from 'reselect';
import { createIndexes, createStore } from 'tinybase';
import { randomInts, range, shuffled } from '../../tests/support/helpers.js';
import { chain, time } from '../measure.js';

const PAGE = 'one edit, first 50';
const TOTAL = 'one edit, a total';
const BUILD = 'build';

const byDue = (a, b) => a.due - b.due;
const openByDue = (tasks) => tasks.filter((task) => !task.done).sort(byDue);
const idsOf = (tasks) => tasks.map(({ id }) => id);

/**
 * Each library gives `put(task)`, and a function for each row that it takes part in, with the number of edits in one
 * sample. Those that read give ids or a number.
 */
const libraries = {
  evertreap(tasks) {
    const handle = createHandle();
    const options = { where: ({ value }) => !value.done, sortBy: ({ value }) => value.due };
    const open = createView(handle, options);
    const cost = createTotal(handle, { measure: ({ value }) => value.cost });
    const first = handle.from(tasks.map((task) => [task.id, task]));
    const firstPage = (view, root) => view.page(root, 0, 50).map(({ key }) => key);
    let root = first;
    return {
      edits: 500,
      put(task) {
        root = handle.upsert(root, task.id, task);
      },
      page: () => firstPage(open, root),
      total: () => cost.get(root),
      build: () => firstPage(createView(handle, options), first),
    };
  },

  // An array is the state that is quickest to copy, filter and reduce.
  'Reselect, arrays'(tasks) {
    const selectOpen = createSelector([(state) => state], openByDue, { memoize: lruMemoize, argsMemoize: lruMemoize });
    let state = tasks;
    return {
      edits: 1,
      put(task) {
        state = state.with(task.id, task);
      },
      page: () => idsOf(selectOpen(state).slice(0, 50)),
      total: () => state.reduce((sum, task) => sum + task.cost, 0),
      build: () => idsOf(openByDue(tasks).slice(0, 50)),
    };
  },

  // Writes through `sync` skip the optimistic layer, and with an index the query loads only the rows of its window.
  async '@tanstack/db'(tasks) {
    let writer;
    function write(type, values) {
      writer.begin();
      for (const value of values) writer.write({ type, value });
      writer.commit();
    }
    function sync(given) {
      writer = given;
      write('insert', tasks);
      writer.markReady();
    }
    const collection = createCollection({
      getKey: (task) => task.id,
      startSync: true,
      sync: { sync, rowUpdateMode: 'full' },
    });
    collection.createIndex((task) => task.due, { indexType: BTreeIndex });
    const open = createLiveQueryCollection((query) =>
      query
        .from({ task: collection })
        .where(({ task }) => eq(task.done, false))
        .orderBy(({ task }) => task.due)
        .limit(50),
    );
    await open.preload();
    open.subscribeChanges(() => {});
    return { edits: 100, put: (task) => write('update', [task]), page: () => [...open.keys()] };
  },

  // Rows that are done are in no slice, so they are not sorted.
  tinybase(tasks) {
    const store = createStore().setTable('tasks', Object.fromEntries(tasks.map((task) => [task.id, task])));
    const sliceOf = (getCell) => (getCell('done') ? [] : 'open');
    const indexes = createIndexes(store).setIndexDefinition(
      'open',
      'tasks',
      sliceOf,
      'due',
      undefined,
      (a, b) => a - b,
    );
    return {
      edits: 1,
      put: (task) => store.setPartialRow('tasks', String(task.id), { due: task.due, cost: task.cost }),
      page: () => indexes.getSliceRowIds('open', 'open').slice(0, 50).map(Number),
    };
  },
};

export default {
  title: 'Views and totals',
  scenarios: [{ name: '100,000 rows, half of them filtered out', size: 100_000 }],
  libraries: Object.keys(libraries),
  async run(library, { size }) {
    const random = randomInts(14);
    const tasks = shuffled(range(size)).map((rank, id) => ({
      id,
      due: 2 * rank,
      cost: random(1000),
      done: id % 2 > 0,
    }));
    const { edits, put, page, total, build } = await libraries[library](tasks);

    // Every edit moves an open task, and one in ten moves it to the top. The next edit puts it back, so that all
    // libraries end each sample in one state, however many edits they make.
    const targets = shuffled(tasks.filter((task) => !task.done)).slice(0, 5000);
    const moved = targets.map((task, i) => ({ ...task, due: i % 10 === 0 ? -1 : 2 * random(size) + 1, cost: i }));
    let turn = 0;
    function afterEdits(read) {
      function thereAndBack(_, i) {
        const target = (turn + i) % targets.length;
        put(moved[target]);
        read();
        put(targets[target]);
        return read();
      }
      function sample() {
        const result = chain(undefined, edits, thereAndBack);
        turn += edits;
        return result;
      }
      function checkEdit(result) {
        put(moved[0]);
        const edited = read();
        put(targets[0]);
        return [result, edited];
      }
      return time(2 * edits, sample, checkEdit);
    }
    return {
      [PAGE]: afterEdits(page),
      ...(total && { [TOTAL]: afterEdits(total) }),
      ...(build && { [BUILD]: time(1, build) }),
    };
  },
};
