import { spawnSync } from 'node:child_process';
import { createHandle } from 'evertreap';
import { createTotal, createView } from 'evertreap/views';
import { expect, onTestFinished, test, vi } from 'vitest';
import { counting, range } from '../../support/helpers.js';

const tasks = createHandle();
const rootOf = (size, salt = 0) => tasks.from(range(size, (i) => [i, { due: (i * 7919 + salt) % 1009 }]));
const edited = (root, i) => tasks.upsert(root, (i * 31) % tasks.size(root), { due: i });
const afterEdits = (root, from, count) => range(count).reduce((result, i) => edited(result, from + i), root);

/** A view, and a function that reads roots through it and gives how many entries it had to look at. */
function watchedView(options) {
  let calls = 0;
  function sortBy({ value }) {
    calls++;
    return value.due;
  }
  const view = createView(tasks, { sortBy, ...options });
  function callsFor(...roots) {
    calls = 0;
    for (const root of roots) view.page(root, 0, 5);
    return calls;
  }
  return { view, callsFor };
}

test('a view is built at first use, adds nothing to the root, and follows an edit in O(log n)', () => {
  const compare = counting();
  const { view, callsFor } = watchedView({ compare, groupBy: ({ key }) => key % 9 });
  const root = rootOf(20_000);
  const stored = JSON.stringify(root);
  expect([callsFor(root), callsFor(root), view.groups(root).length]).toEqual([20_000, 0, 9]);
  compare.calls = 0;
  const next = edited(root, 5);
  expect(callsFor(next)).toBe(1);
  expect(view.group(2).page(next, 1000, 2)).toHaveLength(2);
  expect(compare.calls).toBeLessThan(150);
  expect(JSON.stringify(root)).toBe(stored);
});

test('it catches up from the nearest version, forwards or backwards, and rebuilds when much changed', () => {
  const { callsFor } = watchedView();
  const history = [rootOf(5000)];
  for (let i = 0; i < 200; i++) history.push(edited(history[i], i));
  expect(callsFor(...history)).toBe(5200);
  expect([190, 100, 195, 103, 0].map((i) => callsFor(history[i]))).toEqual([10, 90, 5, 3, 103]);
  expect(callsFor(afterEdits(history[0], 0, 2000))).toBe(5000);
});

test.each([WeakRef, undefined])('an edit of a tree of one run does not rebuild, where WeakRef is %s', (weakRef) => {
  vi.stubGlobal('WeakRef', weakRef);
  onTestFinished(() => vi.unstubAllGlobals());
  const { callsFor } = watchedView();
  const root = rootOf(10);
  expect([callsFor(root), callsFor(edited(root, 3))]).toEqual([10, 1]);
});

test.each([2, 5, 50])('%i unrelated roots, read and edited in turn, are each built once', (count) => {
  const { callsFor } = watchedView();
  const roots = range(count, (i) => rootOf(400, i));
  expect([callsFor(...roots), callsFor(...roots)]).toEqual([count * 400, 0]);
  expect(callsFor(...roots.map(edited))).toBe(count);
  expect(callsFor(...range(300, (i) => edited(roots[0], i)))).toBeLessThan(700);
  expect(callsFor(...roots.slice(1))).toBe(0);
});

test('hundreds of unrelated roots that are read in turn all end up cached', () => {
  const { callsFor } = watchedView();
  const roots = range(400, (i) => rootOf(5, i));
  for (let round = 0; round < 3; round++) callsFor(...roots);
  expect(callsFor(...roots)).toBe(0);
});

test('branches of one root keep their own indexes while one of them is edited', () => {
  const { callsFor } = watchedView();
  const base = rootOf(5000);
  const branches = range(4, (i) => afterEdits(base, i * 100, 50));
  callsFor(base, ...branches);
  expect(callsFor(...range(40, (i) => edited(branches[0], 1000 + i)))).toBeLessThan(80);
  expect(callsFor(...branches.slice(1))).toBe(0);
});

test('a total measures one run for an edit, and combines O(log n) times for any read', () => {
  const measure = counting(({ value }) => value.due);
  const combine = counting((a, b) => a + b);
  const { view } = watchedView({ groupBy: ({ key }) => key % 3 });
  const root = rootOf(20_000);
  const next = edited(root, 77);
  for (const source of [tasks, view, view.group((77 * 31) % 3)]) {
    const total = createTotal(source, { measure, combine });
    total.get(root);
    measure.calls = combine.calls = 0;
    total.get(next);
    total.get(next, { gt: 100, lt: 900 });
    expect(total.seek(next, (sum) => sum > 1e6)).toBeDefined();
    expect(measure.calls).toBeLessThan(250);
    expect(combine.calls).toBeLessThan(450);
  }
});

test('memory does not grow with a history that is alive, and dropped roots are freed', () => {
  const program = `
    import { createHandle } from 'evertreap';
    import { createTotal, createView } from 'evertreap/views';
    const tasks = createHandle();
    const view = createView(tasks, { sortBy: ({ value }) => value.due });
    const total = createTotal(view, { measure: ({ value }) => value.due });
    const heap = () => (gc(), gc(), process.memoryUsage().heapUsed);
    let history = [tasks.from(Array.from({ length: 2000 }, (_, i) => [i, { due: i }]))];
    for (let i = 0; i < 6000; i++) history.push(tasks.upsert(history[i], (i * 31) % 2000, { due: i % 977 }));
    const readUpTo = (end) => (history.slice(end - 3000, end).forEach((root) => total.get(root)), heap());
    const early = readUpTo(3000);
    const perVersion = (readUpTo(6000) - early) / 3000;
    const value = new WeakRef(tasks.get(history[5999], 5));
    history = undefined;
    globalThis.keptAlive = total;
    setTimeout(() => (gc(), console.log(JSON.stringify({ perVersion, freed: !value.deref() }))));`;
  const { stdout } = spawnSync(process.execPath, ['--expose-gc', '--input-type=module', '-e', program]);
  const { perVersion, freed } = JSON.parse(stdout);
  // An index for each version would take over 1,000 bytes.
  expect(perVersion).toBeLessThan(100);
  expect(freed).toBe(true);
});

test('a history of unrelated versions does not keep an index for each', () => {
  const { callsFor } = watchedView();
  const history = range(200, (i) => rootOf(5, i));
  callsFor(...history);
  expect([callsFor(history[150]), callsFor(history[0])]).toEqual([0, 5]);
});
