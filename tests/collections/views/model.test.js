import { compareNumbers, compareTuples, createHandle, reverse } from 'evertreap';
import { avl } from 'evertreap/balance';
import * as list from 'evertreap/list';
import { createTotal, createView } from 'evertreap/views';
import fc from 'fast-check';
import { produce } from 'immer';
import { expect, test } from 'vitest';
import { deepFreeze, range, throughJson } from '../../support/helpers.js';

const collate = new Intl.Collator('en').compare;
const subtract = (a, b) => a - b;
const isMissing = (part) => part === undefined || part === null || Number.isNaN(part);
const missingLast = (compare, a, b) => (isMissing(a) || isMissing(b) ? isMissing(a) - isMissing(b) : compare(a, b));
const byCodeUnit = (a, b) => (a < b ? -1 : Number(a > b));

/** Each way to write an order, beside the fields that it sorts by and a comparator for each. */
const ORDERS = {
  ascending: [{}, { due: subtract }],
  descending: [{ direction: 'desc' }, { due: reverse(subtract) }],
  'a reversed comparator': [{ compare: reverse(subtract) }, { due: reverse(subtract) }],
  'descending strings': [{ direction: 'desc' }, { title: reverse(byCodeUnit) }],
  'a collator': [{ compare: collate }, { title: collate }],
  'a descending tuple': [{ direction: 'desc' }, { due: reverse(subtract), title: reverse(byCodeUnit) }],
  'mixed directions': [{ direction: ['desc', 'asc'] }, { title: reverse(byCodeUnit), due: subtract }],
  compareTuples: [
    { compare: compareTuples(reverse(compareNumbers), collate) },
    { due: reverse(subtract), title: collate },
  ],
  'reversed compareTuples': [
    { compare: reverse(compareTuples(collate, subtract)) },
    { title: reverse(collate), due: reverse(subtract) },
  ],
  'a collator of tuples': [
    { compare: reverse(collate), direction: ['asc', 'desc'] },
    { due: reverse(subtract), title: collate },
  ],
  'a comparator of tuples, with directions': [
    { compare: (a, b) => a[0] - b[0] || collate(a[1], b[1]), direction: ['desc', 'asc'] },
    { due: reverse(subtract), title: collate },
  ],
};

const task = fc.record({
  due: fc.constantFrom(undefined, null, Number.NaN, -1, 0, 2, 9, 10, 10.5),
  title: fc.constantFrom(undefined, null, '', 'a', 'B', 'b', 'é', 'z'),
  owner: fc.constantFrom(undefined, null, 'dev', 'ops', 'qa'),
  cost: fc.constantFrom(undefined, -4, 0, 1, 7, 30),
  done: fc.constantFrom(false, false, true),
});
const edit = fc.tuple(fc.nat(50), fc.option(task, { freq: 4 }));
const restore = fc.constantFrom(...range(4, () => (root) => root), deepFreeze, throughJson, structuredClone);
const step = fc.record({ from: fc.nat(), edits: fc.array(edit, { maxLength: 4 }), restore, reread: fc.nat() });
const story = fc.record({
  runLength: fc.constantFrom(1, 4, 32),
  balance: fc.constantFrom(undefined, avl),
  first: fc.array(task, { maxLength: 45, size: 'max' }),
  steps: fc.array(step, { maxLength: 6, size: 'max' }),
  bound: task,
  offset: fc.nat(12),
});

/** Gives every new version, and after each an old one. */
function* versionsOf(first, steps, applyEdit) {
  const versions = [first];
  yield first;
  for (const { from, edits, restore, reread } of steps) {
    versions.push(restore(edits.reduce(applyEdit, versions[from % versions.length])));
    yield versions.at(-1);
    yield versions[reread % versions.length];
  }
}

const costOf = (entries) => entries.reduce((sum, { value }) => sum + (value.cost ?? 0), 0);
const keysOf = (entries) => entries.map(({ key }) => key);
const runs = { numRuns: Math.ceil(fc.readConfigureGlobal().numRuns / 6) };

