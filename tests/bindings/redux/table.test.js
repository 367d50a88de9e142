/** Membership never depends on the comparer, or on where a state has been. */
import { deepStrictEqual as same } from 'node:assert';
import { readFileSync } from 'node:fs';
import { createEntityAdapter, createNextState, current } from '@reduxjs/toolkit';
import { createHandle } from 'evertreap';
import { revisions } from 'evertreap/history';
import { createTreapAdapter, undoable } from 'evertreap/redux';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { counting, deepFreeze, failure, randomInts, range, shuffled, throughJson } from '../../support/helpers.js';

const fixture = (name) => JSON.parse(readFileSync(new URL(`../../fixtures/${name}.json`, import.meta.url), 'utf8'));
const byDue = (a, b) => (a.due > b.due ? 1 : a.due < b.due ? -1 : 0);
const adapter = createTreapAdapter({ sortComparer: byDue });
const select = adapter.getSelectors();
const dated = (count) => range(count, (id) => ({ id, due: id }));

test('whatever the comparers do, and however it is restored, a state lists each entity once', () => {
  const id = fc.nat(60);
  const entity = fc.record({ id, due: fc.nat(5) }, { requiredKeys: ['id'], noNullPrototype: true });
  const edit = fc.oneof(
    fc.tuple(fc.constantFrom('addMany', 'setMany', 'upsertMany'), fc.array(entity, { maxLength: 50, size: 'max' })),
    fc.tuple(fc.constantFrom('addMany', 'setMany', 'upsertMany', 'setAll'), fc.array(entity, { maxLength: 2 })),
    fc.tuple(fc.constant('updateOne'), fc.record({ id, changes: entity })),
    fc.tuple(fc.constant('removeMany'), fc.array(id)),
  );
  const restores = [(state) => state, (state) => state, throughJson, structuredClone, deepFreeze];
  const steps = fc.array(fc.tuple(edit, fc.nat(4), fc.constantFrom(...restores)), { maxLength: 15, size: 'max' });
  fc.assert(
    fc.property(fc.nat(), steps, (seed, actions) => {
      const random = randomInts(seed);
      const comparers = [byDue, (a, b) => b.due - a.due, () => random(3) - 1, () => -1, false];
      const adapters = comparers.map((sortComparer) => createTreapAdapter({ sortComparer }));
      const naive = createEntityAdapter();
      let [state, model] = [adapter.getInitialState(), naive.getInitialState()];
      const versions = actions.map(([[name, payload], which, restore]) => {
        [state, model] = [adapters[which][name](restore(state), payload), naive[name](model, payload)];
        return [state, model.entities];
      });
      for (const [version, entities] of versions) {
        adapter.verify(version);
        const ids = select.selectIds(version);
        same(ids.map(String).sort(), Object.keys(entities).sort());
        same([select.selectEntities(version), select.selectTotal(version)], [entities, ids.length]);
        for (const [index, key] of ids.entries()) same(select.selectIndex(version, key), index);
      }
    }),
    { numRuns: fc.readConfigureGlobal().numRuns / 2 },
  );
});

test('undated rows among dated ones can be updated and removed', () => {
  const four = [3, undefined, 1, 2].reduce(
    (state, due, id) => adapter.addOne(state, { id, due }),
    adapter.getInitialState(),
  );
  expect(select.selectIds(adapter.removeOne(four, 0)).sort()).toEqual([1, 2, 3]);
  const rows = range(200, (id) => (id % 10 ? { id, due: (id * 37) % 50 } : { id }));
  const full = adapter.getInitialState({}, rows);
  const updated = rows.reduce((state, { id }) => adapter.updateOne(state, { id, changes: { done: true } }), full);
  expect(select.selectAll(updated).map(({ done }) => done)).toEqual(range(200, () => true));
  expect(select.selectIds(rows.reduce((state, { id }) => adapter.removeOne(state, id), updated))).toEqual([]);
});

test('a state saved under another comparer reads as saved, and is sorted by its first edit', () => {
  const descending = createTreapAdapter({ sortComparer: (a, b) => b.due - a.due });
  const { selectIds } = descending.getSelectors();
  const saved = adapter.getInitialState({}, dated(4).slice(1));
  for (const state of [saved, throughJson(saved)]) {
    expect(selectIds(state)).toEqual([1, 2, 3]);
    expect(descending.removeOne(state, 'absent')).toBe(state);
    expect(selectIds(descending.updateOne(descending.removeOne(state, 1), { id: 3, changes: { x: 1 } }))).toEqual([
      3, 2,
    ]);
  }
});

