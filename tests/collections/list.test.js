import { readFileSync } from 'node:fs';
import { configureStore, createSlice } from '@reduxjs/toolkit';
import { commit, createHistory, undo } from 'evertreap/history';
import * as list from 'evertreap/list';
import { deserialize, serialize } from 'evertreap/persist';
import { keyValueBackend, openStorage } from 'evertreap/storage';
import * as text from 'evertreap/text';
import fc from 'fast-check';
import { produce } from 'immer';
import { describe, expect, test, vi } from 'vitest';
import { failure, newObjects, randomInts, range, throughJson } from '../support/helpers.js';
import { applied, bundleOf, heightOf, restorers, trapFirstRun, weightOf, withoutNulls } from './list-and-text.js';

const itemsOf = (version, options) => [...list.values(version, options)];
const diffOf = (before, after) => [...list.diff(before, after)];

const item = fc.oneof(fc.nat(3), fc.nat(), fc.constantFrom(null, '', false));
const items = fc.array(item, { maxLength: 150, size: 'max' });
const step = fc.record({ kind: fc.nat(8), a: fc.nat(), b: fc.nat(), item, items });

/** One step, on a list and on an array. */
function take([version, model], { kind, a, b, item, items }) {
  const [at, index, other] = [a % (model.length + 1), a % model.length, b % model.length];
  const count = b % (model.length - at + 1);
  if (kind === 0) return [list.insert(version, at, item), model.toSpliced(at, 0, item)];
  if (kind === 1 || model.length === 0)
    return [list.splice(version, at, count % 50, items), model.toSpliced(at, count % 50, ...items)];
  if (kind === 2) return [list.remove(version, index), model.toSpliced(index, 1)];
  if (kind === 3) return [list.set(version, index, item), model.with(index, item)];
  if (kind === 4)
    return [list.move(version, index, other), model.toSpliced(index, 1).toSpliced(other, 0, model[index])];
  if (kind === 5) return [list.splice(version, at, count), model.toSpliced(at, count)];
  if (kind === 6) return [list.concat(list.from(items), version), [...items, ...model]];
  if (kind === 7) {
    const swapped = list.concat(list.slice(version, at), list.slice(version, 0, other));
    return [swapped, [...model.slice(at), ...model.slice(0, other)]];
  }
  return [restorers[b % restorers.length](version), model];
}

test('every version behaves as an array, and diffs against any other', () => {
  fc.assert(
    fc.property(items, fc.array(step, { maxLength: 25, size: 'max' }), (start, steps) => {
      const versions = [[list.from(start), start]];
      for (const next of steps) versions.push(take(versions.at(-1), next));
      for (const [i, [version, model]] of versions.entries()) {
        const { a = 0, b = 0 } = steps[i] ?? {};
        const [offset, limit] = [a % (model.length + 2), b % 70];
        list.verify(version);
        expect([list.size(version), version === null]).toEqual([model.length, model.length === 0]);
        expect(JSON.stringify(itemsOf(version))).toBe(JSON.stringify(model));
        expect([list.at(version, offset), list.at(version, -offset)]).toEqual([model.at(offset), model.at(-offset)]);
        expect(itemsOf(version, { offset, limit })).toEqual(model.slice(offset, offset + limit));
        expect(itemsOf(version, { offset, limit, reverse: true })).toEqual(
          model.toReversed().slice(offset, offset + limit),
        );
        const [other, otherModel] = versions[a % versions.length];
        expect(JSON.stringify(applied(model, list.diff(version, other)))).toBe(JSON.stringify(otherModel));
      }
    }),
  );
});

test('slice reads its indexes as an array does', () => {
  const model = range(70);
  const indexes = [undefined, -Infinity, -99, -30, -1, 0, 1, 24, 70, 99, Infinity];
  for (const from of indexes)
    for (const to of indexes) expect(itemsOf(list.slice(list.from(model), from, to))).toEqual(model.slice(from, to));
});

