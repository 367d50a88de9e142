import { checkHandle, checkInteger } from '../../base/arguments';
import type { Entry, Treap } from '../../base/types';
import type { Handle } from '../../handle/types';

/** A position in one snapshot. Each move gives the entry it lands on, or `undefined` past either end. */
export interface Cursor<K, V, W> {
  /** From -1, before the first entry, to the size, after the last. */
  readonly index: number;
  /** The entry here. O(log n). */
  readonly entry: Entry<K, V, W> | undefined;
  /** Moves to the first entry at or after `key`. O(log n). */
  readonly seek: (key: K) => Entry<K, V, W> | undefined;
  /** Moves to an index; a negative one counts from the end. O(log n). */
  readonly seekIndex: (index: number) => Entry<K, V, W> | undefined;
  /** Moves one entry on. O(log n). */
  readonly next: () => Entry<K, V, W> | undefined;
  /** Moves one entry back. O(log n). */
  readonly previous: () => Entry<K, V, W> | undefined;
}

/** A cursor that stands before the first entry of `root`. O(1). */
export function createCursor<K, V, W>(handle: Handle<K, V, W>, root: Treap<K, V, W>): Cursor<K, V, W> {
  const size = checkHandle(handle).size(root);
  let position = -1;

  function moveTo(index: number): Entry<K, V, W> | undefined {
    position = Math.max(-1, Math.min(index, size));
    return position < 0 ? undefined : handle.at(root, position);
  }

  return {
    get index() {
      return position;
    },
    get entry() {
      return moveTo(position);
    },
    seek(key) {
      const entry = handle.ceiling(root, key);
      return moveTo(entry === undefined ? size : handle.indexOf(root, entry.key));
    },
    seekIndex: (index) => moveTo(checkInteger('index', index) < 0 ? size + index : index),
    next: () => moveTo(position + 1),
    previous: () => moveTo(position - 1),
  };
}
