/** For the structures whose keys are tuples that end in an arrival number. */
import { describe } from '../base/errors';
import { demand } from '../base/formats';
import type { Treap } from '../base/types';
import { createHandle } from '../handle/create';
import type { Handle } from '../handle/types';

/** Verifies a root, and each key's shape before the structure's own comparator relies on it. */
export function verifySlots<K, V, W>(tree: Handle<K, V, W>, root: Treap<K, V, W>, kind: string, length: number): void {
  function checked(key: K): K {
    const arrival = Array.isArray(key) && key.length === length ? key[length - 1] : undefined;
    if (!Number.isInteger(arrival) || arrival < 0) demand(false, kind, `${describe(key)} is not one of its keys`);
    return key;
  }
  const compareKeys = (a: K, b: K): number => tree.compareKeys(checked(a), checked(b));
  createHandle<K, V, W>({ compareKeys, compareWeights: tree.compareWeights }).verify(root);
}
