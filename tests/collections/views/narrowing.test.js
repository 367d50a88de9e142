import { spawnSync } from 'node:child_process';
import { compareNatural, compareNumbers, compareTuples, createHandle, reverse } from 'evertreap';
import { createTotal, createView } from 'evertreap/views';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { counting, deepFreeze, failure, range, throughJson } from '../../support/helpers.js';

const items = createHandle();
const rootOf = (values) => items.from(values.entries());
const itself = ({ value }) => value;
const collate = new Intl.Collator('en').compare;
const between = (values, bounds, options) => [
  ...createView(items, { sortBy: itself, ...options })
    .range(bounds)
    .values(rootOf(values)),
];

/** Each way to write an order, beside the sign of each part of its sort key. */
const ORDERS = {
  ascending: [{}, [1]],
  descending: [{ direction: 'desc' }, [-1]],
  'a reversed comparator': [{ compare: (a, b) => b - a }, [-1]],
  'a tuple': [{}, [1, 1]],
  'mixed directions': [{ direction: ['desc', 'asc'] }, [-1, 1]],
  'a collator': [{ compare: collate, direction: ['asc', 'desc'] }, [1, -1]],
  compareTuples: [{ compare: compareTuples(compareNumbers, reverse(compareNumbers)) }, [1, -1]],
};

const part = fc.constantFrom(undefined, null, -1, 2, 9, 10, 11);
const tag = fc.constantFrom('a', 'b', 'c', null);
const row = fc.record({ parts: fc.tuple(part, part), tags: fc.option(fc.array(tag, { maxLength: 3 })), n: fc.nat(9) });
const bound = fc.array(part, { maxLength: 2 });
const link = fc.oneof(
  fc.record({ filter: fc.integer({ min: 2, max: 4 }) }),
  fc.record({ range: fc.record({ min: bound, max: bound }) }),
  fc.record({ group: tag }),
);
const restore = fc.constantFrom(
  (root) => root,
  (root) => root,
  deepFreeze,
  throughJson,
);
const story = fc.record({
  first: fc.array(row, { maxLength: 150, size: 'max' }),
  edits: fc.array(fc.tuple(fc.nat(), fc.nat(160), fc.option(row, { freq: 3 }), restore), { maxLength: 4 }),
  chain: fc.uniqueArray(link, { maxLength: 4, size: 'max', selector: (each) => ('group' in each ? 'group' : each) }),
  offset: fc.nat(20),
});

/** Whether `parts` are at least (1) or at most (-1) a bound. A missing part that would decide it fails. */
function isBeyond(parts, limit, side) {
  for (let i = 0; i < limit.length && limit[i] != null; i++) {
    if (parts[i] == null) return false;
    if (parts[i] !== limit[i]) return Math.sign(parts[i] - limit[i]) === side;
  }
  return true;
}

