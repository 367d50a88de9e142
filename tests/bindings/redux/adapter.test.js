import { deepStrictEqual as same } from 'node:assert';
import { configureStore, createEntityAdapter, createNextState, createSlice } from '@reduxjs/toolkit';
import { createTreapAdapter } from 'evertreap/redux';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { counting, failure, newObjects, range, throughJson } from '../../support/helpers.js';

const byRank = (a, b) => a.rank - b.rank;

describe.each([
  ['sorted', { sortComparer: byRank }, 'id'],
  ['in insertion order', {}, 'id'],
  ['sorted, with selectId', { sortComparer: byRank, selectId: (entity) => entity.isbn }, 'isbn'],
])('%s', (_, options, idField) => {
  const id = fc.oneof(fc.nat(6), fc.constantFrom(...'abcdef'));
  const fields = { [idField]: id, rank: fc.nat(2), title: fc.nat(2) };
  const entity = fc.record(fields, { requiredKeys: [idField, 'rank'], noNullPrototype: true });
  const list = fc.array(entity, { maxLength: 8 });
  const entities = fc.oneof(
    list,
    list,
    list.map((items) => Object.fromEntries(items.map((item) => [item[idField], item]))),
  );
  const changes = fc.record(fields, { requiredKeys: [] });
  const update = fc.record({ id, changes });
  // Renaming onto an id that the same action updates is a documented difference.
  const updates = fc
    .array(update, { maxLength: 6 })
    .filter((all) => all.every((a) => all.every((b) => a.id === b.id || a.changes[idField] !== b.id)));
  const payloads = {
    addOne: entity,
    addMany: entities,
    setOne: entity,
    setMany: entities,
    setAll: entities,
    updateOne: update,
    updateMany: updates,
    upsertOne: entity,
    upsertMany: entities,
    removeOne: id,
    removeMany: fc.oneof(fc.array(id, { maxLength: 3 }), fc.record({ where: changes })),
    removeAll: fc.constant(undefined),
  };
  const step = fc.oneof(
    ...Object.entries(payloads).map(([name, payload]) => ({
      weight: /All/.test(name) ? 1 : 6,
      arbitrary: fc.tuple(fc.constant(name), payload, fc.nat(3), id, fc.nat(8)),
    })),
  );

  test('gives what Redux Toolkit’s adapter gives, however it is called', () => {
    const [ours, theirs] = [createTreapAdapter(options), createEntityAdapter(options)];
    const select = ours.getSelectors((root) => root.books);
    const expected = theirs.getSelectors();
    const slice = createSlice({
      name: 'books',
      initialState: ours.getInitialState(),
      reducers: Object.fromEntries(Object.keys(payloads).map((name) => [name, ours[name]])),
    });
    const ways = [
      (state, name, payload) => slice.reducer(state, slice.actions[name](payload)),
      (state, name, payload) => createNextState(state, (draft) => void ours[name](draft, payload)),
      (state, name, payload) => ours[name](state, payload),
      (state, name, payload) => ours[name](throughJson(state), { type: 'any', payload }),
    ];
    fc.assert(
      fc.property(list, fc.array(step, { maxLength: 30, size: 'max' }), (initial, steps) => {
        let books = ours.getInitialState({ page: 1 }, initial);
        let model = theirs.getInitialState({ page: 1 }, initial);
        const versions = [];
        for (const [name, payload, way, key, offset] of steps) {
          books = ways[way](books, name, payload);
          model = theirs[name](model, structuredClone(payload));
          versions.push([{ books }, model, key, offset]);
        }
        for (const [root, state, key, offset] of versions) {
          const all = expected.selectAll(state);
          for (const name of ['selectIds', 'selectAll', 'selectEntities', 'selectTotal']) {
            same(select[name](root), expected[name](state));
          }
          same([select.selectById(root, key), root.books.page], [expected.selectById(state, key), 1]);
          same(select.selectByIds(root, [key, offset]), expected.selectByIds(state, [key, offset]));
          same([select.selectFirst(root), select.selectIndex(root, key)], [all[0], state.ids.indexOf(key)]);
          same(select.selectPage(root, offset, 3), all.slice(offset, offset + 3));
        }
      }),
      { numRuns: fc.readConfigureGlobal().numRuns / 2 },
    );
  });
});