test('NaN is a tie', () => {
  const loose = createTreapAdapter({ sortComparer: (a, b) => (a.due ?? Infinity) - (b.due ?? Infinity) });
  const rows = [{ id: 'p' }, { id: 'q', due: 1 }, { id: 'r' }];
  const oneByOne = rows.reduce((state, row) => loose.addOne(state, row), loose.getInitialState());
  for (const state of [oneByOne, loose.getInitialState({}, rows)]) expect(select.selectIds(state)).toEqual([...'qpr']);
});

test('an update keeps an entity’s class', () => {
  class Task {
    id = 1;
    due = 1;
  }
  const state = adapter.updateOne(adapter.getInitialState({}, [new Task()]), { id: 1, changes: { due: 2 } });
  expect(select.selectById(state, 1)).toStrictEqual(Object.assign(new Task(), { due: 2 }));
});

test('a write to what a reducer selected changes no state', () => {
  const restored = throughJson(adapter.getInitialState({}, [{ id: 1, due: 1, tags: [] }]));
  const copy = structuredClone(restored);
  const next = createNextState(restored, (draft) => {
    select.selectById(draft, 1).due = 5;
    select.selectAll(draft)[0].tags.push('x');
    adapter.addOne(draft, { id: 3, due: 0 });
    select.selectById(draft, 3).due = 9;
  });
  expect(restored).toEqual(copy);
  expect(select.selectIds(adapter.removeOne(next, 3))).toEqual([1]);
});

test('a state that went through JSON gives the same results, with one object for each entity', () => {
  const state = range(90).reduce((all, id) => adapter.addOne(all, { id, due: id % 3 }), adapter.getInitialState());
  const restored = throughJson(state);
  expect(select.selectFirst(restored)).toBe(select.selectById(restored, 0));
  same(adapter.addOne(restored, { id: 'x', due: 1 }), adapter.addOne(state, { id: 'x', due: 1 }));
});

describe('labels', () => {
  const labels = createHandle();
  const COUNT = 10 * fc.readConfigureGlobal().numRuns;
  const random = randomInts(1);
  // Each pattern gives the due of the next entity, all between two neighbours.
  test.each([
    ['rising', 3, (i) => 500 + i / 1e4],
    ['falling', 3, (i) => 501 - (i + 1) / 1e4],
    ['rising at four spots', 3, (i) => 200 * (1 + (i % 4)) + i / 1e4],
    ['closing in from both sides', 2 * Math.log2(COUNT), (i) => (i % 2 ? 500 + i / 1e4 : 501 - (i + 1) / 1e4)],
    ['rising at twenty spots', 2 * Math.log2(COUNT), (i) => 40 * (i % 20) + i / 1e4],
    ['random', 3, () => 500 + random(1e6) / 1e6],
  ])('%s inserts move few others', (_, most, dueOf) => {
    let state = adapter.getInitialState({}, dated(1000));
    let moved = 0;
    for (let i = 0; i < COUNT; i++) {
      const next = adapter.addOne(state, { id: `new ${i}`, due: dueOf(i) });
      moved += [...labels.diff(state.treap.byId, next.treap.byId)].length;
      state = next;
    }
    adapter.verify(state);
    const dues = select.selectAll(state).map(({ due }) => due);
    same([dues.length, dues], [1000 + COUNT, [...dues].sort((a, b) => a - b)]);
    expect(moved / COUNT).toBeLessThan(most);
  });

  test('several crowded spots make room in one edit', () => {
    let state = adapter.getInitialState({}, dated(30));
    for (let round = 1; round < 60; round++) {
      const offset = round % 2 ? round / 200 : 1 - round / 200;
      state = adapter.addMany(
        state,
        range(60, (i) => ({ id: `${round} ${i}`, due: (i % 30) + offset })),
      );
    }
    adapter.verify(state);
    const dues = select.selectAll(state).map(({ due }) => due);
    same([dues.length, dues], [30 + 59 * 60, [...dues].sort((a, b) => a - b)]);
  });

  test('they start again when they reach the end of their range', () => {
    const [entity, label] = [{ id: 'old', due: 1 }, 2 ** 32];
    const treap = {
      collection: 2,
      byId: labels.from([['old', entity, label]]),
      order: labels.from([[label, entity]]),
      recent: [],
    };
    expect([...labels.keys(adapter.addOne({ treap }, { id: 'new', due: 2 }).treap.order)]).toEqual([0, 64]);
  });
});

