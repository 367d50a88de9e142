// @vitest-environment happy-dom
// biome-ignore-all lint/correctness/noComponentHookFactories: each test has components of its own
import { deepStrictEqual as same } from 'node:assert';
import { configureStore } from '@reduxjs/toolkit';
import { createHandle } from 'evertreap';
import { applyRemote, createHistory, createSelectiveUndo } from 'evertreap/history';
import { createMerge } from 'evertreap/merge';
import { createQueue } from 'evertreap/queue';
import { sourceOf, useEntries, useEntry, useHistory, useKeys, usePeek, useSize } from 'evertreap/react';
import { createStore } from 'evertreap/store';
import fc from 'fast-check';
import { act, createElement as element, memo, StrictMode, useReducer, version } from 'react';
import { createRoot, hydrateRoot } from 'react-dom/client';
import { renderToString } from 'react-dom/server';
import { afterEach, beforeEach, expect, inject, test, vi } from 'vitest';
import { immer } from 'zustand/middleware/immer';
import { createStore as createZustand } from 'zustand/vanilla';
import { range } from '../support/helpers.js';
import { byWeight, lookup, put, scan, without } from '../support/model.js';

globalThis.IS_REACT_ACT_ENVIRONMENT = true;
const h = createHandle({ runLength: 3 });

beforeEach(() => void vi.spyOn(console, 'error'));
afterEach(() => {
  // React reports uncached snapshots and hydration mismatches here.
  expect(console.error.mock.calls).toEqual([]);
  vi.restoreAllMocks();
});

function mount(content) {
  const container = document.createElement('div');
  const root = createRoot(container);
  act(() => root.render(content));
  return { container, root };
}

const strictly = (Component, props) => element(StrictMode, null, element(Component, props));

test('runs on the React that this project names', () => expect(version).toMatch(new RegExp(`^${inject('react')}\\.`)));

test('editing one of 10,000 rows renders that row alone', () => {
  const store = createStore(h.from(range(10_000, (i) => [i, '.', i])));
  let renders = [];
  const Row = memo(({ id }) => {
    renders.push(id);
    return useEntry(h, store, id)?.value;
  });
  function List() {
    renders.push('list');
    return useKeys(h, store).map((id) => element(Row, { key: id, id }));
  }
  const { container } = mount(element(List));
  renders = [];
  act(() => void store.update((root) => h.upsert(root, 5000, 'x')));
  expect([renders, container.textContent.indexOf('x')]).toEqual([[5000], 5000]);
  renders = [];
  act(() => void store.update((root) => h.insert(root, -1, 'y')));
  expect(renders).toEqual(['list', -1]);
});

test('under StrictMode, each hook follows the model as the store and its own arguments change', () => {
  const key = fc.nat(12);
  const page = fc.record(
    { gt: key, lte: key, reverse: fc.boolean(), maxWeight: fc.nat(2), offset: fc.nat(4), limit: fc.nat(5) },
    { requiredKeys: [] },
  );
  const steps = fc.array(fc.tuple(fc.nat(3), key, fc.nat(2), key, page), { maxLength: 25, size: 'max' });
  fc.assert(
    fc.property(steps, (actions) => {
      const store = createStore(null);
      let [model, seen] = [[]];
      function Probe({ id, options }) {
        seen = [
          useEntry(h, store, id),
          useEntries(h, store, options),
          useKeys(h, store, options),
          usePeek(h, store),
          useSize(h, store),
        ];
        return null;
      }
      const { root } = mount(null);
      for (const [adds, key, weight, id, options] of actions) {
        act(() => root.render(strictly(Probe, { id, options })));
        act(() => void store.update((tree) => (adds ? h.upsert(tree, key, adds, weight) : h.delete(tree, key))));
        model = adds ? put(model, key, adds, weight) : without(model, key);
        const entries = scan(model, options).slice(options.offset).slice(0, options.limit);
        same(seen, [lookup(model, id), entries, entries.map((entry) => entry.key), byWeight(model)[0], model.length]);
      }
      act(() => root.unmount());
    }),
  );
});