const adapter = createTreapAdapter({ sortComparer: byRank });
const select = adapter.getSelectors();
const abc = adapter.getInitialState(
  {},
  [...'abc'].map((id) => ({ id, rank: 0, title: id })),
);
const retitle = (state, id, title = 'new') => adapter.updateOne(state, { id, changes: { title } });

test('large payloads give what Redux Toolkit’s adapter gives', () => {
  const theirs = createEntityAdapter({ sortComparer: byRank });
  const batch = (stride) => range(300, (i) => ({ id: `id ${(i * stride) % 500}`, rank: (i * stride) % 7 }));
  let [state, model] = [adapter.getInitialState(), theirs.getInitialState()];
  for (const [name, stride] of Object.entries({ addMany: 1, upsertMany: 3, setMany: 11 })) {
    [state, model] = [adapter[name](state, batch(stride)), theirs[name](model, batch(stride))];
    same(select.selectAll(state), theirs.getSelectors().selectAll(model));
    same(select.selectByIds(state, model.ids), select.selectAll(state));
  }
});

test.each([(a, b) => (a.rank < b.rank ? -1 : 1), (a, b) => (a.rank > b.rank ? 1 : -1)])(
  'a comparer that never says 0 still has ties: %s',
  (sortComparer) => {
    const loose = createTreapAdapter({ sortComparer });
    const full = loose.getInitialState(
      {},
      range(5, (id) => ({ id, rank: 1 })),
    );
    const state = loose.updateOne(loose.removeOne(full, 2), { id: 4, changes: { rank: 0 } });
    expect(loose.getSelectors().selectIds(state)).toEqual([4, 0, 1, 3]);
  },
);

test('editing one of equals leaves their order', () => {
  expect(select.selectIds(retitle(abc, 'a'))).toEqual(['a', 'b', 'c']);
});

test('setMany with one id twice keeps the later', () => {
  const [earlier, later] = [1, 2].map((rank) => ({ id: 'x', rank }));
  expect(select.selectAll(adapter.setMany(adapter.getInitialState(), [earlier, later]))).toEqual([later]);
});

test('two entities can swap ids, and neither is lost', () => {
  const swapped = adapter.updateMany(abc, [
    { id: 'a', changes: { id: 'b' } },
    { id: 'b', changes: { id: 'a' } },
  ]);
  expect(select.selectAll(swapped).map(({ id, title }) => id + title)).toEqual(['ba', 'ab', 'cc']);
});

test('7 and "7" are one id, and the names of an object’s methods are ids like others', () => {
  const state = adapter.setAll(
    abc,
    [7, '07', '__proto__', 'constructor'].map((id) => ({ id, rank: 0 })),
  );
  expect(['7', '07', '__proto__', 'toString', undefined].map((id) => select.selectIndex(state, id))).toEqual([
    0, 1, 2, -1, -1,
  ]);
  expect(Object.keys(select.selectEntities(retitle(state, '__proto__')))).toEqual([
    '7',
    '07',
    '__proto__',
    'constructor',
  ]);
});

test('an edit that changes nothing gives the same state', () => {
  const empty = adapter.getInitialState();
  expect(retitle(abc, 'a', 'a')).toBe(abc);
  expect(retitle(abc, 'absent')).toBe(abc);
  expect(adapter.addOne(abc, { id: 'a', rank: 9 })).toBe(abc);
  expect(adapter.removeOne(abc, 'absent')).toBe(abc);
  expect(adapter.removeAll(empty)).toBe(empty);
});

test('selectors keep the identity of what did not change', () => {
  const read = (state) => [
    select.selectIds(state),
    select.selectPage(state, 0, 2),
    select.selectByIds(state, ['a', 'b']),
  ];
  const before = read(abc);
  select.selectPage(abc, 1, 2);
  for (const [index, result] of read(retitle(abc, 'c')).entries()) expect(result).toBe(before[index]);
});

test('selectChanges gives what came, went and changed', () => {
  const [a, b] = select.selectAll(abc);
  const after = adapter.addOne(adapter.removeOne(retitle(abc, 'a'), 'b'), { id: 'd', rank: 1 });
  expect(select.selectChanges(abc, after)).toEqual([
    { id: 'a', before: a, after: { ...a, title: 'new' } },
    { id: 'b', before: b, after: undefined },
    { id: 'd', before: undefined, after: { id: 'd', rank: 1 } },
  ]);
});