test('takes any iterable, keeps odd items, and does not hold on to the array it was given', () => {
  const odd = [undefined, NaN, -0, [1, 2], new Date(0)];
  const given = [...odd];
  const version = list.from(given);
  given[0] = 'changed';
  expect(itemsOf(version)).toEqual(odd);
  expect(itemsOf(list.insert(list.from(new Set('ab')), 1, ['c']))).toEqual(['a', ['c'], 'b']);
  const values = list.values(version);
  expect([[...values], [...values]]).toEqual([odd, odd]);
});

test('an edit that changes nothing gives the same list', () => {
  const version = list.from([NaN, 1, 1, 2]);
  const results = [
    list.set(version, 0, NaN),
    list.splice(version, 2, 0),
    list.splice(version, 1, 2, [1, 1]),
    list.move(version, 3, 3),
    list.move(version, 1, 2),
    list.slice(version),
    list.concat(version, null),
    list.concat(null, version),
  ];
  for (const result of results) expect(result).toBe(version);
});

test.each([
  ['appends', (version, i) => list.insert(version, i, i)],
  ['prepends', (version, i) => list.insert(version, 0, i)],
  ['inserts in the middle', (version, i) => list.insert(version, i >> 1, i)],
  ['concats of equal lists', (version, i) => (i % 10 ? version : list.concat(version, list.from(range(10))))],
])('30,000 %s leave a shallow tree', (_, grow) => {
  const build = () => range(30_000).reduce(grow, null);
  const version = build();
  list.verify(version);
  expect(heightOf(version.node)).toBeLessThan(36);
  expect(JSON.stringify(build())).toBe(JSON.stringify(version));
});

describe('among 100,000 items', () => {
  const model = range(100_000);
  const big = list.from(model);

  test('an edit makes few objects', () => {
    const edits = [list.insert(big, 777, 0), list.move(big, 5, 90_000), list.slice(big, 9, 77_777)];
    for (const edited of edits) expect(newObjects(big, edited)).toBeLessThan(60);
  });

  test('a move is two splices of one item, and diff reads nothing that is shared', () => {
    const before = list.from(model);
    const after = list.move(before, 50_000, 90_000);
    trapFirstRun(before);
    expect(diffOf(before, after)).toEqual([
      { at: 50_000, deleted: 1, inserted: [] },
      { at: 90_000, deleted: 0, inserted: [50_000] },
    ]);
  });

  test('of two blocks that change places, diff moves the smaller', () => {
    expect(weightOf(diffOf(big, list.concat(list.slice(big, 1000), list.slice(big, 0, 1000))))).toBe(2000);
    expect(weightOf(diffOf(big, list.concat(list.slice(big, -1000), list.slice(big, 0, -1000))))).toBe(2000);
  });

  test('diff is tight between branches, restored or not', () => {
    const random = randomInts(1);
    const branch = () => range(400).reduce((version, i) => list.insert(version, random(100_000), -i - 1), big);
    const [mine, theirs] = [branch(), branch()];
    for (const other of [theirs, throughJson(theirs)]) expect(weightOf(diffOf(mine, other))).toBe(800);
  });

  test('diff is tight when edits are too dense to leave a long passage', () => {
    const start = model.slice(0, 5000);
    const changed = start.map((value) => (value % 5 ? value : -1));
    expect(weightOf(diffOf(list.from(start), list.from(changed)))).toBe(2000);
  });
});

test('lives in a Redux slice without a complaint, and in a walked draft', () => {
  const complain = vi.spyOn(console, 'error');
  const { reducer, actions } = createSlice({
    name: 'layers',
    initialState: { layers: list.from(range(100)) },
    reducers: {
      drag(state, { payload }) {
        state.layers = list.move(state.layers, ...payload);
      },
    },
  });
  const store = configureStore({ reducer });
  store.dispatch(actions.drag([0, 99]));
  const before = store.getState();
  store.dispatch(actions.drag([5, 5]));
  expect(store.getState()).toBe(before);
  const walked = produce(before, (draft) => {
    JSON.stringify(draft);
    draft.layers = list.remove(draft.layers, 0);
  });
  expect(itemsOf(walked.layers)).toEqual([...range(100).slice(2), 0]);
  expect(complain).not.toHaveBeenCalled();
});