test('a window and a queue’s head ignore edits elsewhere, in a Redux store too', () => {
  const q = createQueue();
  const initial = { tree: h.from(range(20, (i) => [i, i])), queue: q.push(null, 'first', 1) };
  const reducer = (state = initial, { type, payload }) =>
    type === 'edit' ? { tree: h.upsert(state.tree, payload, 'x'), queue: q.push(state.queue, 'later', 2) } : state;
  const store = configureStore({ reducer });
  const windows = [];
  function View() {
    windows.push(
      useEntries(
        h,
        sourceOf(store, (state) => state.tree),
        { offset: 5, limit: 2 },
      ),
    );
    return usePeek(
      q,
      sourceOf(store, (state) => state.queue),
    ).value;
  }
  const { container } = mount(element(View));
  for (const payload of [15, 6]) act(() => void store.dispatch({ type: 'edit', payload }));
  expect(windows.map((entries) => entries.map(({ value }) => value))).toEqual([
    [5, 6],
    [5, 'x'],
  ]);
  expect(windows[1][0]).toBe(windows[0][0]);
  expect(container.textContent).toBe('first');
});

test('a source may build a new root each time it is asked', () => {
  const store = createStore(h.from([[1, 'a']]));
  const wrapped = (root) => h.mapValues(root, (text) => ({ text }));
  const View = () => useEntry(h, sourceOf(store, wrapped), 1).value.text;
  const { container } = mount(strictly(View));
  act(() => void store.update((root) => h.upsert(root, 1, 'b')));
  expect(container.textContent).toBe('b');
});

test('useHistory commits, undoes and redoes, with stable functions', () => {
  const store = createStore(createHistory(''));
  const seen = [];
  function Editor() {
    const controls = useHistory(store);
    seen.push(controls);
    return element(
      'button',
      { type: 'button', onClick: controls.undo },
      `${controls.present} ${controls.canUndo} ${controls.canRedo}`,
    );
  }
  const { container } = mount(strictly(Editor));
  const { commit, redo, goTo } = seen.at(-1);
  const after = (action) => {
    act(action);
    return container.textContent;
  };
  expect(after(() => void [...'ab'].map((letter) => commit((text) => text + letter)))).toBe('ab true false');
  expect(after(() => container.firstChild.click())).toBe('a true true');
  expect(after(redo)).toBe('ab true false');
  expect(after(() => goTo(0))).toBe(' false true');
  expect(seen.at(-1).commit).toBe(commit);
});

/** Mounts `useHistory`, and gives what each render saw. */
function controlsOf(store, options) {
  const seen = [];
  mount(element(() => void seen.push(useHistory(store, options))));
  return seen;
}

test('useHistory takes a zustand store whose state is a history, and keeps its actions', () => {
  const greet = () => 'hello';
  const store = createZustand(() => ({ ...createHistory(0), greet }));
  // What zustand's `create` gives is a function with the store's fields.
  const seen = controlsOf(Object.assign(() => {}, store));
  const { commit, undo, redo } = seen[0];
  for (const action of [() => commit((n) => n + 1), undo, undo, redo]) act(action);
  expect(seen.map(({ present }) => present)).toEqual([0, 1, 0, 1]);
  expect([seen.at(-1).undo, store.getState().greet]).toEqual([undo, greet]);
});

test.each([
  ['zustand', (state) => createZustand(() => state)],
  ['zustand with immer', (state) => createZustand(immer(() => state))],
  ['evertreap', createStore],
])('useHistory takes a history in one field of a store of %s', (_, create) => {
  const store = create({ text: createHistory(''), zoom: 1 });
  const seen = controlsOf(store, { field: 'text' });
  act(() => seen[0].commit((text) => `${text}a`));
  act(() => void (store.setState ?? store.update)((state) => ({ ...state, zoom: 2 })));
  act(seen[0].undo);
  expect(seen.map(({ present, canRedo }) => [present, canRedo])).toEqual([
    ['', false],
    ['a', false],
    ['', true],
  ]);
  expect((store.getState ?? store.get)().zoom).toBe(2);
});

