/** Finds what two ropes share by identity, without looking inside it. */
import type { Rope, RopeNode, Values } from './node';

type Node = RopeNode<Values>;

/** A subtree or a run, and where it starts. */
type Part = readonly [part: object, start: number, length: number];

/** A stretch that is the same in both ropes. */
export type Anchor = readonly [inFirst: number, inSecond: number, length: number];

function pushBySize(heap: Node[], node: Node): void {
  let slot = heap.length;
  for (; slot > 0 && heap[(slot - 1) >> 1].size < node.size; slot = (slot - 1) >> 1) heap[slot] = heap[(slot - 1) >> 1];
  heap[slot] = node;
}

function popLargest(heap: Node[]): Node {
  const largest = heap[0];
  const last = heap.pop() as Node;
  let slot = 0;
  for (let child = 1; child < heap.length; child = 2 * slot + 1) {
    if (child + 1 < heap.length && heap[child + 1].size > heap[child].size) child++;
    if (heap[child].size <= last.size) break;
    heap[slot] = heap[child];
    slot = child;
  }
  if (slot < heap.length) heap[slot] = last;
  return largest;
}

/** The nodes and runs of each rope, down to those in both. Opening the largest first meets those before their turn. */
function explore(first: Rope<Values>, second: Rope<Values>): Set<object>[] {
  const seen = [new Set<object>(), new Set<object>()];
  const heap: Node[] = [];
  function meet(side: Set<object>, node: Rope<Values>): void {
    if (node === null || side.has(node)) return;
    side.add(node);
    pushBySize(heap, node);
  }
  meet(seen[0], first);
  meet(seen[1], second);
  while (heap.length > 0) {
    const node = popLargest(heap);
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

interface Chain {
  readonly anchor: Anchor;
  readonly covered: number;
  readonly earlier: Chain | undefined;
}

/** The shared stretches, in order. Where blocks have changed places, those that cover the most are kept. */
export function findAnchors(first: Rope<Values>, second: Rope<Values>): Anchor[] {
  const [inFirst, inSecond] = explore(first, second);
  const targets = partsIn(second, inFirst);
  const places = new Map(targets.map(([part], index) => [part, index]));
  // A Fenwick tree of the best chain that ends before each place in the second rope.
  const best: (Chain | undefined)[] = new Array(targets.length + 1);
  const better = (a?: Chain, b?: Chain): Chain | undefined => (a && (!b || a.covered >= b.covered) ? a : b);
  function bestBefore(place: number): Chain | undefined {
    return place === 0 ? undefined : better(best[place], bestBefore(place & (place - 1)));
  }
  for (const [part, start, length] of partsIn(first, inSecond)) {
    const place = places.get(part);
    if (place === undefined) continue;
    const earlier = bestBefore(place);
    const chain: Chain = {
      anchor: [start, targets[place][1], length],
      covered: length + (earlier?.covered ?? 0),
      earlier,
    };
    for (let slot = place + 1; slot < best.length; slot += slot & -slot) best[slot] = better(best[slot], chain);
  }
  const anchors: Anchor[] = [];
  for (let chain = bestBefore(targets.length); chain; chain = chain.earlier) anchors.push(chain.anchor);
  return anchors.reverse();
}
