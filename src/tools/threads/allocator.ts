/** Hands out words of a fixed memory. Only the writer uses it, so its lists are ordinary arrays. */
import { TreapError } from '../../base/errors';
import { HEADER_WORDS, MAX_WORDS, type Memory, WORD_BYTES } from './memory';
import type { Space } from './writer';

/** Blocks come in these sizes: each up to this many words, and then steps of an eighth. */
const EXACT_SIZES = 32;

function blockSizes(): number[] {
  const sizes: number[] = [];
  for (let size = 0; size < 2 * MAX_WORDS; size += size < EXACT_SIZES ? 1 : size >> 3) sizes.push(size);
  return sizes;
}

const SIZES = /* @__PURE__ */ blockSizes();

const classOf = (words: number): number => (words <= EXACT_SIZES ? words : SIZES.findIndex((size) => size >= words));

export class Allocator implements Space {
  readonly memory: Memory;
  /** The words in blocks that are in use. */
  used = 0;
  /** No word from here up is in use or in a list. Growing upwards leaves the pages above untouched. */
  private top = HEADER_WORDS;
  private readonly vacant: number[][] = SIZES.map(() => []);
  private freedSinceMerge = 0;

  constructor(memory: Memory) {
    this.memory = memory;
  }

  allocate(words: number): number {
    const sizeClass = classOf(words);
    // Merging sorts every vacant block, so it waits until enough has been freed to pay for that.
    const address =
      this.reuse(sizeClass) ??
      (this.freedSinceMerge > this.top ? this.mergeAndReuse(sizeClass) : undefined) ??
      this.extend(sizeClass) ??
      this.mergeAndReuse(sizeClass) ??
      this.extend(sizeClass);
    if (address === undefined) {
      throw new TreapError(
        'OUT_OF_SPACE',
        `The ${this.memory.floats.length * WORD_BYTES} bytes of shared memory are full. Raise maxBytes, or release old snapshots.`,
      );
    }
    this.used += SIZES[sizeClass];
    return address;
  }

  readonly free = (address: number, words: number): void => {
    const size = SIZES[classOf(words)];
    this.used -= size;
    this.freedSinceMerge += size;
    this.vacate(address, size);
  };

  private vacate(address: number, words: number): void {
    while (words > 0) {
      const sizeClass = classOf(words + 1) - 1;
      this.vacant[sizeClass].push(address);
      address += SIZES[sizeClass];
      words -= SIZES[sizeClass];
    }
  }

  private reuse(wanted: number): number | undefined {
    for (let sizeClass = wanted; sizeClass < SIZES.length; sizeClass++) {
      const address = this.vacant[sizeClass].pop();
      if (address === undefined) continue;
      this.vacate(address + SIZES[wanted], SIZES[sizeClass] - SIZES[wanted]);
      return address;
    }
    return undefined;
  }

  private extend(sizeClass: number): number | undefined {
    const address = this.top;
    if (!this.memory.holds(address, SIZES[sizeClass])) return undefined;
    this.top += SIZES[sizeClass];
    return address;
  }

  /** Joins vacant neighbours, so that space freed in one size can serve another. */
  private mergeAndReuse(wanted: number): number | undefined {
    const blocks = this.vacant.flatMap((list, sizeClass) => list.splice(0).map((start) => [start, SIZES[sizeClass]]));
    let start = 0;
    let end = 0;
    for (const [address, words] of blocks.sort((a, b) => a[0] - b[0])) {
      if (address > end) {
        this.vacate(start, end - start);
        start = address;
      }
      end = address + words;
    }
    if (end === this.top) this.top = start;
    else this.vacate(start, end - start);
    this.freedSinceMerge = 0;
    return this.reuse(wanted);
  }
}
