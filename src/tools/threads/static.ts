/** One root in a buffer of its own. This is a stored format: see docs/formats.md. */
import { checkFields, checkHandle, refuse } from '../../base/arguments';
import { TreapError, tagOf } from '../../base/errors';
import { refuseNewer } from '../../base/formats';
import type { Treap } from '../../base/types';
import { rulesOf } from '../../handle/options';
import type { Handle } from '../../handle/types';
import { treeOf } from '../../tree/root';
import { flatTree } from './flat-node';
import { HEADER_WORDS, MAX_WORDS, Memory, WORD_BYTES } from './memory';
import { createSharedBuffer } from './shared-buffer';
import { createSnapshot, type Snapshot } from './snapshot';
import { createBlock, type Space, Writer } from './writer';

/** The header is four integers: the bytes "EVTR", the format, the length in words, and the top node's address. */
const MAGIC = 0x52545645;
const FORMAT = 2;

class GrowingSpace implements Space {
  memory = new Memory(new ArrayBuffer(1024));
  words = HEADER_WORDS;

  allocate(words: number): number {
    const address = this.words;
    this.words += words;
    if (this.words > MAX_WORDS) throw new TreapError('OUT_OF_SPACE', 'A static buffer holds 2 GiB. Split the tree.');
    if (!this.memory.holds(address, words)) {
      this.memory = this.copyInto(new ArrayBuffer(Math.min(2 * this.words, MAX_WORDS) * WORD_BYTES), address);
    }
    return address;
  }

  copyInto(buffer: ArrayBufferLike, words: number): Memory {
    const copy = new Memory(buffer);
    copy.integers.set(this.memory.integers.subarray(0, 2 * words));
    return copy;
  }
}

/** Writes one root to a flat buffer, for a file. With `shared`, it is one that workers get without a copy. O(n). */
export function toStatic<K, V, W>(
  handle: Handle<K, V, W>,
  root: Treap<K, V, W>,
  options?: { readonly shared?: false },
): ArrayBuffer;
export function toStatic<K, V, W>(
  handle: Handle<K, V, W>,
  root: Treap<K, V, W>,
  options: { readonly shared: true },
): SharedArrayBuffer;
export function toStatic<K, V, W>(
  handle: Handle<K, V, W>,
  root: Treap<K, V, W>,
  options: { readonly shared?: boolean } = {},
): ArrayBufferLike {
  checkHandle(handle);
  const { shared } = checkFields('options', options, ['shared']);
  const space = new GrowingSpace();
  const top = new Writer(space).writeTree(createBlock(), treeOf(root));
  const bytes = space.words * WORD_BYTES;
  const buffer = shared ? createSharedBuffer(bytes) : new ArrayBuffer(bytes);
  space.copyInto(buffer, space.words).integers.set([MAGIC, FORMAT, space.words, top]);
  return buffer;
}

function alignedBytes(source: ArrayBufferLike | ArrayBufferView): Uint8Array {
  if (ArrayBuffer.isView(source)) {
    const bytes = new Uint8Array(source.buffer, source.byteOffset, source.byteLength);
    return source.byteOffset % WORD_BYTES === 0 ? bytes : bytes.slice();
  }
  return /ArrayBuffer$/.test(tagOf(source))
    ? new Uint8Array(source)
    : refuse('buffer', 'a buffer or a view of one', source);
}

/**
 * Reads a buffer from `toStatic` in place. The Handle must order as the one that wrote it. O(1), except that a view
 * which does not start at a multiple of 8 bytes is copied.
 */
export function openStatic<K, V, W>(
  handle: Handle<K, V, W>,
  buffer: ArrayBufferLike | ArrayBufferView,
): Snapshot<K, V, W> {
  const rules = rulesOf(checkHandle(handle));
  const bytes = alignedBytes(buffer);
  const memory = new Memory(bytes.buffer, bytes.byteOffset, Math.floor(bytes.length / WORD_BYTES));
  const [magic, format, words, top] = memory.integers.subarray(0, 2 * HEADER_WORDS);
  if (magic !== MAGIC || format < 1) {
    throw new TreapError('CORRUPT_DATA', 'This is not a static buffer. Pass the whole buffer that toStatic gave.');
  }
  if (format > FORMAT) refuseNewer('buffer', format);
  if (!(words <= memory.floats.length)) {
    throw new TreapError(
      'CORRUPT_DATA',
      `The buffer is cut off after ${bytes.length} bytes. Restore it from another copy.`,
    );
  }
  // This checks the top node, whose size the snapshot reports.
  flatTree(memory, top);
  return createSnapshot(rules, memory, top, 0) as Snapshot<K, V, W>;
}
