/** The adapter's model tests with many more runs, and its memory in a long loop. */
import { setTimeout } from 'node:timers/promises';
import { createTreapAdapter } from 'evertreap/redux';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { range } from '../support/helpers.js';

fc.configureGlobal({ ...fc.readConfigureGlobal(), numRuns: 6 * fc.readConfigureGlobal().numRuns });
for (const name of ['adapter', 'changes', 'merge', 'table']) await import(`../bindings/redux/${name}.test.js`);

test('a loop that awaits only promises keeps few results, and the next task keeps none', async () => {
  const adapter = createTreapAdapter();
  const { selectAll } = adapter.getSelectors();
  const start = adapter.getInitialState(
    {},
    range(20_000, (id) => ({ id })),
  );
  const versions = range(750, (id) => adapter.updateOne(start, { id, changes: { done: true } }));
  const heap = () => globalThis.gc() ?? process.memoryUsage().heapUsed;
  const before = heap();
  for (const version of versions) await selectAll(version);
  // All of them would take 120 MB.
  expect(heap() - before).toBeLessThan(70e6);

  await setTimeout();
  const result = new WeakRef(selectAll(start));
  await setTimeout();
  globalThis.gc();
  expect(result.deref()).toBeUndefined();
});
