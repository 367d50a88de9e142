/** Flat nodes dressed as ordinary ones, so that the tree's own scans and searches read them. */
import type { Entry } from '../../base/types';
import type { Column } from '../../tree/arrays';
import { MAX_HEIGHT, type Node, type Tree } from '../../tree/node';
import type { Run } from '../../tree/run';
import * as layout from './memory';
import { damaged, type Memory } from './memory';

export const sizeAt = (memory: Memory, address: number): number =>
  address === 0 ? 0 : memory.field(address, layout.SIZE);

export const flatTree = (memory: Memory, address: number, depth = 1): Tree =>
  address === 0 ? null : new FlatNode(memory, address, depth);

class FlatNode implements Node {
  readonly size: number;
  private readonly memory: Memory;
  private readonly address: number;
  private readonly depth: number;
  private cachedRun: Run | undefined;

  /** Sizes must add up and fit the memory, so no damage can make a walk longer than the buffer. */
  constructor(memory: Memory, address: number, depth: number) {
    this.memory = memory;
    this.address = address;
    this.depth = depth;
    this.size = memory.field(address, layout.SIZE);
    const length = memory.field(address, layout.LENGTH);
    const left = sizeAt(memory, memory.field(address, layout.LEFT));
    const right = sizeAt(memory, memory.field(address, layout.RIGHT));
    const addsUp = left >= 0 && right >= 0 && length > 0 && left + length + right === this.size;
    if (!addsUp || depth > MAX_HEIGHT || this.size > memory.floats.length) damaged();
  }

  get left(): Tree {
    return flatTree(this.memory, this.memory.field(this.address, layout.LEFT), this.depth + 1);
  }

  get right(): Tree {
    return flatTree(this.memory, this.memory.field(this.address, layout.RIGHT), this.depth + 1);
  }

  get low(): unknown {
    return this.memory.readCell(this.address + layout.LOW);
  }

  get least(): unknown {
    return this.memory.readCell(this.address + layout.LEAST);
  }

  get run(): Run {
    this.cachedRun ??= new FlatRun(this.memory, this.address);
    return this.cachedRun;
  }
}

/** Stands for a value that is not a number, so that only one that is given out is decoded. */
export class Cell {
  constructor(readonly address: number) {}
}

export class FlatRun implements Run {
  readonly lightest: number;
  readonly rank = 0;
  private readonly memory: Memory;
  private readonly address: number;
  private readonly valuesAt: number;
  private readonly weightsAt: number;
  private cachedKeys: Column | undefined = undefined;
  private cachedValues: Column | undefined = undefined;
  private cachedWeights: Column | null | undefined = undefined;

  constructor(memory: Memory, address: number) {
    this.memory = memory;
    this.address = address;
    this.valuesAt = memory.field(address, layout.VALUES);
    this.weightsAt = memory.field(address, layout.WEIGHTS);
    this.lightest = memory.field(address, layout.LIGHTEST);
  }

  private column(name: number): Column {
    const { memory, address } = this;
    const start = memory.field(address, name);
    const items: unknown[] = new Array(memory.field(address, layout.LENGTH));
    for (let i = 0; i < items.length; i++) {
      const number = memory.floats[start + i] ?? damaged();
      items[i] = !Number.isNaN(number)
        ? number
        : name === layout.VALUES
          ? new Cell(start + i)
          : memory.readCell(start + i);
    }
    return items;
  }

  get keys(): Column {
    this.cachedKeys ??= this.column(layout.KEYS);
    return this.cachedKeys;
  }

  get values(): Column {
    this.cachedValues ??= this.column(layout.VALUES);
    return this.cachedValues;
  }

  get weights(): Column | null {
    this.cachedWeights ??= this.weightsAt === 0 ? null : this.column(layout.WEIGHTS);
    return this.cachedWeights;
  }

  decodeEntry(index: number): Entry {
    const { memory, valuesAt, weightsAt } = this;
    return {
      key: this.keys[index],
      value: memory.readCell(valuesAt + index),
      weight: weightIn(memory, weightsAt, index),
    };
  }

  get least(): unknown {
    return weightIn(this.memory, this.weightsAt, this.lightest);
  }
}

/** `weightsAt` is the address of a run's weights, or 0 if it has none. */
export function weightIn(memory: Memory, weightsAt: number, index: number): unknown {
  return weightsAt === 0 ? null : memory.readCell(weightsAt + index);
}
