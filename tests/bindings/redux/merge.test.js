import { deepStrictEqual as same } from 'node:assert';
import { createEntityAdapter } from '@reduxjs/toolkit';
import { createMerge } from 'evertreap/merge';
import { createTreapAdapter } from 'evertreap/redux';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { counting, deepFreeze, newObjects, range, throughJson } from '../../support/helpers.js';

const byRank = (a, b) => (a.rank ?? 0) - (b.rank ?? 0);

describe.each([byRank, false])('with the comparer %s', (sortComparer) => {
  const adapter = createTreapAdapter({ sortComparer });
  const merge = createMerge(adapter);
  const { selectAll, selectIds, selectEntities } = adapter.getSelectors();
  const entityIn = (id) =>
    fc.record({ id, rank: fc.nat(1), n: fc.nat(2) }, { requiredKeys: ['id'], noNullPrototype: true });
  const editsIn = (id) =>
    fc.array(
      fc.oneof(
        fc.tuple(fc.constantFrom('upsertOne', 'setOne'), entityIn(id)),
        fc.tuple(fc.constant('removeOne'), id),
        fc.tuple(fc.constantFrom('setMany', 'syncAll'), fc.array(entityIn(id))),
      ),
    );
  const id = fc.nat(9);
  const edits = editsIn(id);
  const edited = (start, list) => list.reduce((state, [name, payload]) => adapter[name](state, payload), start);
  const restore = fc.constantFrom((value) => value, throughJson, deepFreeze);
  const start = fc.array(entityIn(id)).map((entities) => adapter.getInitialState({ page: 0 }, entities));

  test('a side that left the entities alone gets the other’s, in their order', () => {
    fc.assert(
      fc.property(start, edits, restore, (base, list, copy) => {
        const [idle, busy] = [copy({ ...base, page: 1 }), copy(edited(base, list))];
        for (const merged of [merge(base, idle, busy), merge(base, busy, idle)])
          same([selectAll(merged), merged.page], [selectAll(busy), 1]);
      }),
    );
  });

  test('entities merge as an object by id does, and the result is sound and sorted', () => {
    const mergeObjects = createMerge();
    fc.assert(
      fc.property(start, edits, edits, restore, fc.boolean(), (first, here, there, copy, hasBase) => {
        const sides = [hasBase ? first : undefined, edited(first, here), copy(edited(first, there))];
        const merged = merge(...sides);
        adapter.verify(merged);
        same(selectEntities(merged), mergeObjects(...sides.map((side) => side && selectEntities(side))));
        if (sortComparer) same(selectAll(merged), [...selectAll(merged)].sort(sortComparer));
        // The other tab takes the result, and a tab that merges copies of the same states gets it too.
        same(selectAll(merge(sides[2], sides[2], merged)), selectAll(merged));
        same(selectAll(merge(...sides.map((side) => side && throughJson(side)))), selectAll(merged));
      }),
    );
  });

  test('removals that are undone among other people’s additions leave the order as if they had never been', () => {
    const step = fc.tuple(fc.array(id), fc.array(fc.nat(1), { maxLength: 3 }));
    fc.assert(
      fc.property(start, fc.array(step), (first, steps) => {
        let [state, untouched] = [first, first];
        const undos = steps.map(([ids, ranks], i) => {
          const [before, after] = [state, adapter.removeMany(state, ids)];
          const added = ranks.map((rank, j) => ({ id: `${i} ${j}`, rank }));
          [state, untouched] = [adapter.addMany(after, added), adapter.addMany(untouched, added)];
          return (present) => merge(after, present, before);
        });
        same(selectIds(undos.reduceRight((present, undo) => undo(present), state)), selectIds(untouched));
      }),
    );
  });
});

const adapter = createTreapAdapter();
const { selectAll } = adapter.getSelectors();
const update = (state, changes, id = 'a') => adapter.updateOne(state, { id, changes });

test('entities and extra fields merge at any depth, and a conflict has its path', () => {
  const base = adapter.getInitialState({ view: { zoom: 1, page: 1 } }, [
    { id: 'a', n: 0, style: { color: 'red', size: 1 } },
  ]);
  const mine = { ...update(base, { n: 1, style: { color: 'blue', size: 1 } }), view: { zoom: 2, page: 1 } };
  const theirs = { ...update(base, { n: 2, style: { color: 'red', size: 2 } }), view: { zoom: 1, page: 2 } };
  const merge = createMerge({ shapes: adapter }, { resolve: ({ path }) => path.join('/') });
  const { shapes } = merge(...[base, mine, theirs].map((state) => ({ shapes: state })));
  expect(selectAll(shapes)).toEqual([{ id: 'a', n: 'shapes/a/n', style: { color: 'blue', size: 2 } }]);
  expect(shapes.view).toEqual({ zoom: 2, page: 2 });
});

test('instances merge field by field and keep their class, and a side may be Redux Toolkit’s', () => {
  class Row {
    id = 'a';
  }
  const base = adapter.getInitialState({}, [new Row()]);
  const theirs = createEntityAdapter().getInitialState({}, [{ id: 'a', y: 2 }]);
  const merged = createMerge(adapter)(base, update(base, { x: 1 }), theirs);
  expect([selectAll(merged), Object.keys(merged)]).toStrictEqual([
    [Object.assign(new Row(), { x: 1, y: 2 })],
    ['treap'],
  ]);
});

test('a merge costs what changed', () => {
  const selectId = counting(({ id }) => id);
  const big = createTreapAdapter({ selectId });
  const base = big.getInitialState(
    {},
    range(20_000, (id) => ({ id })),
  );
  const mine = big.removeOne(base, 5);
  const theirs = big.addOne(big.updateOne(base, { id: 9000, changes: { done: true } }), { id: 'new' });
  selectId.calls = 0;
  const merged = createMerge(big)(base, mine, theirs);
  expect([selectId.calls < 20, newObjects(mine, merged) < 150]).toEqual([true, true]);
});