test.each(Object.keys(ORDERS))('a view and its totals agree with filter, sort and reduce: %s', (name) => {
  const [order, comparators] = ORDERS[name];
  const fields = Object.keys(comparators);
  const sortKeyOf = (value) => (fields.length === 1 ? value[fields[0]] : fields.map((field) => value[field]));
  const compare = (a, b, by = fields) =>
    by.reduce((result, field) => result || missingLast(comparators[field], a[field], b[field]), 0);

  const agrees = ({ runLength, balance, first, steps, bound, offset }) => {
    const tasks = createHandle({ runLength, balance });
    const view = createView(tasks, {
      ...order,
      where: ({ value }) => !value.done,
      sortBy: ({ value }) => sortKeyOf(value),
      groupBy: ({ value }) => value.owner,
    });
    const cost = createTotal(view, { measure: ({ value }) => value.cost });
    const trail = createTotal(view, { measure: ({ key }) => [key], combine: (a, b) => [...a, ...b], empty: [] });
    const edge = sortKeyOf(bound) ?? null;

    function check(root, rows, part, partCost, partTrail) {
      const from = rows.filter(({ value }) => compare(value, bound) >= 0);
      const after = rows.filter(({ value }) => compare(value, bound) > 0);
      expect([
        part.size(root),
        keysOf(part.page(root, offset, 5)),
        keysOf(part.page(root, offset, 5, { reverse: true })),
        [...part.keys(root, { gte: edge })],
        [...part.keys(root, { gt: edge, reverse: true, offset: 1, limit: 3 })],
        [part.count(root, { lt: edge }), part.count(root, { lte: edge })],
        [part.at(root, offset), part.at(root, -1 - offset), part.getEntry(root, offset)],
        range(8, (i) => part.indexOf(root, offset + i)),
        [partCost.get(root), partCost.get(root, { gte: edge }), partCost.get(root, { limit: offset })],
        [partTrail.get(root), partTrail.seek(root, (keys) => keys.length > offset)],
      ]).toEqual([
        rows.length,
        keysOf(rows.slice(offset, offset + 5)),
        keysOf(rows.toReversed().slice(offset, offset + 5)),
        keysOf(from),
        keysOf(after.toReversed().slice(1, 4)),
        [rows.length - from.length, rows.length - after.length],
        [rows[offset], rows.at(-1 - offset), rows.find(({ key }) => key === offset)],
        range(8, (i) => keysOf(rows).indexOf(offset + i)),
        [costOf(rows), costOf(from), costOf(rows.slice(0, offset))],
        [keysOf(rows), rows[offset]],
      ]);
      if (fields.length === 1) return;
      const alike = rows.filter(({ value }) => compare(value, bound, [fields[0]]) === 0);
      expect([...part.keys(root, { prefix: [edge[0]] })]).toEqual(keysOf(alike));
    }

    const applyEdit = (root, [key, value]) => (value ? tasks.upsert(root, key, value) : tasks.delete(root, key));
    for (const root of versionsOf(tasks.from(first.entries()), steps, applyEdit)) {
      const rows = [...tasks.entries(root)]
        .filter(({ value }) => !value.done)
        .sort((a, b) => compare(a.value, b.value));
      const rowsOf = (group) => rows.filter(({ value }) => (value.owner ?? null) === (group ?? null));
      produce({ root }, (draft) => void expect(view.size(draft.root)).toBe(rows.length));
      expect([...view.values(root)].every((value, i) => value === rows[i].value)).toBe(true);
      check(root, rows, view, cost, trail);
      const { owner } = bound;
      check(root, rowsOf(owner), view.group(owner), cost.group(owner), trail.group(owner));
      const sizes = ['dev', 'ops', 'qa', null].map((group) => ({ group, size: rowsOf(group).length }));
      expect(view.groupSizes(root)).toEqual(sizes.filter(({ size }) => size > 0));
    }
  };
  fc.assert(fc.property(story, agrees), runs);
});

test('totals over a Handle agree with reduce', () => {
  const agrees = ({ runLength, balance, first, steps, offset }) => {
    const tasks = createHandle({ runLength, balance });
    const measure = ({ value }) => value.cost;
    const sum = createTotal(tasks, { measure });
    const most = createTotal(tasks, { measure, combine: Math.max, empty: -Infinity });
    const applyEdit = (root, [key, value]) => (value ? tasks.upsert(root, key, value) : tasks.delete(root, key));
    for (const root of versionsOf(tasks.from(first.entries()), steps, applyEdit)) {
      const keys = { gte: offset, lt: 3 * offset };
      const some = [...tasks.entries(root, keys)];
      const dear = [...tasks.entries(root)].find(({ value }) => value.cost > offset);
      expect([sum.get(root, keys), most.get(root, keys), most.seek(root, (cost) => cost > offset)]).toEqual([
        costOf(some),
        Math.max(...some.map(({ value }) => value.cost ?? -Infinity)),
        dear,
      ]);
    }
  };
  fc.assert(fc.property(story, agrees), runs);
});

test('over a list, heights give an offset and an offset gives a row', () => {
  const heights = createTotal(list, { measure: (row) => row.height });
  const applyEdit = (rows, [place, value]) => {
    const index = place % list.size(rows);
    return value ? list.insert(rows, index, { height: place }) : list.move(rows, index, list.size(rows) - 1);
  };
  const agrees = ({ steps, offset }) => {
    for (const rows of versionsOf(list.from(range(150, (i) => ({ height: i % 7 }))), steps, applyEdit)) {
      const items = [...list.values(rows)];
      const tops = [0];
      for (const { height } of items) tops.push(tops.at(-1) + height);
      expect(tops.map((_, index) => heights.get(rows, { lt: index }))).toEqual(tops);
      expect(heights.get(rows, { gt: offset, lte: 90 })).toBe(tops[91] - tops[offset + 1]);
      const index = tops.findIndex((top) => top > offset * 30) - 1;
      expect(heights.seek(rows, (bottom) => bottom > offset * 30)).toEqual({ index, value: items[index] });
      produce({ rows }, (draft) => void expect(heights.get(draft.rows, { gte: -5, lt: 999 })).toBe(tops.at(-1)));
    }
  };
  fc.assert(fc.property(story, agrees), runs);
  expect([heights.get(null), heights.seek(null, () => true)]).toEqual([0, undefined]);
});

test('a sum of floats is the nearest float to the true sum, whatever the shape of the tree', () => {
  const amount = fc.tuple(fc.integer({ min: -9, max: 9 }), fc.constantFrom(0, 1, 52, 53, 54, 60, 106, 120));
  const isExact = (amounts, runLength) => {
    const numbers = createHandle({ runLength });
    const root = amounts.reduce((tree, [digit, shift], i) => numbers.insert(tree, i, digit * 2 ** (shift - 60)), null);
    const exact = amounts.reduce((sum, [digit, shift]) => sum + (BigInt(digit) << BigInt(shift)), 0n);
    expect(createTotal(numbers, { measure: ({ value }) => value }).get(root)).toBe(Number(exact) / 2 ** 60);
  };
  fc.assert(fc.property(fc.array(amount, { maxLength: 20 }), fc.constantFrom(1, 3, 32), isExact), {
    numRuns: runs.numRuns * 50,
  });
});
