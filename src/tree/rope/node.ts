/**
 * A rope is a treap keyed by position. Lists and texts are both ropes: a `Kind` holds all that differs between them.
 * The nodes are stored formats: see docs/formats.md.
 */

/** What a run holds: an array of items, or a string of UTF-16 code units. */
export type Values = ArrayLike<unknown>;

export interface RopeRun<V extends Values> {
  readonly values: V;
  readonly rank: number;
}

export interface RopeNode<V extends Values> {
  readonly left: Rope<V>;
  readonly right: Rope<V>;
  readonly run: RopeRun<V>;
  /** The number of values in the subtree. */
  readonly size: number;
}

export type Rope<V extends Values> = RopeNode<V> | null;

export interface Kind<V extends Values> {
  readonly name: string;
  /** Only the first and the last run of a rope may be shorter than this. */
  readonly minRun: number;
  /** An edit cuts up a run that grows past this. */
  readonly maxRun: number;
  /** How long the pieces are, at most, when many values arrive at once. */
  readonly freshRun: number;
  readonly empty: V;
  /** A copy of part of `values`, which does not keep the rest alive. */
  slice(values: V, from: number, to: number): V;
  splice(values: V, from: number, to: number, inserted: V): V;
  concat(first: V, second: V): V;
  /** The values of a span of a rope. */
  read(rope: Rope<V>, from: number, to: number): V;
  /** Whether two neighbouring values, such as a CR and an LF, must stay in one run. */
  isPair(first: unknown, second: unknown): boolean;
  createRun(values: V, rank: number): RopeRun<V>;
  /** Makes a node from its parts, without balancing. */
  createNode(left: Rope<V>, run: RopeRun<V>, right: Rope<V>): RopeNode<V>;
  /** `createNode` for a `node` whose child `before` became `after`. It reads neither the sibling nor the run. */
  copyNode(node: RopeNode<V>, left: Rope<V>, right: Rope<V>, before: RopeNode<V>, after: RopeNode<V>): RopeNode<V>;
}

/** A fresh run has room to grow, or the first edit of each would cut it. */
export const longestRun = (kind: Kind<Values>): number => kind.freshRun + kind.minRun;

export function sizeOf(rope: Rope<Values>): number {
  return rope === null ? 0 : rope.size;
}

export function valueAt(rope: Rope<Values>, index: number): unknown {
  while (rope !== null) {
    const start = sizeOf(rope.left);
    if (index < start) {
      rope = rope.left;
      continue;
    }
    const { values } = rope.run;
    index -= start;
    if (index < values.length) return values[index];
    index -= values.length;
    rope = rope.right;
  }
  return undefined;
}

/** Calls `visit` in order with each run that overlaps a span, and with the part of it that does. */
export function visitSpan<V extends Values>(
  rope: Rope<V>,
  from: number,
  to: number,
  visit: (values: V, from: number, to: number) => void,
): void {
  if (rope === null || from >= to) return;
  const { values } = rope.run;
  const start = sizeOf(rope.left);
  const end = start + values.length;
  if (from < start) visitSpan(rope.left, from, to, visit);
  if (from < end && to > start) visit(values, Math.max(from, start) - start, Math.min(to, end) - start);
  if (to > end) visitSpan(rope.right, from - end, to - end, visit);
}
