import { checkFields, checkHandle, checkInteger, refuse } from '../../base/arguments';
import type { Treap } from '../../base/types';
import type { Handle } from '../../handle/types';
import { treeOf } from '../../tree/root';
import { Allocator } from './allocator';
import { CLOSED, CURRENT, FIRST_PIN, type Link, PINS_END, RECORD_TOP, RECORD_WORDS, STATE } from './link';
import { MAX_WORDS, Memory, WORD_BYTES } from './memory';
import { createSharedBuffer } from './shared-buffer';
import { type Block, createBlock, Writer } from './writer';

export interface PublisherOptions {
  /** The size of the shared memory, up to 2 GiB. Pages take real memory only once written. Default: 256 MiB. */
  readonly maxBytes?: number | undefined;
  /** How many different versions one reader may hold at once. Default: 1,024. */
  readonly maxSnapshots?: number | undefined;
}

/** The writer's end of the link to one reader. */
export interface Connection {
  readonly link: Link;
  /** The transfer list to send `link` with. Its type is opaque, so that both Node's and the DOM's accept it. */
  readonly transfer: never[];
  /** Takes back what a worker held when it ended. Node does this by itself; browsers do not. O(blocks freed). */
  readonly disconnect: () => void;
}

/** The one writer of a shared memory. Its methods may be destructured. */
export interface Publisher<K, V, W> {
  /**
   * Makes `root` the latest version, and gives that version's number. If it throws, the last version stays.
   * O(what is new in `root` + what is freed + snapshots held).
   */
  readonly publish: (root: Treap<K, V, W>) => number;
  /** Makes a link for one reader. O(1). */
  readonly connect: () => Connection;
  /** The bytes that the latest version and those still held take up. O(1). */
  readonly usedBytes: () => number;
}

/** Makes a publisher, whose version 0 is empty. O(1). */
export function createPublisher<K, V, W>(handle: Handle<K, V, W>, options: PublisherOptions = {}): Publisher<K, V, W> {
  checkHandle(handle);
  const { maxBytes = 2 ** 28, maxSnapshots = 1024 } = checkFields('options', options, ['maxBytes', 'maxSnapshots']);
  checkInteger('maxSnapshots', maxSnapshots, 1);
  const words = Math.floor(checkInteger('maxBytes', maxBytes, 1024) / WORD_BYTES);
  if (words > MAX_WORDS) refuse('maxBytes', 'at most 2 GiB', maxBytes);

  const buffer = createSharedBuffer(words * WORD_BYTES);
  const memory = new Memory(buffer);
  const allocator = new Allocator(memory);
  const writer = new Writer(allocator);
  const readers = new Set<Int32Array>();
  let records: Block[] = [];
  let version = -1;

  function reclaim(): void {
    const held = new Set([Atomics.load(memory.integers, CURRENT)]);
    for (const pins of readers) {
      const end = Atomics.load(pins, PINS_END);
      if (Atomics.load(pins, STATE) === CLOSED) readers.delete(pins);
      else for (let pin = FIRST_PIN; pin < end; pin++) held.add(Atomics.load(pins, pin));
    }
    // An empty pin is 0, which is also the address of a record that found no space.
    held.delete(0);
    for (const record of records) if (!held.has(record.address)) writer.release(record, allocator.free);
    records = records.filter((record) => record.references > 0);
  }

  function publish(root: Treap<K, V, W>): number {
    const tree = treeOf(root);
    reclaim();
    const record = createBlock();
    records.push(record);
    try {
      const address = writer.place(record, RECORD_WORDS);
      memory.integers[2 * address + RECORD_TOP] = writer.writeTree(record, tree);
      memory.floats[address] = ++version;
      // This comes last: a reader that sees it sees every write before it.
      Atomics.store(memory.integers, CURRENT, address);
    } finally {
      reclaim();
    }
    return version;
  }

  function connect(): Connection {
    const shared = createSharedBuffer((FIRST_PIN + maxSnapshots) * Int32Array.BYTES_PER_ELEMENT);
    const pins = new Int32Array(shared);
    const { port1: ours, port2: theirs } = new MessageChannel();
    function disconnect(): void {
      Atomics.store(pins, STATE, CLOSED);
      ours.close();
      reclaim();
    }
    ours.addEventListener('close', disconnect);
    readers.add(pins);
    return { link: { link: 1, memory: buffer, pins: shared, port: theirs }, transfer: [theirs as never], disconnect };
  }

  publish(null);
  return Object.freeze({ publish, connect, usedBytes: () => allocator.used * WORD_BYTES });
}
