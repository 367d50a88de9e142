/** Finds what two ropes share by identity, without looking inside it. */
import { heapPop, heapPush } from '../../../base/heap';
import type { Rope, RopeNode, Values } from '../node';
import { longestChain, type Match } from './gap';

type Node = RopeNode<Values>;

/** A subtree or a run, and where it starts. */
type Part = readonly [part: object, start: number, length: number];

const isLarger = (a: Node, b: Node): boolean => a.size > b.size;

/** The nodes and runs of each rope, down to those in both. Opening the largest first meets those before their turn. */
function explore(first: Rope<Values>, second: Rope<Values>): Set<object>[] {
  const seen = [new Set<object>(), new Set<object>()];
  const heap: Node[] = [];
  function meet(side: Set<object>, node: Rope<Values>): void {
    if (node === null || side.has(node)) return;
    side.add(node);
    heapPush(heap, node, isLarger);
  }
  meet(seen[0], first);
  meet(seen[1], second);
  while (heap.length > 0) {
    const node = heapPop(heap, isLarger);
    const [side, alsoIn] = seen.filter((set) => set.has(node));
    if (alsoIn) continue;
    meet(side.add(node.run), node.left);
    meet(side, node.right);
  }
  return seen;
}

/** The parts of a rope that are in `other`, in order. One that occurs twice cannot say where it belongs. */
function partsIn(rope: Rope<Values>, other: Set<object>): Part[] {
  const parts = new Map<object, Part | null>();
  let position = 0;
  function pass(part: object, length: number): void {
    if (other.has(part)) parts.set(part, parts.has(part) ? null : [part, position, length]);
    position += length;
  }
  (function visit(node: Rope<Values>): void {
    for (; node !== null && !other.has(node); node = node.right) {
      visit(node.left);
      pass(node.run, node.run.values.length);
    }
    if (node !== null) pass(node, node.size);
  })(rope);
  return [...parts.values()].filter((part) => part !== null);
}

/** The shared stretches, in order. Where blocks have changed places, those that cover the most are kept. */
export function findShared(first: Rope<Values>, second: Rope<Values>): Match[] {
  const [inFirst, inSecond] = explore(first, second);
  const starts = new Map(partsIn(first, inSecond).map(([part, start]) => [part, start]));
  const inBoth = partsIn(second, inFirst).filter(([part]) => starts.has(part));
  return longestChain(inBoth.map(([part, start, length]) => [starts.get(part) as number, start, length]));
}
