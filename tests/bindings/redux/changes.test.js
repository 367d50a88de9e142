import { deepStrictEqual as same } from 'node:assert';
import { configureStore, createSlice } from '@reduxjs/toolkit';
import { createApi } from '@reduxjs/toolkit/query';
import * as list from 'evertreap/list';
import { createOptimistic, createTreapAdapter } from 'evertreap/redux';
import * as text from 'evertreap/text';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { counting, failure, newObjects, range, throughJson } from '../../support/helpers.js';

const byRank = (a, b) => (a.rank ?? 0) - (b.rank ?? 0);
const FIELDS = ['id', 'rank', 'tags'];
const equal = (a, b) => JSON.stringify(a) === JSON.stringify(b);
const equalEntities = (a, b) => (a && b ? FIELDS.every((name) => equal(a[name], b[name])) : a === b);

/** The naive model: merges every entity of three objects by id. */
function merged(base, mine, theirs) {
  const [entities, conflicts] = [{}, []];
  for (const id of Object.keys({ ...base, ...mine, ...theirs })) {
    const [b, m, t] = [base[id], mine[id], theirs[id]];
    let entity = equalEntities(b, m) ? t : m;
    let clash = !equalEntities(b, m) && !equalEntities(b, t) && !equalEntities(m, t);
    if (b && m && t) {
      entity = throughJson(Object.fromEntries(FIELDS.map((name) => [name, (equal(b[name], m[name]) ? t : m)[name]])));
      clash = FIELDS.some((name) => new Set([b, m, t].map((side) => JSON.stringify(side[name]))).size === 3);
    }
    if (entity) entities[id] = entity;
    if (clash) conflicts.push({ id: Number(id), base: b, mine: m, theirs: t });
  }
  return { entities, conflicts };
}

describe.each([byRank, false])('with the comparer %s', (sortComparer) => {
  const adapter = createTreapAdapter({ sortComparer });
  const { selectEntities, selectAll, selectIds, selectChanges } = adapter.getSelectors();
  const id = fc.nat(7);
  const entity = fc.record(
    { id, rank: fc.nat(2), tags: fc.array(fc.nat(1), { maxLength: 1 }) },
    { requiredKeys: ['id'], noNullPrototype: true },
  );
  const edits = fc.array(
    fc.oneof(fc.tuple(fc.constantFrom('upsertOne', 'setOne'), entity), fc.tuple(fc.constant('removeOne'), id)),
  );
  const edited = (start, list) => list.reduce((state, [name, payload]) => adapter[name](state, payload), start);
  const restore = fc.constantFrom((value) => value, throughJson);
  const start = fc.array(entity).map((entities) => adapter.getInitialState({}, entities));
  function check(state, { entities }) {
    adapter.verify(state);
    same(selectEntities(state), entities);
    if (sortComparer) same(selectAll(state), [...selectAll(state)].sort(sortComparer));
  }

  test('reconcile agrees with the model', () => {
    fc.assert(
      fc.property(start, edits, edits, restore, (base, here, there, copy) => {
        const sides = [base, edited(base, here), copy(edited(base, there))];
        const model = merged(...sides.map(selectEntities));
        const { state, conflicts } = adapter.reconcile(...sides);
        check(state, model);
        same(conflicts, model.conflicts);
        for (const conflict of conflicts) model.entities[conflict.id] = conflict.theirs;
        check(adapter.reconcile(...sides, ({ theirs }) => theirs).state, throughJson(model));
      }),
    );
  });

  test('revert agrees with the model, and at once restores the order too', () => {
    fc.assert(
      fc.property(start, edits, edits, restore, (before, mine, later, copy) => {
        const after = edited(before, mine);
        const now = edited(after, later);
        const changes = selectChanges(before, after);
        check(adapter.revert(now, copy(changes)), merged(...[after, now, before].map(selectEntities)));
        const removed = adapter.removeMany(
          before,
          mine.map(([, payload]) => payload.id ?? payload),
        );
        same(selectIds(adapter.revert(removed, selectChanges(before, removed))), selectIds(before));
      }),
    );
  });
});

const adapter = createTreapAdapter();
const select = adapter.getSelectors();
const rows = (count) => range(count, (id) => ({ id, done: false, tags: ['a'] }));