test('useHistory leaves other people’s edits in place, and refuses what it cannot use', () => {
  const store = createStore(createHistory({ mine: 0, theirs: 0 }));
  const seen = controlsOf(store, { selectiveUndo: createSelectiveUndo(createMerge()) });
  act(() => seen[0].commit((state) => ({ ...state, mine: 1 })));
  act(() => void store.update((history) => applyRemote(history, { ...history.present, theirs: 1 })));
  act(seen[0].undo);
  expect(seen.at(-1)).toMatchObject({ present: { mine: 0, theirs: 1 }, canUndo: false, canRedo: true });

  const render = (...given) => renderToString(element(() => void useHistory(...given)));
  const nested = createZustand(() => ({ history: createHistory(0) }));
  expect(() => render(nested)).toThrow('unless `field` says where');
  expect(() => render(nested, { field: 'past' })).toThrow('The field past must be a history');
  expect(() => render(configureStore({ reducer: () => createHistory(0) }))).toThrow('setState');
  expect(() => render(store, { selectiveUndo: createMerge() })).toThrow('from createSelectiveUndo');
  expect(() => render(undefined)).toThrow('store must be');
});

test('renders on a server, and hydrates although the store has moved on', () => {
  const rendered = h.from([[1, 'server', 0]]);
  const View = ({ source }) => element('p', null, `${usePeek(h, source).value} ${useKeys(h, source)}`);
  const container = document.createElement('div');
  container.innerHTML = renderToString(element(View, { source: createStore(rendered) }));
  expect(container.textContent).toBe('server 1');
  const source = { ...createStore(h.insert(rendered, 0, 'client', 0)), getServer: () => rendered };
  const onRecoverableError = vi.fn();
  act(() => void hydrateRoot(container, strictly(View, { source }), { onRecoverableError }));
  expect([container.textContent, onRecoverableError.mock.calls]).toEqual(['client 0,1', []]);
});

test('a root works in useReducer, which StrictMode runs twice', () => {
  let add;
  function List() {
    const [root, dispatch] = useReducer((tree, key) => h.insert(tree, key, null), null);
    add = dispatch;
    return [...h.keys(root)].join('');
  }
  const { container } = mount(strictly(List));
  act(() => [...'cab'].forEach(add));
  expect(container.textContent).toBe('abc');
});

test('a source may be an instance of a class, and is subscribed to once', () => {
  class Box {
    #store = createStore(h.from([[1, 'a']]));
    subscriptions = 0;
    get() {
      return this.#store.get();
    }
    subscribe(listener) {
      this.subscriptions++;
      return this.#store.subscribe(listener);
    }
    add(key) {
      this.#store.update((root) => h.insert(root, key, 'b'));
    }
  }
  const box = new Box();
  const View = () =>
    `${useSize(h, box)} ${useKeys(
      h,
      sourceOf(box, (root) => root),
    )}`;
  const { container } = mount(element(View));
  act(() => box.add(2));
  expect([container.textContent, box.subscriptions]).toEqual(['2 1,2', 2]);
});

test('hydrates from a zustand store that has moved on', () => {
  const store = createZustand(() => ({ tree: h.from([[1, 'server']]) }));
  const View = () =>
    element(
      'p',
      null,
      `${useKeys(
        h,
        sourceOf(store, ({ tree }) => tree),
      )}`,
    );
  const container = document.createElement('div');
  container.innerHTML = renderToString(element(View));
  store.setState(({ tree }) => ({ tree: h.insert(tree, 2, 'client') }));
  const onRecoverableError = vi.fn();
  act(() => void hydrateRoot(container, element(View), { onRecoverableError }));
  expect([container.textContent, onRecoverableError.mock.calls]).toEqual(['1,2', []]);
});

test('components that share a hook do not disturb each other, nor does a change to a result last', () => {
  const stores = [0, 10].map((start) => createStore(h.from(range(3, (i) => [start + i, i]))));
  const seen = [];
  function View({ store }) {
    seen.push(useKeys(h, store));
    return null;
  }
  mount(stores.map((store, key) => element(View, { key, store })));
  const touch = (store, value) => act(() => void store.update((root) => h.upsert(root, h.first(root).key, value)));
  for (const store of stores) touch(store, 'x');
  expect(seen.length).toBe(2);
  seen[0].reverse();
  touch(stores[0], 'y');
  expect(seen.at(-1)).toEqual([0, 1, 2]);
});

test('a source that is written out in each render subscribes once', () => {
  const store = createStore(null);
  const subscribe = vi.fn(store.subscribe);
  const { container } = mount(element(() => useSize(h, { get: store.get, subscribe })));
  for (const key of [1, 2]) act(() => void store.update((root) => h.insert(root, key, key)));
  expect([container.textContent, subscribe.mock.calls.length]).toEqual(['2', 1]);
});
