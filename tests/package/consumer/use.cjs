const { deepStrictEqual: same } = require('node:assert');

/** Uses every entry point that needs no peer. `load` is `require` or `import`. */
exports.useAlone = async (load) => {
  const { createHandle, TreapError } = await load('evertreap');
  const h = createHandle({ balance: (await load('evertreap/balance')).avl });
  const root = h.insert(null, 'key', { n: 1 }, 2);
  const { createStore } = await load('evertreap/store');
  const { commit, createHistory, undo } = await load('evertreap/history');
  const { deserialize, serialize } = await load('evertreap/persist');
  const { createPublisher, openReader } = await load('evertreap/threads');
  const { book, busy, createCalendar } = await load('evertreap/calendar');
  const queue = (await load('evertreap/queue')).createQueue();
  const multimap = (await load('evertreap/multimap')).createMultimap();
  const intervals = (await load('evertreap/intervals')).createIntervals();

  same(undo(commit(createHistory(createStore(root).get()), null)).present, root);
  same(deserialize(serialize(root), h.verify), root);
  same(queue.peek(queue.push(null, 'job', 1)).value, 'job');
  same(multimap.getAll(multimap.add(null, 1, 'one'), 1), ['one']);
  same([...intervals.containing(intervals.add(null, 1, 3, 'x'), 2)].length, 1);
  same(busy(book(createCalendar(), { start: 1, end: 2, priority: 1 })).length, 1);
  same((await load('evertreap/inspect')).toText(root), '"key" (2)');
  const list = await load('evertreap/list');
  const text = await load('evertreap/text');
  const { createTotal, createView } = await load('evertreap/views');
  same(createTotal(list, { measure: (n) => n }).get(list.from([1, 2])), 3);
  same(createTotal(createView(h), { measure: ({ value }) => value.n }).get(root), 1);
  same(text.line(text.from('a\nb'), 1), 'b');
  const { keyValueBackend, openStorage } = await load('evertreap/storage');
  const items = new Map();
  const engine = {
    getItem: (key) => items.get(key),
    setItem: (key, item) => items.set(key, item),
    removeItem: (key) => items.delete(key),
  };
  await (await openStorage(keyValueBackend(engine))).save(root);
  same(await (await openStorage(keyValueBackend(engine))).load(), root);
  same((await load('evertreap/merge')).createMerge()({}, { a: 1 }, { b: 2 }), { a: 1, b: 2 });
  same(typeof (await load('evertreap/jobs')).openJobs, 'function');
  const publisher = createPublisher(h);
  publisher.publish(root);
  same(openReader(h, publisher.connect().link).latest().get('key'), { n: 1 });
  same(
    await Promise.resolve('junk')
      .then(deserialize)
      .catch((error) => error instanceof TreapError),
    true,
  );
};

exports.useWithPeers = async (load) => {
  const h = (await load('evertreap')).createHandle();
  const { produceValue } = await load('evertreap/immer');
  const root = produceValue(h, h.insert(null, 'key', []), 'key', (list) => void list.push('drafted'));
  const adapter = (await load('evertreap/redux')).createTreapAdapter();
  same(adapter.getSelectors().selectIds(adapter.getInitialState({}, [{ id: 7 }])), [7]);

  const { useEntry } = await load('evertreap/react');
  const store = (await load('evertreap/store')).createStore(root);
  const view = (await load('react')).createElement(() => useEntry(h, store, 'key').value[0]);
  same((await load('react-dom/server')).renderToString(view), 'drafted');

  const { undoDepth, undoTree } = await load('evertreap/codemirror');
  const editor = (await load('@codemirror/state')).EditorState.create({ extensions: undoTree() });
  same(undoDepth(editor.update({ changes: { from: 0, insert: 'typed' } }).state), 1);
};