test('a saved history still shares its items', () => {
  const first = list.from(range(200, (id) => ({ id })));
  const history = deserialize(serialize(commit(createHistory(first), list.remove(first, 7))));
  expect(diffOf(history.present, undo(history).present)).toEqual([{ at: 7, deleted: 0, inserted: [{ id: 7 }] }]);
});

test('lists and texts come back from storage, and a save writes only what changed', async () => {
  const records = new Map();
  let written = 0;
  const engine = {
    getItem: (key) => records.get(key) ?? null,
    setItem(key, value) {
      written += value.length;
      records.set(key, value);
    },
    removeItem: (key) => void records.delete(key),
  };
  const content = range(20_000).join('\r\n');
  const storage = await openStorage(keyValueBackend(engine));
  const first = { rows: list.from(range(20_000)), body: text.from(content) };
  await storage.save(first);
  written = 0;
  await storage.save({ rows: list.remove(first.rows, 0), body: text.splice(first.body, 0, 1, '\ud800') });
  await storage.close();
  expect(written).toBeLessThan(5000);

  const reopened = await openStorage(keyValueBackend(engine));
  const { rows, body } = await reopened.load();
  await reopened.close();
  expect([itemsOf(rows).join(), text.read(body)]).toEqual([range(20_000).slice(1).join(), `\ud800${content.slice(1)}`]);
});

test('a list saved as JSON, layout 1', () => {
  const saved = JSON.parse(readFileSync('tests/fixtures/list-1.json', 'utf8'));
  const [first, ...rest] = range(100, (i) => (i % 10 ? i : { id: `item ${i}` }));
  list.verify(saved);
  expect(itemsOf(saved)).toEqual([...rest, first]);
  expect(itemsOf(list.move(saved, 99, 0))).toEqual([first, ...rest]);
});

describe('refuses', () => {
  const three = list.from('abc');
  test.each([
    [/index must be an integer from 0 to 3, but got 4/, () => list.insert(three, 4, 'x')],
    [/index must be an integer from 0 to 2, but got -1/, () => list.remove(three, -1)],
    [/index must be in a list that has items/, () => list.set(null, 0, 'x')],
    [/to must be an integer from 0 to 2, but got 3/, () => list.move(three, 0, 3)],
    [/deleted must be an integer from 0 to 1, but got 2/, () => list.splice(three, 2, 2)],
    [/index must be an integer, but got "1"/, () => list.at(three, '1')],
    [/items must be iterable, but got undefined/, () => list.from()],
    [/only these fields/, () => list.values(three, { start: 1 })],
    [/\[1\] is not a list/, () => list.size([1])],
    [/undefined is not a list/, () => list.concat(three, undefined)],
    [/save with serialize/, () => list.at(withoutNulls(list.from(range(200))), 0)],
    [/format 2. Upgrade/, () => list.size({ ...three, list: 2 })],
  ])('%s', (message, action) => expect(failure(action).message).toMatch(message));

  test.each([
    [/count/, (node) => node.left.size++],
    [/ranks/, (node) => Object.assign(node.run, { rank: 0 })],
    [/length 2/, (node) => node.run.values.splice(2)],
    [/malformed/, (node) => Object.assign(node, { right: 5 })],
    [/cyclic/, (node) => Object.assign(node, { left: node })],
  ])('in verify: %s', (message, damage) => {
    const version = list.from(range(200));
    damage(version.node);
    expect(failure(() => list.verify(version))).toMatchObject({
      code: 'BROKEN_INVARIANT',
      message: expect.stringMatching(message),
    });
  });
});

test('the bundle is small and holds no keyed code', () => {
  const names = Object.keys(list);
  expect(bundleOf('evertreap/list', names).code).not.toMatch(/weights|lightest/);
  expect(bundleOf('evertreap/list', names).gzipped).toBeLessThan(7800);
  const basics = 'at, concat, from, insert, move, remove, set, size, slice, splice, values, verify';
  expect(bundleOf('evertreap/list', `${basics}, diff`).gzipped).toBeLessThan(7100);
  expect(bundleOf('evertreap/list', basics).gzipped).toBeLessThan(4200);
});