test('loading 10,000 calls the comparer at most 150,000 times', () => {
  const sortComparer = counting(byDue);
  createTreapAdapter({ sortComparer }).getInitialState({}, shuffled(range(10_000, (due) => ({ id: `t${due}`, due }))));
  expect(sortComparer.calls).toBeLessThan(150_000);
});

test('the versions of a restored history are checked by their differences, and a wrong one is still found', () => {
  const [sortComparer, selectId] = [counting(byDue), counting(({ id }) => id)];
  const restoring = createTreapAdapter({ sortComparer, selectId });
  const { selectFirst } = restoring.getSelectors();
  const start = adapter.getInitialState({}, dated(5000));
  const misplaced = createTreapAdapter().updateOne(start, { id: 700, changes: { due: -1 } });
  const edited = range(20, (id) => adapter.updateOne(start, { id: id * 99, changes: { due: 2500 } }));
  const [first, wrong, ...versions] = deepFreeze(structuredClone([start, misplaced, ...edited]));
  restoring.removeOne(first, 1);
  sortComparer.calls = selectId.calls = 0;
  createNextState(first, (draft) => void selectFirst(current(restoring.removeOne(draft, 2))));
  for (const version of versions) selectFirst(restoring.removeOne(version, 1));
  expect(sortComparer.calls + selectId.calls).toBeLessThan(1000);
  expect(selectFirst(restoring.removeOne(wrong, 1)).id).toBe(700);
});

describe('stored states', () => {
  test('format 1 is healed from its ids, once', () => {
    const { ghost, doubled } = fixture('adapter-1');
    const selectId = counting(({ id }) => id);
    const { selectAll, selectTotal } = createTreapAdapter({
      selectId,
      sortComparer: (a, b) => b.id - a.id,
    }).getSelectors();
    expect(selectAll(doubled)).toEqual([{ id: 3, title: 'edited' }, { id: 2 }]);
    selectId.calls = 0;
    expect([selectTotal({ ...doubled }), selectId.calls]).toEqual([2, 0]);
    expect(select.selectIds(ghost)).toEqual([1, 2, 3]);
    expect(select.selectIds(adapter.removeAll(ghost))).toEqual([]);
  });

  test('format 1 opens in every step of a history', () => {
    const reducer = undoable((state, { type, payload }) => (type === 'add' ? adapter.addOne(state, payload) : state));
    const history = reducer(fixture('adapter-1').history, { type: 'add', payload: { id: 'd', due: 1 } });
    for (const { state } of revisions(history)) adapter.verify(state);
    expect(revisions(history).map(({ state }) => select.selectIds(state).join(''))).toEqual([
      '',
      'a',
      'ba',
      'bac',
      'bdac',
    ]);
  });

  test('format 2, and a history in the middle of a filtered change', () => {
    const { state, dragging } = fixture('adapter-2');
    adapter.verify(state);
    expect(select.selectIds(adapter.addOne(state, { id: 'd', due: 0 }))).toEqual([0, ...'abcd', ...range(40).slice(1)]);
    const reducer = undoable((position, { to }) => to ?? position, { syncFilter: false });
    expect(revisions(reducer(dragging, { type: 'drop' })).map((revision) => revision.state)).toEqual([0, 5]);
  });

  test('a table whose order is another’s fails verify, and is healed when read', () => {
    const whole = adapter.getInitialState({}, dated(100));
    const swapped = adapter.addOne(adapter.removeOne(whole, 5), { id: 'x', due: 50 });
    for (const other of [adapter.removeOne(whole, 5), swapped]) {
      const damaged = { treap: { ...whole.treap, order: other.treap.order } };
      expect(failure(() => adapter.verify(damaged)).code).toBe('BROKEN_INVARIANT');
      expect(select.selectIds(damaged)).toEqual(range(100));
    }
  });

  test('verify passes, or throws a TreapError, on anything', () => {
    const samples = [fixture('adapter-1').ghost, fixture('adapter-2').state];
    fc.assert(
      fc.property(
        fc.constantFrom(...samples),
        fc.array(fc.nat(), { maxLength: 8 }),
        fc.anything(),
        (sample, path, junk) => {
          const damage = (value, depth) => {
            const names = typeof value === 'object' && value !== null ? Object.keys(value) : [];
            if (depth === path.length || names.length === 0) return junk;
            const name = names[path[depth] % names.length];
            return Object.assign(structuredClone(value), { [name]: damage(value[name], depth + 1) });
          };
          const state = damage(sample, 0);
          try {
            adapter.verify(state);
          } catch (error) {
            return same(error.name, 'TreapError');
          }
          same(select.selectIds(state).length, select.selectTotal(state));
        },
      ),
      { numRuns: 5 * fc.readConfigureGlobal().numRuns },
    );
  });
});

