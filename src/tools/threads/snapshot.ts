import { TreapError } from '../../base/errors';
import { Sequence } from '../../base/sequence';
import type { Entry, Range, ScanOptions } from '../../base/types';
import type { Tree } from '../../tree/node';
import { lightestIn, scanByWeight } from '../../tree/read/by-weight';
import { scan } from '../../tree/read/scan';
import { entryAtSignedIndex } from '../../tree/read/search';
import type { Rules } from '../../tree/rules';
import { Cell, flatTree, sizeAt, weightIn } from './flat-node';
import { FlatEntryScan } from './flat-scan';
import { findFlatIndex, findFlatNode } from './lookup';
import { KEYS, type Memory, VALUES, WEIGHTS } from './memory';

/**
 * One version, read in place. The methods mean and cost what the Handle's do, plus the decoding of what they give,
 * which is a fresh copy each time. They may be destructured.
 */
export interface Snapshot<K, V, W> {
  /** The number of publishes up to this one; 0 for a static buffer. */
  readonly version: number;
  /** The number of entries. */
  readonly size: number;
  /** Whether `key` is present. O(log n). */
  readonly has: (key: K) => boolean;
  /** The value of `key`, or `undefined`. O(log n). */
  readonly get: (key: K) => V | undefined;
  /** The entry of `key`, or `undefined`. O(log n). */
  readonly getEntry: (key: K) => Entry<K, V, W> | undefined;
  /** The entry at an index in key order; a negative index counts from the end. O(log n). */
  readonly at: (index: number) => Entry<K, V, W> | undefined;
  /** The lightest entry, of all or of a range of keys. O(log n). */
  readonly peek: (range?: Range<K>) => Entry<K, V, W> | undefined;
  /** Iterates lazily in key order. O(log n + k). */
  readonly entries: (options?: ScanOptions<K, W>) => IterableIterator<Entry<K, V, W>>;
  /** Iterates lazily, lightest first. O(log n) for each entry taken. */
  readonly byWeight: (range?: Range<K>) => IterableIterator<Entry<K, V, W>>;
  /** Lets the writer reuse this version's memory. After it every read throws, from an open iterator too. O(1). */
  readonly release: () => void;
}

/** What keeps a snapshot's memory from being reused. */
export interface Lease {
  /** Throws if the writer has taken the memory back. */
  readonly confirm: () => void;
  readonly end: () => void;
}

const decoded = (memory: Memory, entry: Entry | undefined): Entry | undefined =>
  entry?.value instanceof Cell
    ? { key: entry.key, value: memory.readCell(entry.value.address), weight: entry.weight }
    : entry;

export function createSnapshot(
  rules: Rules,
  memory: Memory,
  top: number,
  version: number,
  lease?: Lease,
): Snapshot<unknown, unknown, unknown> {
  let released = false;
  const confirm = lease?.confirm ?? (() => {});

  function checkHeld(): void {
    if (released) throw new TreapError('SNAPSHOT_RELEASED', `Snapshot ${version} was released. Take another.`);
  }

  /** The lease is confirmed after the read, so that one which raced with a disconnect gives no garbage. */
  function guarded<Input, Result>(read: (input: Input) => Result): (input?: Input) => Result {
    return (input) => {
      checkHeld();
      try {
        return read(input as Input);
      } finally {
        confirm();
      }
    };
  }

  const tree = (): Tree => flatTree(memory, top);

  function decodedLazily(entries: Iterable<Entry>): IterableIterator<Entry> {
    const source = entries[Symbol.iterator]();
    const next = guarded(() => {
      const value = decoded(memory, source.next().value);
      return { done: value === undefined, value } as IteratorResult<Entry>;
    });
    const iterator: IterableIterator<Entry> = { next, [Symbol.iterator]: () => iterator };
    return iterator;
  }

  /** A sequence reads memory again each time that it starts. */
  const guardedStart = (begin: () => IterableIterator<Entry>): IterableIterator<Entry> => new Sequence(guarded(begin));

  const nodeOf = (key: unknown): number => findFlatNode(rules.keys, memory, top, key);

  return {
    version,
    size: sizeAt(memory, top),
    has: guarded((key) => findFlatIndex(rules.keys, memory, nodeOf(key), key) >= 0),
    get: guarded((key) => {
      const node = nodeOf(key);
      const index = findFlatIndex(rules.keys, memory, node, key);
      return index < 0 ? undefined : memory.readCell(memory.field(node, VALUES) + index);
    }),
    getEntry: guarded((key) => {
      const node = nodeOf(key);
      const index = findFlatIndex(rules.keys, memory, node, key);
      if (index < 0) return undefined;
      const cell = (column: number): unknown => memory.readCell(memory.field(node, column) + index);
      return { key: cell(KEYS), value: cell(VALUES), weight: weightIn(memory, memory.field(node, WEIGHTS), index) };
    }),
    at: guarded((index: number) => decoded(memory, entryAtSignedIndex(tree(), index))),
    peek: guarded((range?: Range) => decoded(memory, lightestIn(rules, tree(), range))),
    entries: guarded((options?: ScanOptions) => {
      const entries = scan(FlatEntryScan.bind(null, { checkHeld, confirm }), rules, tree(), options);
      return guardedStart(() => entries[Symbol.iterator]());
    }),
    byWeight: guarded((range?: Range) => {
      const entries = scanByWeight(rules, tree(), range);
      return guardedStart(() => decodedLazily(entries));
    }),
    release() {
      if (!released) lease?.end();
      released = true;
    },
  };
}