test.each(Object.keys(ORDERS))('any chain of filter, range and group agrees with arrays: %s', (name) => {
  const [order, signs] = ORDERS[name];
  const keyOf = (parts) => (signs.length === 1 ? parts[0] : parts);
  const comparePart = (a, b, sign) => (a == null || b == null ? (a == null) - (b == null) : sign * (a - b));
  const compare = (a, b) => signs.reduce((by, sign, i) => by || comparePart(a.parts[i], b.parts[i], sign), 0);

  function passes(value, { filter, range, group }) {
    if (filter) return value.n % filter > 0;
    if (!range) return value.tags?.includes(group);
    const [min, max] = [range.min, range.max].map((limit) => limit.slice(0, signs.length));
    return value.parts[0] != null && isBeyond(value.parts, min, 1) && isBeyond(value.parts, max, -1);
  }
  function narrow(source, { filter, range, group }) {
    if (filter) return source.filter(({ value }) => value.n % filter);
    return range ? source.range({ min: keyOf(range.min), max: keyOf(range.max) }) : source.group(group);
  }

  const agrees = ({ first, edits, chain, offset }) => {
    const whole = createView(items, {
      ...order,
      sortBy: ({ value }) => keyOf(value.parts),
      groupByEach: ({ value }) => value.tags,
    });
    const view = chain.reduce(narrow, whole);
    const sum = chain.reduce(narrow, createTotal(whole, { measure: ({ value }) => value.n }));
    const trail = createTotal(view, { measure: ({ key }) => [key], combine: (a, b) => [...a, ...b], empty: [] });
    const versions = [rootOf(first)];
    for (const [from, key, value, restore] of edits) {
      const base = versions[from % versions.length];
      versions.push(restore(value ? items.upsert(base, key, value) : items.delete(base, key)));
    }
    for (const root of [...versions, versions[0]]) {
      const rows = [...items.entries(root)]
        .filter(({ value }) => chain.every((each) => passes(value, each)))
        .sort((a, b) => compare(a.value, b.value));
      const keys = rows.map(({ key }) => key);
      const some = range(6, (i) => offset + 7 * i);
      expect([
        view.page(root, offset, 5).map(({ key }) => key),
        [...view.keys(root, { reverse: true, offset, limit: 40 })],
        [view.at(root, offset)?.key, view.at(root, -1 - offset)?.key],
        some.map((key) => [view.has(root, key), view.indexOf(root, key)]),
        [view.size(root), [...view.keys(root)]],
        [sum.get(root), trail.get(root, { offset: 2, limit: offset })],
        [trail.seek(root, ({ length }) => length > offset)?.key, trail.seek(root, () => true)?.key],
      ]).toEqual([
        keys.slice(offset, offset + 5),
        keys.toReversed().slice(offset, offset + 40),
        [keys[offset], keys.at(-1 - offset)],
        some.map((key) => [keys.includes(key), keys.indexOf(key)]),
        [keys.length, keys],
        [rows.reduce((total, { value }) => total + value.n, 0), keys.slice(2, 2 + offset)],
        [keys[offset], keys[0]],
      ]);
      if (chain.some((each) => 'group' in each)) continue;
      const sizeOf = (group) => rows.filter(({ value }) => passes(value, { group })).length;
      const sizes = ['a', 'b', 'c', null].map((group) => ({ group, size: sizeOf(group) }));
      expect(view.groupSizes(root)).toEqual(sizes.filter(({ size }) => size > 0));
    }
  };
  fc.assert(fc.property(story, agrees), { numRuns: Math.ceil(fc.readConfigureGlobal().numRuns / 4) });
});

test('a range means what a person means, where the bounds of a read follow the order', () => {
  const prices = [5, 50, undefined];
  expect(between(prices, { min: 10 })).toEqual([50]);
  expect(between(prices, { min: 1, max: 60 }, { direction: 'desc' })).toEqual([50, 5]);
  expect(between(prices, { min: 10 }, { compare: reverse(compareNumbers) })).toEqual([50]);
  expect([between(prices, { min: null, max: Number.NaN }), between(prices, { min: 60, max: 1 })]).toEqual([
    [5, 50],
    [],
  ]);
  const tuples = [[80, 'x'], [79, 'z'], [81, 'a'], [80], [undefined, 'b']];
  for (const max of [[80], 80]) expect(between(tuples, { max })).toEqual([[79, 'z'], [80], [80, 'x']]);

  const view = createView(items, { sortBy: itself });
  expect([view.count(rootOf(prices), { gte: 10 }), view.count(rootOf(tuples), { lte: [80] })]).toEqual([2, 2]);
  expect(view.range({ min: 1 }).count(rootOf(prices), { gt: 5 })).toBe(1);
});

