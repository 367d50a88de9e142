/**
 * Writes trees into flat memory. Each node, array, string and object becomes one block, found again by its identity,
 * so the blocks share as the versions do. Only the writer's thread counts references to them.
 */
import { describe, TreapError } from '../../base/errors';
import { hashOf } from '../../saving/persist/checksum';
import { encode } from '../../saving/persist/codec';
import { readWeight } from '../../tree/arrays';
import type { Node, Tree } from '../../tree/node';
import * as layout from './memory';
import { Memory } from './memory';

/** Where blocks live. Allocating may replace `memory`. */
export interface Space {
  readonly memory: Memory;
  allocate(words: number): number;
}

export interface Block {
  readonly source: unknown;
  /** What the writer finds it by. */
  readonly name: unknown;
  /** The blocks that this one refers to, once for each reference. */
  readonly parts: Block[];
  references: number;
  address: number;
  words: number;
}

export const createBlock = (source?: unknown, name?: unknown): Block => ({
  source,
  name,
  parts: [],
  references: 1,
  address: 0,
  words: 0,
});

/** V8 hashes a longer string by its length alone, so a Map of many would compare each with all the others. */
const LONGEST_HASHED = 16_383;

/** A long string goes by a hash of its own, which is a number and so no other block's name. */
const nameOf = (source: unknown): unknown =>
  typeof source === 'string' && source.length > LONGEST_HASHED ? hashOf(source) : source;

export class Writer {
  private readonly space: Space;
  private readonly blocks = new Map<unknown, Block>();

  constructor(space: Space) {
    this.space = space;
  }

  /** Writes what is new in `tree`, and gives its address. Even if this throws, releasing `owner` undoes it. */
  writeTree(owner: Block, tree: Tree): number {
    return tree === null ? 0 : this.refer(owner, tree, (block) => this.fillNode(block, tree));
  }

  /** Drops one reference, and frees every block that only it kept. */
  release(block: Block, free: (address: number, words: number) => void): void {
    if (--block.references > 0) return;
    if (this.blocks.get(block.name) === block) this.blocks.delete(block.name);
    free(block.address, block.words);
    for (const part of block.parts) this.release(part, free);
  }

  place(block: Block, words: number): number {
    block.address = this.space.allocate(words);
    block.words = words;
    return block.address;
  }

  private refer(owner: Block, source: unknown, fill: (block: Block) => void): number {
    const name = nameOf(source);
    const known = this.blocks.get(name);
    const block = known !== undefined && known.source === source ? known : createBlock(source, name);
    owner.parts.push(block);
    if (block === known) {
      block.references++;
    } else {
      this.blocks.set(name, block);
      fill(block);
    }
    return block.address;
  }

  private fillNode(block: Block, node: Node): void {
    const { keys, values, weights, lightest } = node.run;
    const address = this.place(block, layout.NODE_WORDS);
    const set = (field: number, integer: number): void => {
      this.space.memory.integers[2 * address + field] = integer;
    };
    set(layout.KEYS, this.writeColumn(block, keys, keys));
    set(layout.VALUES, this.writeColumn(block, values, keys));
    set(layout.WEIGHTS, weights === null ? 0 : this.writeColumn(block, weights, keys));
    set(layout.LEFT, this.writeTree(block, node.left));
    set(layout.RIGHT, this.writeTree(block, node.right));
    set(layout.LENGTH, keys.length);
    set(layout.SIZE, node.size);
    set(layout.LIGHTEST, lightest);
    this.writeCell(block, address + layout.LOW, node.low);
    this.writeCell(block, address + layout.LEAST, node.least);
  }

  private writeColumn(owner: Block, column: readonly unknown[], keys: readonly unknown[]): number {
    return this.refer(owner, column, (block) => {
      const address = this.place(block, column.length);
      let index = 0;
      try {
        for (; index < column.length; index++) this.writeCell(block, address + index, readWeight(column, index));
      } catch (error) {
        if (!(error instanceof TreapError) || error.code === 'OUT_OF_SPACE') throw error;
        throw new TreapError(
          error.code,
          `The entry of key ${describe(keys[index])} cannot be shared. ${error.message}`,
        );
      }
    });
  }

  private writeCell(owner: Block, address: number, value: unknown): void {
    if (typeof value === 'number' && !Number.isNaN(value)) {
      this.space.memory.floats[address] = value;
      return;
    }
    const constant = layout.CONSTANTS.findIndex((candidate) => Object.is(candidate, value));
    const isString = typeof value === 'string';
    const payload =
      constant >= 0
        ? constant
        : this.refer(owner, value, (block) => this.fillText(block, isString ? value : encode(value)));
    const { integers } = this.space.memory;
    integers[2 * address] = payload;
    integers[2 * address + 1] = constant >= 0 ? layout.CONSTANT : isString ? layout.STRING : layout.ENCODED;
  }

  private fillText(block: Block, text: string): void {
    const width = /[\u0100-\uffff]/.test(text) ? 2 : 1;
    const address = this.place(block, Memory.textWords(text.length, width));
    this.space.memory.writeText(address, text, width);
  }
}
