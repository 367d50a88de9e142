import { deepStrictEqual as same } from 'node:assert';
import { setImmediate } from 'node:timers/promises';
import { configureStore, createNextState } from '@reduxjs/toolkit';
import { createApi, fakeBaseQuery } from '@reduxjs/toolkit/query';
import { createOptimistic, createTreapAdapter } from 'evertreap/redux';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { range } from '../../support/helpers.js';

const adapter = createTreapAdapter({ sortComparer: (a, b) => a.id - b.id });
const { selectAll, selectById } = adapter.getSelectors();
const start = adapter.getInitialState(
  {},
  range(3, (id) => ({ id, title: 0, votes: 0 })),
);

const edits = [
  (id, title) => (state) => adapter.updateOne(state, { id, changes: { title } }),
  (id) => (state) => adapter.updateOne(state, { id, changes: { votes: selectById(state, id)?.votes + 1 } }),
  (id) => (state) => adapter.removeOne(state, id),
  (id, title) => (state) => adapter.addOne(state, { id, title, votes: 0 }),
];

test('however updates overlap and fail, two caches each show exactly those that were not refused', async () => {
  const update = fc.record({
    cache: fc.nat(1),
    edit: fc.nat(3),
    id: fc.nat(3),
    title: fc.nat(1),
    fails: fc.boolean(),
    turn: fc.nat(9),
  });
  await fc.assert(
    fc.asyncProperty(fc.array(update, { maxLength: 12, size: 'max' }), async (plan) => {
      const optimistically = createOptimistic(adapter);
      const caches = [start, start];
      const sent = plan.map((step) => {
        const change = edits[step.edit](step.id, step.title);
        const edit = (next) => caches.splice(step.cache, 1, next(caches[step.cache]));
        let answer;
        const outcome = new Promise((resolve, reject) => {
          answer = step.fails ? reject : resolve;
        });
        return { ...step, change, answer, stands: optimistically(edit, change, outcome) };
      });
      const refused = new Set();
      for (const each of sent.toSorted((a, b) => a.turn - b.turn)) {
        each.answer();
        same(await each.stands, !each.fails);
        if (each.fails) refused.add(each);
        const standing = sent.filter((other) => other.cache === each.cache && !refused.has(other));
        same(selectAll(caches[each.cache]), selectAll(standing.reduce((state, { change }) => change(state), start)));
      }
    }),
    { numRuns: 3 * fc.readConfigureGlobal().numRuns },
  );
});

test('refuses an outcome that is no promise, before it changes anything', async () => {
  const attempt = createOptimistic(adapter)(() => expect.unreachable(), edits[2](0), undefined);
  await expect(attempt).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' });
});

/** One cache, whose `send` gives a request that the test ends with `confirm` or `refuse`. */
function createCache() {
  const optimistically = createOptimistic(adapter);
  const cache = { state: start, edits: 0, runs: 0, row: (id = 0) => selectById(cache.state, id) };
  const edit = (next) => {
    cache.edits++;
    cache.state = next(cache.state);
  };
  cache.fetch = (fields, how = 'syncAll') => {
    cache.state = adapter[how](cache.state, [{ id: 0, title: 0, votes: 0, ...fields }]);
  };
  cache.send = (change) => {
    const { promise, resolve, reject } = withResolvers();
    const stands = optimistically(edit, (state) => ++cache.runs && change(state), promise);
    return { confirm: () => resolve() ?? stands, refuse: () => reject() ?? stands };
  };
  return cache;
}

function withResolvers() {
  const ends = {};
  return { promise: new Promise((resolve, reject) => Object.assign(ends, { resolve, reject })), ...ends };
}

const [retitle, vote, remove] = edits;

test.each(['syncAll', 'setAll', 'upsertMany'])(
  'a rollback keeps what %s fetched, and runs no confirmed update',
  async (how) => {
    const cache = createCache();
    const [first, second] = [cache.send(vote(0)), cache.send(vote(0))];
    await second.confirm();
    cache.fetch({ votes: 9 }, how);
    const { runs } = cache;
    await first.refuse();
    expect([cache.row().votes, cache.runs]).toEqual([9, runs]);
  },
);

test.each(['syncAll', 'setAll'])('a pending update outlasts %s until it is refused', async (how) => {
  for (const [end, title] of [
    ['confirm', 1],
    ['refuse', 0],
  ]) {
    const cache = createCache();
    const request = cache.send(retitle(0, 1));
    cache.fetch({ votes: 5 }, how);
    expect(cache.row()).toEqual({ id: 0, title: 1, votes: 5 });
    await request[end]();
    expect([cache.row(), Object.keys(cache.state)]).toEqual([{ id: 0, title, votes: 5 }, ['treap']]);
  }
});

test('an update that was overwritten by stale rows in another way is back once it is confirmed', async () => {
  const cache = createCache();
  const request = cache.send(retitle(0, 1));
  cache.fetch({}, 'upsertMany');
  await request.confirm();
  expect(cache.row().title).toBe(1);
});

test('a fetch that already holds the pending updates does not count them twice', async () => {
  const cache = createCache();
  const requests = [cache.send(vote(0)), cache.send(vote(0))];
  cache.fetch({ votes: 2 });
  expect(cache.row().votes).toBe(2);
  for (const request of requests) await request.confirm();
  expect([cache.row().votes, Object.keys(cache.state)]).toEqual([2, ['treap']]);
});

