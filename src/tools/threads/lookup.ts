/** Finds one key in flat memory. It is the commonest read, so it allocates nothing on the way. */
import { MAX_HEIGHT } from '../../tree/node';
import { checkKey, compare, isInline, type Order } from '../../tree/order';
import { damaged, KEYS, LEFT, LENGTH, LOW, type Memory, RIGHT, STRING } from './memory';

function compareToCell(order: Order, memory: Memory, key: unknown, cell: number): number {
  if (isInline(order, key)) {
    if (typeof key === 'number') {
      const stored = memory.floats[cell];
      if (!Number.isNaN(stored)) return key < stored ? -1 : key > stored ? 1 : 0;
    } else if (memory.integers[2 * cell + 1] === STRING) {
      return memory.compareText(key as string, memory.integers[2 * cell]);
    }
  }
  return compare(order, key, memory.readCell(cell));
}

/** The only node that can hold `key`, or 0. */
export function findFlatNode(order: Order, memory: Memory, top: number, key: unknown): number {
  checkKey(order, key);
  let found = 0;
  for (let node = top, depth = 0; node !== 0; depth++) {
    if (depth > MAX_HEIGHT) damaged();
    const isBefore = compareToCell(order, memory, key, node + LOW) < 0;
    if (!isBefore) found = node;
    node = memory.field(node, isBefore ? LEFT : RIGHT);
  }
  return found;
}

/** The index of `key` in the node's run, or -1. */
export function findFlatIndex(order: Order, memory: Memory, node: number, key: unknown): number {
  if (node === 0) return -1;
  const keys = memory.field(node, KEYS);
  let from = 0;
  let to = memory.field(node, LENGTH);
  while (from < to) {
    const middle = (from + to) >>> 1;
    const side = compareToCell(order, memory, key, keys + middle);
    if (side === 0) return middle;
    if (side < 0) to = middle;
    else from = middle + 1;
  }
  return -1;
}
