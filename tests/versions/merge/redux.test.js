import { createEntityAdapter } from '@reduxjs/toolkit';
import { createHandle } from 'evertreap';
import { createMerge } from 'evertreap/merge';
import { createTreapAdapter } from 'evertreap/redux';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { throughJson } from '../../support/helpers.js';

const sum = (base = 0, mine, theirs) => mine + theirs - base;

describe("Redux Toolkit's own entity state", () => {
  const edits = fc.array(fc.tuple(fc.nat(4), fc.option(fc.nat(3), { freq: 2 })), { maxLength: 4 });

  test.each([false, (a, b) => a.rank - b.rank])('lists each entity once, with the comparer %s', (sortComparer) => {
    const toolkit = createEntityAdapter({ sortComparer });
    const merge = createMerge(sortComparer ? toolkit : undefined);
    const edit = (state, [id, rank]) =>
      rank === null ? toolkit.removeOne(state, id) : toolkit.setOne(state, { id, rank });
    fc.assert(
      fc.property(edits, edits, edits, (start, ours, others) => {
        const base = start.reduce(edit, toolkit.getInitialState());
        const sides = [base, ours.reduce(edit, base), throughJson(others.reduce(edit, base))];
        const { ids, entities } = merge(...sides);
        expect(entities).toEqual(createMerge()(...sides.map((side) => side.entities)));
        expect(ids.toSorted()).toEqual(Object.keys(entities).map(Number));
        if (sortComparer) expect(ids.map((id) => entities[id].rank)).toEqual(ids.map((id) => entities[id].rank).sort());
      }),
      { numRuns: 300 },
    );
  });

  test('ids that are only some of the entities stay so', () => {
    const state = (ids, more) => ({ ids, entities: { a: {}, b: {}, c: {}, ...more } });
    expect(createMerge()(state(['a']), state(['a', 'b']), state([], { d: {} }))).toEqual(state(['b'], { d: {} }));
  });
});

test.each([
  ['ours', createTreapAdapter()],
  ["Redux Toolkit's", createEntityAdapter()],
])("'*' beside an adapter of %s names the parts of its entities", (_, adapter) => {
  const state = (likes) => adapter.getInitialState({}, [{ id: 1, likes }]);
  const merged = createMerge({ ...adapter, '*': { likes: sum } })(state(3), state(4), state(4));
  expect(adapter.getSelectors().selectAll(merged)).toEqual([{ id: 1, likes: 5 }]);
});

test('a root inside a root is merged once it is named as the error says', () => {
  const handle = createHandle();
  const state = (...keys) => ({ users: handle.from([['ann', handle.from(keys.map((key) => [key, true]))]]) });
  const sides = [state(1), state(1, 2), state(1, 3)];
  expect(() => createMerge({ users: handle })(...sides)).toThrow("createMerge({ users: { ...outer, '*': handle } })");
  const { users } = createMerge({ users: { ...handle, '*': handle } })(...sides);
  expect([...handle.keys(handle.get(users, 'ann'))]).toEqual([1, 2, 3]);
});

describe("an adapter's state", () => {
  const adapter = createTreapAdapter();
  const { selectIds } = adapter.getSelectors();
  const rows = (...ids) =>
    adapter.getInitialState(
      {},
      ids.map((id) => ({ id })),
    );

  test('that one side set to null is a conflict', () => {
    const merge = createMerge({ data: adapter });
    const [base, edited] = [{ data: rows(1) }, { data: rows(1, 2) }];
    expect(merge(base, { data: null }, edited)).toEqual({ data: null });
    expect(merge(base, edited, { data: null })).toBe(edited);
  });

  test('merges in a history of which only the present was saved', () => {
    const sides = [rows(1), rows(1, 2), rows(1, 3)].map((present) => ({ present }));
    expect(selectIds(createMerge(adapter)(...sides).present).toSorted()).toEqual([1, 2, 3]);
  });
});