test('a pending update whose row the server removed changes nothing, and its row keeps its identity otherwise', async () => {
  const cache = createCache();
  cache.send(retitle(0, 1));
  cache.send((state) => adapter.updateOne(state, { id: 1, changes: { votes: selectById(state, 1).votes + 1 } }));
  const row = cache.row();
  cache.fetch({});
  expect(selectAll(cache.state)).toHaveLength(1);
  expect(cache.row()).toBe(row);
});

test.each([
  ['titles, one by one', (n) => retitle(0, n + 1), false],
  ['votes, together', () => vote(0), true],
  ['a new row each', (n) => (state) => adapter.addOne(state, { id: n + 3 }), false],
])('500 updates fail in linear work: %s', async (_, changeOf, together) => {
  const cache = createCache();
  const requests = range(500, (n) => cache.send(changeOf(n)));
  if (together) await Promise.all(requests.map(({ refuse }) => refuse()));
  else for (const { refuse } of requests) await refuse();
  expect([selectAll(cache.state), Object.keys(cache.state)]).toEqual([selectAll(start), ['treap']]);
  expect(Math.max(cache.edits, cache.runs)).toBeLessThanOrEqual(1000);
});

test.each([0, 1])('a request that never ends keeps no later update of row %i alive', async (id) => {
  const cache = createCache();
  const stuck = cache.send(vote(0));
  const watched = [];
  async function sendOne() {
    const change = vote(id);
    watched.push(new WeakRef(change));
    await cache.send(change).confirm();
  }
  for (let n = 0; n < 50; n++) await sendOne();
  await setImmediate();
  globalThis.gc();
  expect(watched.filter((change) => change.deref())).toEqual([]);
  const { runs } = cache;
  await stuck.refuse();
  expect([cache.row(id).votes, cache.runs]).toEqual([50, runs]);
});

test('an edit that runs late and twice, as React’s does, applies the update once', async () => {
  const queued = [];
  const { promise, reject } = withResolvers();
  const stands = createOptimistic(adapter)((next) => queued.push(next), vote(0), promise);
  const render = (state) => queued.splice(0).reduce((before, next) => next(before) && next(before), state);
  const shown = render(start);
  reject();
  await stands;
  expect([selectById(shown, 0).votes, render(shown)]).toEqual([1, start]);
});

const orders = (items) =>
  items.length < 2
    ? [items]
    : items.flatMap((item) => orders(items.filter((other) => other !== item)).map((rest) => [item, ...rest]));

test('with RTK Query, in every order of three mutations and a refetch, the cache is the server plus what is pending', async () => {
  const mutations = [vote(0), (state) => vote(0)(retitle(0, 1)(state)), remove(1)];
  const optimistically = createOptimistic(adapter);
  let server;
  let requests;
  const api = createApi({
    baseQuery: fakeBaseQuery(),
    endpoints: (build) => ({
      rows: build.query({
        queryFn: () => ({ data: adapter.getInitialState({}, structuredClone(selectAll(server))) }),
        merge: (cached, fresh) => adapter.syncAll(cached, selectAll(fresh)),
      }),
      mutate: build.mutation({
        queryFn: (index) => requests[index].promise,
        onQueryStarted: (index, { dispatch, queryFulfilled }) =>
          optimistically(
            (next) => dispatch(api.util.updateQueryData('rows', undefined, next)),
            mutations[index],
            queryFulfilled,
          ),
      }),
    }),
  });
  const middleware = (defaults) => defaults({ serializableCheck: false, immutableCheck: false }).concat(api.middleware);
  const store = configureStore({ reducer: { api: api.reducer }, middleware });
  const refetch = () => store.dispatch(api.endpoints.rows.initiate(undefined, { forceRefetch: true }));

  for (const order of orders([0, 1, 2, 'refetch'])) {
    for (const failures of range(8)) {
      [server, requests] = [start, range(3, withResolvers)];
      await refetch();
      const pending = new Set(range(3));
      for (const index of pending) store.dispatch(api.endpoints.mutate.initiate(index, { track: false }));
      await setImmediate();
      for (const event of order) {
        if (event === 'refetch') {
          server = adapter.updateOne(server, { id: 0, changes: { votes: selectById(server, 0).votes + 10 } });
          await refetch();
        } else {
          const fails = failures & (1 << event);
          if (!fails) server = mutations[event](server);
          pending.delete(event);
          requests[event].resolve(fails ? { error: 'Refused' } : { data: null });
        }
        await setImmediate();
        const expected = [...pending].reduce((state, index) => mutations[index](state), server);
        same(selectAll(api.endpoints.rows.select()(store.getState()).data), selectAll(expected));
      }
    }
  }
  store.dispatch(api.util.resetApiState());
});

test.each(['syncAll', 'setAll'])('%s removes the id of a log that was saved in an earlier run', (how) => {
  const restored = { ...start, evertreapPending: 'gone' };
  const rows = selectAll(start);
  expect(Object.keys(adapter[how](restored, rows))).toEqual(['treap']);
  expect(Object.keys(createNextState(restored, (draft) => void adapter[how](draft, rows)))).toEqual(['treap']);
});

test('two updates of one field are both taken back in a store that keeps its state as JSON', async () => {
  let json = JSON.stringify(start);
  const edit = (next) => (json = JSON.stringify(next(JSON.parse(json))));
  const optimistically = createOptimistic(adapter);
  const requests = ['first', 'second'].map((title) => {
    let refuse;
    const stands = optimistically(edit, edits[0](1, title), new Promise((_, reject) => (refuse = reject)));
    return { refuse, stands };
  });
  for (const { refuse, stands } of requests) {
    refuse();
    await stands;
  }
  expect(selectById(JSON.parse(json), 1).title).toBe(0);
});
