import { sizeOf } from '../../tree/rope/node';
import type { Items, ListNode } from './state';

/** Iterates `count` items after skipping `skip`. It is a class because generators are several times slower. */
export class ItemScan<T> implements IterableIterator<T> {
  private items: Items = [];
  /** The next item of the run, and the first past those wanted. */
  private index = 0;
  private stop = 0;
  private readonly step: number;
  /** The nodes whose runs are still to come, nearest last. */
  private readonly pending: ListNode[] = [];
  private skip: number;
  private remaining: number;

  constructor(top: ListNode | null, skip: number, count: number, step: 1 | -1) {
    this.step = step;
    this.skip = skip;
    this.remaining = count;
    this.descend(top);
  }

  private descend(node: ListNode | null): void {
    while (node !== null) {
      const far = this.step > 0 ? node.right : node.left;
      if (this.skip > 0 && this.skip >= node.size - sizeOf(far)) {
        this.skip -= node.size - sizeOf(far);
        node = far;
      } else {
        this.pending.push(node);
        node = this.step > 0 ? node.left : node.right;
      }
    }
  }

  private nextRun(): boolean {
    const node = this.remaining > 0 ? this.pending.pop() : undefined;
    if (node === undefined) return false;
    this.items = node.run.values;
    const count = Math.min(this.items.length - this.skip, this.remaining);
    this.index = this.step > 0 ? this.skip : this.items.length - 1 - this.skip;
    this.stop = this.index + count * this.step;
    this.skip = 0;
    this.remaining -= count;
    this.descend(this.step > 0 ? node.right : node.left);
    return true;
  }

  // The result is built in one place, which lets the engine drop the allocation inside a loop.
  next(): IteratorResult<T> {
    const done = this.index === this.stop && !this.nextRun();
    let value: unknown;
    if (!done) {
      value = this.items[this.index];
      this.index += this.step;
    }
    return { done, value } as IteratorResult<T>;
  }

  [Symbol.iterator](): this {
    return this;
  }
}
