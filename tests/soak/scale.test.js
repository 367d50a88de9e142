import { createHandle } from 'evertreap';
import { expect, test } from 'vitest';
import { range } from '../support/helpers.js';
import { expectLow } from '../tree/height.js';

test('ranks meet no cycle, which would add a level with each turn', () => {
  const handle = createHandle({ runLength: 1 });
  let root = null;
  for (let i = 0; i < 1_000_000; i++) root = handle.insert(root, -i, i);
  expect(handle.height(root)).toBeLessThan(3 * Math.log2(1_000_000));
});

test.each([undefined, 1])('a queue stays low through a million pushes and pops, at runLength %s', (runLength) => {
  const handle = createHandle({ runLength });
  let root = handle.from(range(2000, (i) => [i, i, i]));
  for (let i = 2000; i < 1_002_000; i++) {
    root = handle.pop(handle.insert(root, i, i, i))[1];
    if (i % 50_000 === 0) expectLow(handle, root);
  }
  expect(handle.first(root).key).toBe(1_000_000);
});

test('5 million entries overflow no stack', () => {
  const h = createHandle();
  const root = h.from(range(5_000_000, (i) => [i, 0, i]));
  expectLow(h, root);
  expect(h.reduce(root, (count) => count + 1, 0)).toBe(5_000_000);
  expect(h.size(h.merge(...h.split(h.pop(root)[1], 2_500_000)))).toBe(4_999_998);
});