test('a reducer may select from its draft, and store parts of it', () => {
  const start = { ...abc, pending: { id: 'p', rank: 1, tags: ['x'] } };
  const state = createNextState(start, (draft) => {
    adapter.addOne(draft, draft.pending);
    draft.pending.rank = -1;
    adapter.updateOne(draft, { id: select.selectFirst(draft).id, changes: { tags: draft.pending.tags } });
  });
  expect(structuredClone(select.selectAll(state)).map(({ id, tags }) => [id, tags])).toEqual([
    ['a', ['x']],
    ['b', undefined],
    ['c', undefined],
    ['p', ['x']],
  ]);
});

test('one edit among 100,000 calls the comparer O(log n) times, and makes few objects', () => {
  const sortComparer = counting(byRank);
  const big = createTreapAdapter({ sortComparer });
  const { selectPage, selectIndex } = big.getSelectors();
  const before = big.getInitialState(
    {},
    range(100_000, (id) => ({ id, rank: id % 100, title: '' })),
  );
  sortComparer.calls = 0;
  const after = big.updateOne(before, { id: 50_000, changes: { title: 'new' } });
  expect(selectPage(after, selectIndex(after, 50_000), 1)[0].title).toBe('new');
  expect(sortComparer.calls).toBeLessThan(200);
  expect(newObjects(before, after)).toBeLessThan(100);
});

test('with the documented setting, the development checks do not walk 50,000 entities', () => {
  const complaints = [vi.spyOn(console, 'warn'), vi.spyOn(console, 'error')];
  onTestFinished(() => vi.restoreAllMocks());
  const initialState = adapter.getInitialState(
    {},
    range(50_000, (id) => ({ id, rank: id })),
  );
  const slice = createSlice({ name: 'books', initialState, reducers: { edited: adapter.updateOne } });
  const store = configureStore({
    reducer: { books: slice.reducer },
    middleware: (defaults) => defaults({ serializableCheck: { ignoredPaths: [/(^|\.)treap$/], disableCache: true } }),
  });
  // Both checks list the fields of each object they visit, so the count stands in for their time.
  const walks = [vi.spyOn(Object, 'entries'), vi.spyOn(Object, 'values'), vi.spyOn(Object, 'isFrozen')];
  store.dispatch(slice.actions.edited({ id: 5, changes: { rank: -1 } }));
  expect(walks.flatMap((spy) => spy.mock.calls).length).toBeLessThan(2000);
  expect(complaints.flatMap((spy) => spy.mock.calls)).toEqual([]);
  expect(select.selectFirst(store.getState().books).id).toBe(5);
});

test.each([
  ['INVALID_ARGUMENT', /selectId/, () => adapter.addOne(abc, { rank: 1 })],
  ['INVALID_ARGUMENT', /changes/, () => adapter.updateOne(abc, { id: 'a', title: 'x' })],
  ['INVALID_ARGUMENT', /entities/, () => adapter.addMany(abc, undefined)],
  ['INVALID_ARGUMENT', /offset/, () => select.selectPage(abc, -1, 5)],
  [
    'INVALID_COMPARATOR',
    /false/,
    () => createTreapAdapter({ sortComparer: (a, b) => a.id > b.id }).removeOne(abc, 'a'),
  ],
  ['INVALID_ARGUMENT', /Convert/, () => adapter.getInitialState({ ids: [], entities: {} })],
  ['INVALID_ROOT', /under `present`/, () => select.selectAll({ present: abc })],
  ['INVALID_ARGUMENT', /selectChanges/, () => adapter.revert(abc, [{ id: 'a' }])],
  ['INVALID_ARGUMENT', /resolve/, () => adapter.reconcile(abc, abc, abc, 'mine')],
  ['UNSUPPORTED_FORMAT', /format 3/, () => select.selectAll({ treap: { collection: 3 } })],
])('refuses bad input with %s %s', (code, message, action) => {
  expect(failure(action)).toMatchObject({ code, message: expect.stringMatching(message) });
});
