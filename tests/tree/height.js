import { expect } from 'vitest';

export function expectLow(handle, root) {
  handle.verify(root);
  expect(handle.height(root)).toBeLessThan(3 * Math.log2(handle.size(root)));
}