test('a range of Dates, of texts, of ranks and of a Handle’s own keys', () => {
  const days = [new Date(3), new Date(Number.NaN), new Date(1), new Date(2)];
  const min = new Date(2);
  const recent = createView(items, { sortBy: itself, compare: (a, b) => b - a }).range({ min });
  min.setTime(0);
  expect([...recent.keys(rootOf(days))]).toEqual([0, 3]);
  expect(between(['c', 'B', 'a'], { min: 'b' }, { compare: reverse(collate) })).toEqual(['c', 'B']);
  const rank = { low: 0, normal: 1, high: 2 };
  const byRank = { compare: (a, b) => rank[a] - rank[b], direction: 'desc' };
  expect(between(Object.keys(rank), { min: 'normal' }, byRank)).toEqual(['high', 'normal']);
  for (const compareKeys of [compareNatural, reverse(compareNatural)]) {
    const handle = createHandle({ compareKeys });
    const root = handle.from([null, 1, 2, 3].map((key) => [key, key]));
    expect([...createView(handle).range({ max: 2 }).keys(root)].sort()).toEqual([1, 2]);
  }
});

test('a filter is shown only the rows of the group, range or filter that it narrows', () => {
  const root = rootOf(range(200, (i) => (i % 3 ? { kind: 'sale', at: new Date(i) } : { kind: 'note' })));
  const view = createView(items, { sortBy: ({ value }) => value.at, groupBy: ({ value }) => value.kind });
  const isEarly = ({ value }) => value.at.getTime() < 10;
  for (const sales of [view.group('sale'), view.range({}), view.filter(({ value }) => value.at)]) {
    const early = sales.filter(isEarly);
    expect([early.size(root), createTotal(early, { measure: () => 1 }).get(root)]).toEqual([6, 6]);
  }
  const flaky = view.filter(() => expect.fail('no'));
  expect(() => flaky.size(root)).toThrow('no');
  expect(() => flaky.size(root)).toThrow('no');
});

test('a filter never sorts, tests only the rows that it passes over, and then only those near an edit', () => {
  const [compare, sortBy, isTenth] = [counting(), counting(itself), counting(({ value }) => value % 10 === 0)];
  const view = createView(items, { sortBy, compare });
  const root = rootOf(range(10_000, (i) => (i * 7919) % 10_000));
  view.size(root);
  compare.calls = sortBy.calls = 0;
  const tenths = view.filter(isTenth);
  expect(tenths.page(root, 0, 50)).toHaveLength(50);
  expect(isTenth.calls).toBeLessThan(500 + 32);
  isTenth.calls = 0;
  expect([tenths.size(root), isTenth.calls, compare.calls, sortBy.calls]).toEqual([1000, 10_000, 0, 0]);

  expect([...tenths.keys(root)]).toHaveLength(1000);
  isTenth.calls = 0;
  const edited = items.upsert(root, 1, 5000);
  expect([edited, root].map((version) => [...tenths.keys(version)].length)).toEqual([1001, 1000]);
  expect([edited, root].map(tenths.size)).toEqual([1001, 1000]);
  expect(isTenth.calls).toBeLessThan(150);
  compare.calls = 0;
  expect(view.range({ min: 10, max: 6009 }).size(root)).toBe(6000);
  expect(compare.calls).toBeLessThan(100);
});

test('a filter that is dropped is freed', () => {
  const program = `
    import { createHandle } from 'evertreap';
    import { createView } from 'evertreap/views';
    const items = createHandle();
    const view = createView(items);
    const root = items.from(Array.from({ length: 3000 }, (_, i) => [i, i]));
    const heapAfter = (count) => {
      for (let i = 0; i < count; i++) view.filter(({ key }) => key > i).size(root);
      return gc(), gc(), process.memoryUsage().heapUsed;
    };
    const before = heapAfter(50);
    console.log((heapAfter(500) - before) / 500);`;
  const { stdout } = spawnSync(process.execPath, ['--expose-gc', '--input-type=module', '-e', program]);
  // One filter's caches take about 10,000 bytes.
  expect(JSON.parse(stdout)).toBeLessThan(1000);
});

