import { isLighter, type Order } from './order';
import type { Run } from './run';

/** A run of entries, with the smaller keys to its left. This is a stored format: see docs/formats.md. */
export interface Node {
  readonly left: Tree;
  readonly right: Tree;
  /** The run's first key, so that a search touches no array until it has found its node. */
  readonly low: unknown;
  readonly run: Run;
  /** The number of entries in the subtree. */
  readonly size: number;
  /** The least weight in the subtree. */
  readonly least: unknown;
}

export type Tree = Node | null;

/** No scheme comes near this height with any tree that fits in memory, so a taller tree is damaged. */
export const MAX_HEIGHT = 256;

/** A node on a copied path. Its fields are in the order of `createNode`'s, which gives all nodes one hidden class. */
export function assembleNode(left: Tree, right: Tree, low: unknown, run: Run, size: number, least: unknown): Node {
  // V8 would box a fraction again in each copy of a field that has held only numbers, so this starts as `null`.
  const node = { left, right, low, run, size, least: null as unknown };
  node.least = least;
  return node;
}

export function sizeOf(tree: Tree): number {
  return tree === null ? 0 : tree.size;
}

export function heightOf(tree: Tree): number {
  return tree === null ? 0 : 1 + Math.max(heightOf(tree.left), heightOf(tree.right));
}

export function leastOf(order: Order, left: Tree, run: Run, right: Tree): unknown {
  let least = run.least;
  if (left !== null && !isLighter(order, least, left.least)) least = left.least;
  if (right !== null && isLighter(order, right.least, least)) least = right.least;
  return least;
}

/** Makes a node from its parts, without balancing. */
export function createNode(order: Order, left: Tree, run: Run, right: Tree): Node {
  const size = sizeOf(left) + run.keys.length + sizeOf(right);
  // Not `assembleNode`: after a bulk build, V8 takes all that this literal makes for long-lived, and copied paths are not.
  const node = { left, right, low: run.keys[0], run, size, least: null as unknown };
  node.least = leastOf(order, left, run, right);
  return node;
}

export function firstRun(node: Node): Run {
  return node.left === null ? node.run : firstRun(node.left);
}

export function lastRun(node: Node): Run {
  return node.right === null ? node.run : lastRun(node.right);
}
