import type { Column } from '../../tree/arrays';
import type { Node, Tree } from '../../tree/node';
import { type Order, precedes } from '../../tree/order';
import { EMPTY_RUN, type Run, weightAt } from '../../tree/run';

/** The points from `start` up to, and without, `end`. */
export interface Interval<P, V> {
  readonly start: P;
  readonly end: P;
  readonly value: V;
}

/**
 * Iterates, in order, the intervals that end after `from` and start before `to`; without a `to`, at or before `from`.
 * It reads ends from the weights, and so opens the key of no interval that ends too early.
 */
export class Query<P, V> implements IterableIterator<Interval<P, V>> {
  /** The nodes whose runs are still to come, nearest last. */
  private readonly pending: Node[] = [];
  private run: Run = EMPTY_RUN;
  private index = 0;

  constructor(
    private readonly points: Order,
    tree: Tree,
    private readonly from: P,
    private readonly to: P | undefined,
  ) {
    this.descend(tree);
  }

  private reaches(end: unknown): boolean {
    return precedes(this.points, this.from, end);
  }

  private startsInTime(key: unknown): boolean {
    const start = (key as Column)[0];
    return this.to === undefined ? !precedes(this.points, this.from, start) : precedes(this.points, start, this.to);
  }

  private descend(tree: Tree): void {
    for (; tree !== null && this.reaches(tree.least); tree = tree.left) {
      if (this.startsInTime(tree.low)) this.pending.push(tree);
    }
  }

  private nextInterval(): Interval<P, V> | undefined {
    for (;;) {
      const { run } = this;
      for (let i = this.index; i < run.keys.length; i++) {
        if (!this.reaches(weightAt(run, i))) continue;
        const key = run.keys[i] as readonly P[];
        if (!this.startsInTime(key)) return undefined;
        this.index = i + 1;
        return { start: key[0], end: key[1], value: run.values[i] as V };
      }
      const node = this.pending.pop();
      if (node === undefined) return undefined;
      this.run = this.reaches(node.run.least) ? node.run : EMPTY_RUN;
      this.index = 0;
      this.descend(node.right);
    }
  }

  next(): IteratorResult<Interval<P, V>> {
    const value = this.nextInterval();
    return { done: value === undefined, value } as IteratorResult<Interval<P, V>>;
  }

  [Symbol.iterator](): this {
    return this;
  }
}