test('groupByEach counts a row once in each group, once in the view, and follows an edit by one call', () => {
  const groupByEach = counting(itself);
  const view = createView(items, {
    groupByEach,
    compareGroups: new Intl.Collator('en', { sensitivity: 'base' }).compare,
  });
  const root = rootOf([['a', 'A', 'b'], new Set(['b']), [], undefined, ...range(200, () => ['z'])]);
  expect([view.size(root), view.groupSizes(root).map(({ size }) => size)]).toEqual([204, [1, 2, 200]]);
  groupByEach.calls = 0;
  expect([view.groups(items.upsert(root, 0, ['c'])), groupByEach.calls]).toEqual([['b', 'c', 'z'], 1]);
});

test('bigints sum exactly', () => {
  const root = rootOf([2n ** 70n, undefined, 1n, 0]);
  const [bare, typed] = [undefined, 0n].map((empty) => createTotal(items, { measure: itself, empty }));
  expect([bare.get(root), typed.get(root), bare.get(null), typed.get(null)]).toEqual([
    2n ** 70n + 1n,
    2n ** 70n + 1n,
    0,
    0n,
  ]);
  expect(bare.seek(root, (sum) => sum > 2n ** 70n).key).toBe(2);
});

test('a collator leaves numbers and Dates in their own order, and any other comparator decides for itself', () => {
  const sorted = (values, compare) => [...createView(items, { sortBy: itself, compare }).values(rootOf(values))];
  const amounts = [-10, -2, 1.25, 1.5, 9, 10];
  for (const compare of [collate, new Intl.Collator('de', { numeric: true }).compare]) {
    expect(sorted(amounts.toReversed(), compare)).toEqual(amounts);
    expect(sorted(amounts, reverse(compare))).toEqual(amounts.toReversed());
  }
  const days = range(7, (i) => new Date(2024, 0, 1 + i));
  expect(sorted(days.toReversed(), collate)).toEqual(days);
  expect(createView(items, { groupBy: itself, compareGroups: collate }).groups(rootOf([10, 9]))).toEqual([9, 10]);
  expect(sorted([1, 'b', 2], (a, b) => (a === 'b' || b === 'b' ? collate(a, b) : b - a))).toEqual([2, 1, 'b']);
  expect(sorted([[10], [9]], (a, b) => (a < b ? -1 : Number(a > b)))).toEqual([[9], [10]]);
  expect(failure(() => sorted([[{}], [{}]], collate)).code).toBe('UNORDERABLE');
  expect(sorted([-3, 2, -1], (a, b) => Math.abs(a) - Math.abs(b))).toEqual([-1, 2, -3]);
});

test('bad input is refused by name', () => {
  const view = createView(items, { sortBy: itself });
  const refusals = {
    'A filter': () => view.filter('done'),
    'A range': () => view.range({ gte: 1 }),
    min: () => view.range({ min: '10' }).size(rootOf([5, 50])),
    max: () => view.range({ max: new Date(5) }).size(throughJson(rootOf([new Date(1)]))),
    groupBy: () => createView(items, { groupBy: itself, groupByEach: itself }),
    'The result of groupByEach': () => createView(items, { groupByEach: itself }).size(rootOf(['urgent'])),
    'A sum': () => createTotal(items, { measure: itself }).get(rootOf([1n, 2])),
  };
  for (const [name, action] of Object.entries(refusals)) expect(failure(action).message).toMatch(`${name} must be`);
  for (const options of [{}, { sortBy: itself, compare: collate }])
    expect(() =>
      createView(items, options)
        .range({ min: '1' })
        .size(rootOf([5, 50])),
    ).toThrow('min must be');
  expect(() => view.filter(async () => false).size(rootOf([1]))).toThrow('A filter must be synchronous');
});

test('a range refuses sort keys of which JSON has made some strings', () => {
  const root = rootOf([new Date('2024-05-04'), '2024-05-01T00:00:00.000Z']);
  const later = createView(items, { sortBy: itself }).range({ min: new Date('2024-05-03') });
  expect(() => later.size(root)).toThrow('all Dates or all strings');
});
