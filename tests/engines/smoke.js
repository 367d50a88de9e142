/** Uses every entry point with nothing but the language, so that any engine can run it. It prints "done". */
import { createHandle, reconcile, revert, TreapError } from 'evertreap';
import { avl, redBlack, splay } from 'evertreap/balance';
import { book, createCalendar, findFree, verify } from 'evertreap/calendar';
import { commit, createHistory, undo } from 'evertreap/history';
import { produceTreap } from 'evertreap/immer';
import { toDot, toText } from 'evertreap/inspect';
import { createIntervals } from 'evertreap/intervals';
import { openJobs } from 'evertreap/jobs';
import * as list from 'evertreap/list';
import { createMerge } from 'evertreap/merge';
import { createMultimap } from 'evertreap/multimap';
import { deserialize, serialize } from 'evertreap/persist';
import { createQueue } from 'evertreap/queue';
import { sourceOf, useKeys } from 'evertreap/react';
import { createTreapAdapter, undoable } from 'evertreap/redux';
import { autosave, keyValueBackend, openStorage } from 'evertreap/storage';
import { createStore } from 'evertreap/store';
import * as text from 'evertreap/text';
import { openStatic, toStatic } from 'evertreap/threads';
import { createTotal, createView } from 'evertreap/views';
import { createElement } from 'react';
// The public server entry needs web APIs that the bare engine lacks.
import { renderToString } from '../../node_modules/react-dom/cjs/react-dom-server-legacy.browser.production.js';

function same(actual, expected) {
  const [got, wanted] = [JSON.stringify(actual), JSON.stringify(expected)];
  if (got !== wanted) throw new Error(`Expected ${wanted}, but got ${got}`);
}

const numbers = Array.from({ length: 500 }, (_, i) => (i * 7919) % 500);
const h = createHandle();
const root = h.from(numbers.map((n) => [n, { n }, 500 - n]));

function useCore() {
  for (const balance of [undefined, avl, redBlack, splay]) {
    const handle = createHandle({ balance });
    const full = numbers.reduce((tree, n) => handle.insert(tree, n, n, n % 7), null);
    const edited = handle.pop(handle.delete(handle.setWeight(full, 9, -1), 0))[1];
    const rejoined = handle.merge(
      ...handle.split(
        handle.union(
          edited,
          handle.from([
            [2, 'b'],
            [1, 'a'],
          ]),
        ),
        250,
      ),
    );
    handle.verify(rejoined);
    same([handle.peek(edited).key, handle.size(rejoined), handle.popUpTo(edited, 0)[0].length], [7, 497, 71]);
    same(handle.size(handle.applyChanges(full, handle.diff(full, handle.slice(full, { lt: 100 })))), 100);
  }
  const { root: both } = reconcile(h, root, h.delete(root, 1), h.delete(root, 2));
  same([...h.keys(revert(h, both, h.diff(root, h.delete(root, 1))), { offset: 1, limit: 2 })], [1, 3]);
  try {
    same(h.insert(null, NaN, 0), 'an error');
  } catch (error) {
    same([error instanceof TreapError, error.code], [true, 'UNORDERABLE']);
  }
}

function useCollections() {
  const [queue, multimap, intervals] = [createQueue(), createMultimap(), createIntervals()];
  same(queue.pop(queue.push(queue.push(null, 'first', 1, 'b'), 'second', 1))[0].value, 'first');
  same(multimap.getAll(multimap.add(multimap.add(null, 1, 'a'), 1, 'b'), 1), ['a', 'b']);
  same([...intervals.containing(intervals.add(null, 1, 3, 'x'), 2)].length, 1);
  const calendar = book(createCalendar(), { start: '19700101T000000Z', end: 10, priority: 1 });
  verify(calendar);
  same(findFree(calendar, { from: 0, to: 99, duration: 5 }).start, 10);
  same(list.at(list.move(list.from(numbers), 1, 400), 400), numbers[1]);
  const [before, after] = [text.from('a\r\nb'.repeat(999)), text.splice(text.from('a\r\nb'.repeat(999)), 3, 0, '😀')];
  same([text.line(after, 1), [...text.diff(before, after)]], ['😀ba', [{ at: 3, deleted: 0, inserted: '😀' }]]);
  const odd = createView(h, { where: ({ key }) => key % 2 === 1, sortBy: ({ weight }) => weight });
  same([odd.page(root, 0, 1)[0].key, odd.page(h.delete(root, 499), 0, 1)[0].key], [499, 497]);
  same(createTotal(odd, { measure: () => 2 }).get(root), 500);
}

function useTools() {
  const one = h.insert(null, 'a&\n', 0, 2);
  same([toText(one), toDot(one).includes('&amp;')], ['"a&\\n" (2)', true]);
  same(openStatic(h, toStatic(h, root)).peek(), h.peek(root));
}

function useBindings() {
  same(
    h.get(
      produceTreap(h, root, (draft) => void draft.get(1).n++),
      1,
    ),
    { n: 2 },
  );
  const adapter = createTreapAdapter({ sortComparer: (a, b) => a.due - b.due });
  const reducer = undoable((state = adapter.getInitialState(), { rows }) =>
    rows ? adapter.addMany(state, rows) : state,
  );
  const { present } = reducer(undefined, { type: 'add', rows: numbers.map((id) => ({ id, due: -id })) });
  const { selectIds } = adapter.getSelectors();
  const ids = selectIds(present);
  same([ids[0], selectIds(present) === ids], [499, true]);
  const source = sourceOf(createStore({ root }), (state) => state.root);
  same(renderToString(createElement(() => useKeys(h, source, { limit: 3 }).join())), '0,1,2');
}

async function useVersions() {
  const history = commit(createHistory(root), h.delete(root, 1));
  const oddities = [new Date(5), new Map([[1, 2]]), Uint8Array.of(1, 255), -Infinity, '\ud800'];
  const copy = deserialize(serialize({ history, oddities }));
  same([undo(copy.history).present, copy.oddities.map(String)], [root, oddities.map(String)]);

  const items = new Map();
  const engine = {
    getItem: (key) => items.get(key),
    setItem: (key, item) => items.set(key, item),
    removeItem: (key) => items.delete(key),
  };
  const storage = await openStorage(keyValueBackend(engine));
  await storage.load();
  await storage.save(history);
  await storage.close();
  same(await (await openStorage(keyValueBackend(engine))).load(), history);

  const sides = ['a b', 'a! b', 'a b?'].map((words, i) => ({
    root: h.delete(root, i ? i : -1),
    note: text.from(words),
  }));
  const merged = createMerge({ root: h })(...sides);
  same([h.size(merged.root), text.read(merged.note)], [498, 'a! b?']);

  const [store, shared] = [createStore({ n: 0 }), await openStorage(keyValueBackend(engine, { name: 'app' }))];
  const saving = await autosave(shared, store);
  store.update(() => ({ n: 1 }));
  await saving.stop();
  same(await shared.update(({ n }) => ({ n: n + 1 })), { n: 2 });

  // A worker needs AbortController, which React Native has and the bare engine lacks.
  const jobs = await openJobs({ ...keyValueBackend(engine, { name: 'jobs' }), atomic: true });
  await jobs.add('mail', { delay: 1000 });
  same((await jobs.snapshot()).counts, { waiting: 1, running: 0, failed: 0 });
  await jobs.close();
}

useCore();
useCollections();
useTools();
useBindings();
useVersions().then(
  () => console.log('done'),
  (error) => console.log(error.stack),
);
