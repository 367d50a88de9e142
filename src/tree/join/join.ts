/**
 * Constructors in layers. `join` restores balance; `glue` also restores run lengths; the `with` functions are
 * `glue` for a node of which one part changed, and skip whatever that change cannot have broken.
 */
import { assembleNode, createNode, firstRun, lastRun, leastOf, type Node, sizeOf, type Tree } from '../node';
import { isSame } from '../order';
import type { Rules } from '../rules';
import { concatRuns, EMPTY_RUN, type Run, sliceRun } from '../run';
import { drawBalancedRank, drawEndRanks } from './rank';

export function join(rules: Rules, left: Tree, run: Run, right: Tree): Node {
  return rules.scheme.join(rules.weights, left, run, right);
}

function withoutFirstRun(rules: Rules, node: Node): Tree {
  return node.left === null ? node.right : join(rules, withoutFirstRun(rules, node.left), node.run, node.right);
}

function withoutLastRun(rules: Rules, node: Node): Tree {
  return node.right === null ? node.left : join(rules, node.left, node.run, withoutLastRun(rules, node.right));
}

/** How long to make fresh runs: with room to grow, or the first insert into each would cut it. */
export const freshRunLength = (rules: Rules): number => Math.ceil(rules.maxRun * 0.75);

/** A perfectly balanced tree of the runs from `from` up to `to`. `runAt` is given the rank that each should have. */
export function joinRuns(
  rules: Rules,
  seed: number,
  runAt: (index: number, rank: number) => Run,
  from: number,
  to: number,
): Tree {
  if (from === to) return null;
  const middle = (from + to) >>> 1;
  const left = joinRuns(rules, seed, runAt, from, middle);
  const run = runAt(middle, drawBalancedRank(seed, middle, to - from));
  return join(rules, left, run, joinRuns(rules, seed, runAt, middle + 1, to));
}

/** Joins a run that is too long as even pieces. */
function joinPieces(rules: Rules, left: Tree, run: Run, right: Tree): Node {
  const length = run.keys.length;
  const count = Math.ceil(length / freshRunLength(rules));
  const start = (index: number): number => Math.floor((index * length) / count);
  const piece = (index: number, rank: number): Run =>
    sliceRun(rules.weights, run, start(index), start(index + 1), rank);
  const [first, last] = drawEndRanks(run.rank, sizeOf(left) + sizeOf(right));
  const front = join(rules, left, piece(0, first), joinRuns(rules, run.rank, piece, 1, count - 1));
  return join(rules, front, piece(count - 1, last), right);
}

/** Like `join`, for a run of any length, even none, between trees that may have short runs at their ends. */
export function glue(rules: Rules, left: Tree, run: Run, right: Tree): Tree {
  const { minRun, weights } = rules;
  while (left !== null && Math.min(lastRun(left).keys.length, run.keys.length) < minRun) {
    run = concatRuns(weights, lastRun(left), run);
    left = withoutLastRun(rules, left);
  }
  while (right !== null && Math.min(firstRun(right).keys.length, run.keys.length) < minRun) {
    run = concatRuns(weights, run, firstRun(right));
    right = withoutFirstRun(rules, right);
  }
  if (run.keys.length === 0) return null;
  return run.keys.length > rules.maxRun ? joinPieces(rules, left, run, right) : join(rules, left, run, right);
}

export function concat(rules: Rules, left: Tree, right: Tree): Tree {
  return left === null || right === null ? (left ?? right) : glue(rules, left, EMPTY_RUN, right);
}

/** `glue` for parts that came from `node`, giving `node` itself when none changed. */
export function withParts(rules: Rules, node: Node, left: Tree, run: Run, right: Tree): Tree {
  return left === node.left && run === node.run && right === node.right ? node : glue(rules, left, run, right);
}

/** `node` after one entry of its run was added, changed or removed. */
export function withRun(rules: Rules, node: Node, run: Run): Tree {
  if (run === node.run) return node;
  const { left, right } = node;
  const { minRun, weights } = rules;
  const length = run.keys.length;
  if (length < minRun || length > rules.maxRun + 1 || rules.scheme.ranksSuffice === false)
    return glue(rules, left, run, right);
  if (length <= rules.maxRun) return createNode(weights, left, run, right);
  // Keys that arrive in order never return to the run they leave behind, so leave that one fuller.
  const appended = run.keys[length - 2] === node.run.keys[length - 2];
  if (!appended && run.keys[0] === node.low) return joinPieces(rules, left, run, right);
  const cut = appended ? length - minRun : minRun;
  const [first, last] = drawEndRanks(run.rank, sizeOf(left) + sizeOf(right));
  const front = join(rules, left, sliceRun(weights, run, 0, cut, first), null);
  return join(rules, front, sliceRun(weights, run, cut, length, last), right);
}

/**
 * Whether a child's replacement leaves its parent balanced and with runs of the right length. A short leaf does not:
 * it has no neighbour below it to coalesce with, so its parent takes it in.
 */
export function fitsInPlace(rules: Rules, before: Node, after: Tree): after is Node {
  if (after === null || after.size < rules.minRun || rules.scheme.ranksSuffice === false) return false;
  return after.run === before.run || after.run.rank === before.run.rank;
}

/** `node` after an edit below it turned its child `before` into `after`, now `left` or `right`. */
export function withChild(rules: Rules, node: Node, left: Tree, right: Tree, before: Node, after: Tree): Tree {
  if (after === before) return node;
  const { run } = node;
  if (!fitsInPlace(rules, before, after)) return (sizeOf(after) < rules.minRun ? glue : join)(rules, left, run, right);
  // The usual case reads neither the sibling nor the run, each of which would be a cache miss.
  const least = isSame(after.least, before.least) ? node.least : leastOf(rules.weights, left, run, right);
  return assembleNode(left, right, node.low, run, node.size + after.size - before.size, least);
}