test('a copy is no change', () => {
  const base = adapter.getInitialState({ filter: { open: true } }, [...rows(3), { id: 9, note: undefined }]);
  const mine = adapter.removeOne(base, 9);
  const { state, conflicts, extraConflicts } = adapter.reconcile(base, mine, throughJson(base));
  expect([state === mine, conflicts, extraConflicts]).toEqual([true, [], []]);
});

test('their additions follow mine in their own order, and extra fields merge one by one', () => {
  const base = adapter.getInitialState({ page: 1, query: '', next: 1, old: true });
  const mine = { ...adapter.addOne(base, { id: 'm' }), page: 2, next: 2 };
  const { old, ...theirs } = { ...adapter.addMany(base, [{ id: 'z' }, { id: 'a' }]), query: 'x', next: 3 };
  const { state, extraConflicts } = adapter.reconcile(base, mine, theirs);
  expect(select.selectIds(state)).toEqual(['m', 'z', 'a']);
  expect(state).toStrictEqual({ treap: state.treap, page: 2, query: 'x', next: 2 });
  expect(extraConflicts).toEqual([{ field: 'next', base: 1, mine: 2, theirs: 3 }]);
});

test('resolve cannot change an id', () => {
  const base = adapter.getInitialState();
  const sides = [1, 2].map((n) => adapter.addOne(base, { id: 'a', n }));
  expect(failure(() => adapter.reconcile(base, ...sides, () => ({ id: 'b' }))).message).toMatch(/with the id a/);
});

test('revert is a case reducer, and both cost what changed', () => {
  const selectId = counting(({ id }) => id);
  const big = createTreapAdapter({ selectId });
  const base = big.getInitialState({}, rows(10_000));
  const [mine, theirs] = [5, 9000].map((id) => big.updateOne(base, { id, changes: { done: true } }));
  const { reducer, actions } = createSlice({ name: 'rows', initialState: base, reducers: { reverted: big.revert } });
  selectId.calls = 0;
  const { state } = big.reconcile(base, mine, theirs);
  const reverted = reducer(state, actions.reverted(big.getSelectors().selectChanges(base, mine)));
  expect([selectId.calls < 20, newObjects(base, reverted) < 100]).toEqual([true, true]);
  expect(select.selectAll(reverted).filter(({ done }) => done)).toMatchObject([{ id: 9000 }]);
});

test('in RTK Query, overlapping updates roll back alone, and unchanged rows keep their identity', async () => {
  let onServer = rows(1000);
  const replies = new Map();
  const optimistically = createOptimistic(adapter);
  const api = createApi({
    baseQuery: (id) =>
      id === 'all' ? { data: throughJson(onServer) } : new Promise((reply) => replies.set(id, reply)),
    endpoints: (build) => ({
      rows: build.query({
        query: () => 'all',
        transformResponse: (list) => adapter.getInitialState({}, list),
        merge: (cached, fresh) => adapter.syncAll(cached, select.selectAll(fresh)),
      }),
      tick: build.mutation({
        query: (id) => id,
        async onQueryStarted(id, { dispatch, queryFulfilled }) {
          const edit = (next) => dispatch(api.util.updateQueryData('rows', undefined, next));
          await optimistically(
            edit,
            (state) => adapter.updateOne(state, { id, changes: { done: true } }),
            queryFulfilled,
          );
        },
      }),
    }),
  });
  const { dispatch, getState } = configureStore({
    reducer: { api: api.reducer },
    middleware: (defaults) => defaults({ serializableCheck: false, immutableCheck: false }).concat(api.middleware),
  });
  const cached = () => api.endpoints.rows.select()(getState()).data;
  const ticked = () => select.selectAll(cached()).flatMap(({ id, done }) => (done ? [id] : []));
  const query = dispatch(api.endpoints.rows.initiate());
  await query;
  const loaded = cached();
  const known = new Set(select.selectAll(loaded));
  const strangers = () => select.selectAll(cached()).flatMap((row) => (known.has(row) ? [] : [row.id]));

  const mutations = [1, 2].map((id) => dispatch(api.endpoints.tick.initiate(id)));
  await expect.poll(() => replies.size).toBe(2);
  expect([ticked(), strangers(), newObjects(loaded, cached()) < 60]).toEqual([[1, 2], [1, 2], true]);
  replies.get(1)({ error: 'refused' });
  replies.get(2)({ data: null });
  await Promise.all(mutations);
  await expect.poll(ticked).toEqual([2]);
  expect([strangers(), newObjects(loaded, cached()) < 60]).toEqual([[2], true]);

  onServer = [{ id: 'new' }, ...onServer];
  await query.refetch();
  expect([select.selectFirst(cached()).id, strangers()]).toEqual(['new', ['new', 2]]);
  const refetched = cached();
  await query.refetch();
  expect(cached()).toBe(refetched);
});