describe('an instance with private fields', () => {
  class Base {
    #secret;
    constructor(secret) {
      this.#secret = secret;
    }
    get secret() {
      return this.#secret;
    }
    toJSON() {
      return { ...this, secret: this.#secret };
    }
  }
  class Task extends Base {
    id = 1;
    due = 1;
    get double() {
      return 2 * this.due;
    }
  }
  const start = adapter.getInitialState({}, [new Task('old')]);

  test('reads after updates as a plain object where it needs them, and as its class elsewhere', () => {
    const state = [2, 3].reduce((last, due) => adapter.updateOne(last, { id: 1, changes: { due } }), start);
    const task = select.selectFirst(state);
    expect([task.secret, task.double, task instanceof Task, throughJson(task)]).toEqual([
      undefined,
      6,
      true,
      { id: 1, due: 3 },
    ]);
  });

  test('is taken by syncAll, unless it can show that it is equal', () => {
    expect(select.selectFirst(adapter.syncAll(start, [new Task('new')])).secret).toBe('new');
    expect(adapter.syncAll(start, [new Task('old')])).toBe(start);
    const hidden = (secret) => Object.assign(Object.create({ read: () => secret }), { id: 1 });
    expect(select.selectFirst(adapter.syncAll(adapter.setAll(start, [hidden(1)]), [hidden(2)])).read()).toBe(2);
  });
});

test('every entity in a state is frozen and free of drafts, however a reducer put it there', () => {
  const edits = [
    (draft, id) => adapter.addOne(draft, { id, tags: [draft.extra] }),
    (draft, id) => adapter.updateOne(draft, { id, changes: { due: id + draft.count++ } }),
    (draft, id) => adapter.updateOne(draft, { id, changes: { tags: [draft.extra] } }),
    (draft, id) => adapter.removeOne(draft, id),
    (draft) => adapter.syncAll(draft, dated(50)),
    (draft, id) => {
      adapter.upsertOne(draft, { id, seen: ++draft.count });
      select.selectById(draft, id).written = draft.extra;
    },
  ];
  const recipe = fc.array(fc.tuple(fc.constantFrom(...edits), fc.nat(60)), { maxLength: 3 });
  const isFrozen = (value) =>
    typeof value !== 'object' || (Object.isFrozen(value) && Object.values(value).every(isFrozen));
  fc.assert(
    fc.property(fc.array(recipe), (recipes) => {
      let state = adapter.getInitialState({ count: 0, extra: {} }, dated(50));
      for (const steps of recipes) {
        state = createNextState(state, (draft) => steps.forEach(([edit, id]) => void edit(draft, id)));
        same(select.selectAll(state).every(isFrozen), true);
      }
      adapter.verify(structuredClone(state));
    }),
  );
});

test('a write to an entity that the reducer has just updated stays, and reaches no earlier state', () => {
  const before = adapter.getInitialState({}, dated(3));
  const after = createNextState(before, (draft) => {
    adapter.updateOne(draft, { id: 1, changes: { seen: true } });
    select.selectById(draft, 1).note = 'one';
    select.selectById(draft, 1).note += ' two';
  });
  expect([before, after].map((state) => select.selectAll(state)[1].note)).toEqual([undefined, 'one two']);
});
