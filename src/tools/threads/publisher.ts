import { checkFields, checkHandle, checkInteger, refuse } from '../../base/arguments';
import { TreapError } from '../../base/errors';
import type { Treap } from '../../base/types';
import type { Handle } from '../../handle/types';
import type { Tree } from '../../tree/node';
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
  /** Disconnects every reader and frees every version. An open link keeps a publisher alive until this. O(blocks). */
  readonly close: () => void;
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
  const readers = new Map<Int32Array, MessagePort>();
  let records: Block[] = [];
  let version = -1;
  let status: 'idle' | 'writing' | 'closed' = 'idle';

  function checkOpen(): void {
    if (status === 'closed') throw new TreapError('DISCONNECTED', 'This publisher was closed. Create another.');
  }

  function checkIdle(call: string): void {
    if (status !== 'writing') return;
    throw new TreapError(
      'INVALID_ARGUMENT',
      `${call} was called during a publish, as from a getter. Call it afterwards.`,
    );
  }

  function reclaim(): void {
    const held = new Set(status === 'closed' ? [] : [Atomics.load(memory.integers, CURRENT)]);
    for (const [pins, port] of readers) {
      const end = Atomics.load(pins, PINS_END);
      if (Atomics.load(pins, STATE) === CLOSED) {
        readers.delete(pins);
        port.close();
      } else {
        for (let pin = FIRST_PIN; pin < end; pin++) held.add(Atomics.load(pins, pin));
      }
    }
    for (const record of records) if (!held.has(record.address)) writer.release(record, allocator.free);
    records = records.filter((record) => record.references > 0);
  }

  /** Writes a whole version or nothing. */
  function writeRecord(tree: Tree): Block {
    const record = createBlock();
    status = 'writing';
    try {
      const address = writer.place(record, RECORD_WORDS);
      memory.integers[2 * address + RECORD_TOP] = writer.writeTree(record, tree);
      memory.floats[address] = ++version;
      return record;
    } catch (error) {
      // It was never current, so a pin on its address is a stale one, and must not keep half-written blocks for reuse.
      writer.release(record, allocator.free);
      throw error;
    } finally {
      status = 'idle';
    }
  }

  function publish(root: Treap<K, V, W>): number {
    checkOpen();
    checkIdle('publish');
    const tree = treeOf(root);
    reclaim();
    const record = writeRecord(tree);
    records.push(record);
    // This comes last: a reader that sees it sees every write before it.
    Atomics.store(memory.integers, CURRENT, record.address);
    reclaim();
    return version;
  }

  function connect(): Connection {
    checkOpen();
    const shared = createSharedBuffer((FIRST_PIN + maxSnapshots) * Int32Array.BYTES_PER_ELEMENT);
    const pins = new Int32Array(shared);
    const { port1: ours, port2: theirs } = new MessageChannel();
    function disconnect(): void {
      Atomics.store(pins, STATE, CLOSED);
      reclaim();
    }
    ours.addEventListener('close', disconnect);
    readers.set(pins, ours);
    return { link: { link: 1, memory: buffer, pins: shared, port: theirs }, transfer: [theirs as never], disconnect };
  }

  function close(): void {
    checkIdle('close');
    status = 'closed';
    for (const pins of readers.keys()) Atomics.store(pins, STATE, CLOSED);
    reclaim();
  }

  publish(null);
  return Object.freeze({ publish, connect, close, usedBytes: () => allocator.used * WORD_BYTES });
}
