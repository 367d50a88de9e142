import { deepStrictEqual as same } from 'node:assert';
import { createOptimistic, createTreapAdapter } from 'evertreap/redux';
import fc from 'fast-check';
import { test } from 'vitest';
import { deepFreeze, range, throughJson } from '../support/helpers.js';

const adapter = createTreapAdapter({ sortComparer: (a, b) => a.id - b.id });
const { selectAll, selectById } = adapter.getSelectors();
const rowsOf = (votes) => range(2, (id) => ({ id, title: 0, votes }));
const vote = (state, id) => adapter.updateOne(state, { id, changes: { votes: selectById(state, id)?.votes + 1 } });
const edits = [
  (id, title) => (state) => adapter.updateOne(state, { id, changes: { title } }),
  (id) => (state) => vote(state, id),
  (id) => (state) => adapter.removeOne(state, id),
  (id, title) => (state) => adapter.addOne(state, { id, title, votes: 0 }),
];

test('as updates are sent and end in any order, the cache is the last fetch with those since that stand', async () => {
  const event = fc.record({
    kind: fc.constantFrom('send', 'send', 'send', 'send', 'confirm', 'confirm', 'refuse', 'refuseTwo', 'fetch'),
    edit: fc.nat(3),
    id: fc.nat(2),
    title: fc.nat(2),
    pick: fc.nat(9),
  });
  const script = fc.array(event, { maxLength: 30, size: 'max' });
  await fc.assert(
    fc.asyncProperty(script, fc.constantFrom(deepFreeze, throughJson), async (events, keep) => {
      const optimistically = createOptimistic(adapter);
      let fetched = adapter.getInitialState({}, rowsOf(0));
      let [cache, standing] = [fetched, []];
      const edit = (next) => {
        cache = keep(next(cache));
      };
      for (const [index, { kind, edit: which, id, title, pick }] of events.entries()) {
        const pending = standing.filter(({ isDone }) => !isDone);
        if (kind === 'send') {
          const update = { change: edits[which](id, title) };
          const outcome = new Promise((confirm, refuse) => Object.assign(update, { confirm, refuse }));
          update.stands = optimistically(edit, update.change, outcome);
          standing.push(update);
        } else if (kind === 'fetch') {
          // These rows show no pending update's result, so none can be taken for one that the server has applied.
          fetched = adapter.getInitialState(
            {},
            range(3, (row) => ({ id: row, title: -1 - index, votes: 100 * (index + 1) })),
          );
          edit((state) => adapter.syncAll(state, selectAll(fetched)));
          standing = pending;
        } else {
          const ended = pending.slice(pick % pending.length).slice(0, kind === 'refuseTwo' ? 2 : 1);
          for (const update of ended) Object.assign(update, { isDone: true })[kind === 'confirm' ? kind : 'refuse']();
          await Promise.all(ended.map(({ stands }) => stands));
          if (kind !== 'confirm') standing = standing.filter((update) => !ended.includes(update));
        }
        same(selectAll(cache), selectAll(standing.reduce((state, { change }) => change(state), fetched)));
      }
    }),
    { numRuns: 3000 },
  );
}, 180_000);
