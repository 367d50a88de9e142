/** Flat nodes dressed as ordinary ones, so that the tree's own scans and searches read them. */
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

/** Its `values` are the addresses of cells, so that only a value that is given out is decoded. */
class FlatRun implements Run {
  readonly lightest: number;
  readonly rank = 0;
  private readonly memory: Memory;
  private readonly address: number;
  private readonly columns: (readonly unknown[] | undefined)[] = [];

  constructor(memory: Memory, address: number) {
    this.memory = memory;
    this.address = address;
    this.lightest = memory.field(address, layout.LIGHTEST);
  }

  private column(name: number): readonly unknown[] {
    const { memory, address } = this;
    if (this.columns[name] !== undefined) return this.columns[name];
    const start = memory.field(address, name);
    const end = start + memory.field(address, layout.LENGTH);
    const items: unknown[] = [];
    for (let cell = start; cell < end; cell++) items.push(name === layout.VALUES ? cell : memory.readCell(cell));
    this.columns[name] = items;
    return items;
  }

  get keys(): readonly unknown[] {
    return this.column(layout.KEYS);
  }

  get values(): readonly unknown[] {
    return this.column(layout.VALUES);
  }

  get weights(): readonly unknown[] | null {
    return this.memory.field(this.address, layout.WEIGHTS) === 0 ? null : this.column(layout.WEIGHTS);
  }

  get least(): unknown {
    return weightIn(this.memory, this.address, this.lightest);
  }
}

export function weightIn(memory: Memory, node: number, index: number): unknown {
  const weights = memory.field(node, layout.WEIGHTS);
  return weights === 0 ? null : memory.readCell(weights + index);
}
