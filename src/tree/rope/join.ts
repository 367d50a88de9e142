/** Constructors in layers, as for keyed trees: `join` restores balance, and `joinValues` also keeps runs within their lengths. */
import { drawBalancedRank, drawEndRanks } from '../join/rank';
import { createRankedJoin } from '../join/ranked-join';
import { type Kind, type Rope, type RopeNode, type RopeRun, sizeOf, type Values } from './node';

type Join = <V extends Values>(kind: Kind<V>, left: Rope<V>, run: RopeRun<V>, right: Rope<V>) => RopeNode<V>;

export const join = /* @__PURE__ */ createRankedJoin<Kind<Values>, RopeNode<Values>>(
  (kind, left, run, right) => kind.createNode(left, run, right),
  (run, rank, kind) => kind.createRun(run.values, rank),
) as Join;

const firstRun = <V extends Values>(node: RopeNode<V>): RopeRun<V> => (node.left ? firstRun(node.left) : node.run);
const lastRun = <V extends Values>(node: RopeNode<V>): RopeRun<V> => (node.right ? lastRun(node.right) : node.run);

/** The first `count` values. What is left of a treap is still a treap, so nothing is balanced. */
export function take<V extends Values>(kind: Kind<V>, rope: Rope<V>, count: number): Rope<V> {
  if (rope === null || count >= rope.size) return rope;
  const { left, run, right } = rope;
  const inRun = count - sizeOf(left);
  if (inRun <= 0) return take(kind, left, count);
  if (inRun >= run.values.length) return kind.createNode(left, run, take(kind, right, inRun - run.values.length));
  return kind.createNode(left, kind.createRun(kind.slice(run.values, 0, inRun), run.rank), null);
}

/** All but the first `count` values. */
export function drop<V extends Values>(kind: Kind<V>, rope: Rope<V>, count: number): Rope<V> {
  if (rope === null || count <= 0) return rope;
  const { left, run, right } = rope;
  const { length } = run.values;
  const inRun = count - sizeOf(left);
  if (inRun >= length) return drop(kind, right, inRun - length);
  if (inRun <= 0) return kind.createNode(drop(kind, left, count), run, right);
  return kind.createNode(null, kind.createRun(kind.slice(run.values, inRun, length), run.rank), right);
}

/** Joins values that are too many for one run as even pieces. */
function joinPieces<V extends Values>(kind: Kind<V>, left: Rope<V>, values: V, seed: number, right: Rope<V>): Rope<V> {
  const count = Math.max(2, Math.ceil(values.length / kind.freshRun));
  function start(index: number): number {
    const at = Math.floor((index * values.length) / count);
    return index > 0 && index < count && kind.isPair(values[at - 1], values[at]) ? at + 1 : at;
  }
  const piece = (index: number, rank: number): RopeRun<V> =>
    kind.createRun(kind.slice(values, start(index), start(index + 1)), rank);
  function balanced(from: number, to: number): Rope<V> {
    if (from === to) return null;
    const middle = (from + to) >>> 1;
    const rank = drawBalancedRank(seed, middle, to - from);
    return join(kind, balanced(from, middle), piece(middle, rank), balanced(middle + 1, to));
  }
  const [first, last] = drawEndRanks(seed, sizeOf(left) + sizeOf(right));
  return join(kind, join(kind, left, piece(0, first), balanced(1, count - 1)), piece(count - 1, last), right);
}

/** Whether two stretches of values can be neighbouring runs. */
function canMeet(kind: Kind<Values>, first: Values, second: Values): boolean {
  return Math.min(first.length, second.length) >= kind.minRun && !kind.isPair(first[first.length - 1], second[0]);
}

/** Like `join`, for any number of values, even none, between ropes that may have short runs at their ends. */
export function joinValues<V extends Values>(
  kind: Kind<V>,
  left: Rope<V>,
  values: V,
  rank: number,
  right: Rope<V>,
): Rope<V> {
  while (left !== null && !canMeet(kind, lastRun(left).values, values)) {
    const last = lastRun(left);
    values = kind.concat(last.values, values);
    rank = last.rank;
    left = take(kind, left, left.size - last.values.length);
  }
  while (right !== null && !canMeet(kind, values, firstRun(right).values)) {
    const first = firstRun(right);
    values = kind.concat(values, first.values);
    right = drop(kind, right, first.values.length);
  }
  if (values.length === 0) return null;
  if (values.length > kind.maxRun) return joinPieces(kind, left, values, rank, right);
  return join(kind, left, kind.createRun(values, rank), right);
}

export function concatRopes<V extends Values>(kind: Kind<V>, left: Rope<V>, right: Rope<V>): Rope<V> {
  return left === null || right === null ? (left ?? right) : joinValues(kind, left, kind.empty, 0, right);
}
