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
 * After one query whose many results were kept, V8 would put all that a filled literal makes among long-lived objects,
 * and later queries would take four times as long. It does not track an empty literal.
 */
function intervalOf<P, V>(start: P, end: P, value: V): Interval<P, V> {
  const interval = {} as { start: P; end: P; value: V };
  interval.start = start;
  interval.end = end;
  interval.value = value;
  return interval;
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
    // Starts are not checked here. The first one that is too late ends the query before any later node is opened.
    for (; tree !== null && this.reaches(tree.least); tree = tree.left) this.pending.push(tree);
  }

  private nextInterval(): Interval<P, V> | undefined {
    for (;;) {
      const { run } = this;
      for (let i = this.index; i < run.keys.length; i++) {
        if (!this.reaches(weightAt(run, i))) continue;
        const key = run.keys[i] as readonly P[];
        if (!this.startsInTime(key)) return undefined;
        this.index = i + 1;
        return intervalOf(key[0], key[1], run.values[i] as V);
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
