/** The one edit of a rope. */
import { drawRank } from '../join/rank';
import { drop, join, joinValues, take } from './join';
import { type Kind, longestRun, type Rope, type RopeNode, sizeOf, type Values } from './node';

/** `node` after an edit turned its child `before` into `after`, which is now `left` or `right`. */
function withChild<V extends Values>(
  kind: Kind<V>,
  node: RopeNode<V>,
  left: Rope<V>,
  right: Rope<V>,
  before: RopeNode<V>,
  after: Rope<V>,
): Rope<V> {
  const { run } = node;
  // A short leaf has no neighbour below it to coalesce with, so its parent takes it in.
  if (after === null || after.size < kind.minRun) return joinValues(kind, left, run.values, run.rank, right);
  const fits = after.run === before.run || after.run.rank < run.rank;
  return fits ? kind.copyNode(node, left, right, before, after) : join(kind, left, run, right);
}

/**
 * Puts `inserted` in place of the values from `from` up to `to`. The edit is made at the highest run that it touches,
 * even if only at an end, so a subtree's edit never changes the values next to its ancestors' runs.
 */
export function spliceRope<V extends Values>(
  kind: Kind<V>,
  rope: Rope<V>,
  from: number,
  to: number,
  inserted: V,
): Rope<V> {
  if (rope === null) {
    const { length } = inserted;
    return joinValues(
      kind,
      null,
      length > kind.maxRun ? inserted : kind.slice(inserted, 0, length),
      drawRank(0, length),
      null,
    );
  }
  const { left, right } = rope;
  const start = sizeOf(left);
  if (to < start) {
    const after = spliceRope(kind, left, from, to, inserted);
    return withChild(kind, rope, after, right, left as RopeNode<V>, after);
  }
  const end = rope.size - sizeOf(right);
  if (from > end) {
    const after = spliceRope(kind, right, from - end, to - end, inserted);
    return withChild(kind, rope, left, after, right as RopeNode<V>, after);
  }
  const { run } = rope;
  const values = kind.splice(run.values, Math.max(from, start) - start, Math.min(to, end) - start, inserted);
  const longest = run.values.length > kind.maxRun ? longestRun(kind) : kind.maxRun;
  const isInside = from > start && to < end && values.length >= kind.minRun && values.length <= longest;
  if (isInside) return kind.createNode(left, kind.createRun(values, run.rank), right);
  return joinValues(kind, take(kind, left, from), values, run.rank, drop(kind, right, to - end));
}
