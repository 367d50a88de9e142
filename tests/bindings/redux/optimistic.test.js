import { deepStrictEqual as same } from 'node:assert';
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