describe.each([
  ['in insertion order', false],
  ['among equals', (a, b) => (a.id === 'z') - (b.id === 'z')],
])('%s, removed rows return before those that came later', (_, sortComparer) => {
  const ordered = createTreapAdapter({ sortComparer });
  const named = (ids) => [...ids].map((id) => ({ id }));
  const end = sortComparer ? 'z' : '';
  const show = (state) => select.selectIds(state).join('');

  test.each([
    ['ab', 'b', 'c'],
    ['a', 'a', 'c'],
    ['abc', 'bc', 'def'],
    ['abc', 'abc', 'de'],
    ['abcd', 'bd', 'ef'],
  ])('%s without %s, and then with %s', (ids, removed, added) => {
    const before = ordered.getInitialState({}, named(ids + end));
    const after = ordered.removeMany(before, [...removed]);
    const now = named(added).reduce((state, row) => ordered.addOne(state, row), after);
    expect(show(ordered.revert(now, select.selectChanges(before, after)))).toBe(ids + added + end);
  });

  test('and after a refetch that has moved every row', () => {
    const before = ordered.getInitialState({}, named(`abcde${end}`));
    const after = ordered.removeMany(before, [...'cd']);
    const now = ordered.syncAll(after, named(`xyabef${end}`));
    expect(show(ordered.revert(now, select.selectChanges(before, after)))).toBe(`xyabcdef${end}`);
  });

  test.each([[[0, 1, 2]], [[2, 1, 0]], [[1, 0, 2]]])('separate removals, taken back in the order %j', (order) => {
    const states = [ordered.getInitialState({}, named(`abcde${end}`))];
    for (const ids of ['c', 'bd', 'e']) states.push(ordered.removeMany(states.at(-1), [...ids]));
    const reverted = order.reduce(
      (state, i) => ordered.revert(state, select.selectChanges(states[i], states[i + 1])),
      states[3],
    );
    expect(show(reverted)).toBe(`abcde${end}`);
  });
});

test('a text or a list that was edited and put back is no change', () => {
  const items = list.from(range(33));
  const base = adapter.getInitialState({}, [{ id: 1, word: text.from('cat'), items }]);
  const edit = (changes) => adapter.updateOne(base, { id: 1, changes });
  const mine = edit({
    word: text.splice(text.splice(select.selectFirst(base).word, 1, 1, 'u'), 1, 1, 'a'),
    items: list.move(list.move(items, 15, 0), 0, 15),
  });
  const { state, conflicts } = adapter.reconcile(base, mine, edit({ word: text.from('cats'), items: null }));
  expect([text.read(select.selectFirst(state).word), select.selectFirst(state).items, conflicts]).toEqual([
    'cats',
    null,
    [],
  ]);
});

test.each([
  ['-b -c +d ^c', 'acd'],
  ['-c -b +d ^c', 'acd'],
  ['-b -c +d ^b ^c', 'abcd'],
  ['-b -c +d ^c ^b', 'abcd'],
  ['-c -b +d ^c ^b', 'abcd'],
  ['-a -c ^a -b ^c', 'ac'],
])('a, b and c after %s, where ^ reverts a removal, are %s', (script, expected) => {
  const plain = createTreapAdapter();
  const removals = {};
  let state = plain.getInitialState({}, [{ id: 'a' }, { id: 'b' }, { id: 'c' }]);
  for (const [op, id] of script.split(' ')) {
    const before = state;
    if (op === '^') state = plain.revert(state, removals[id]);
    else state = op === '+' ? plain.addOne(state, { id }) : plain.removeOne(state, id);
    removals[id] = select.selectChanges(before, state);
  }
  plain.verify(state);
  expect(select.selectIds(state).join('')).toBe(expected);
});
