/** The two sides of a comparison, and the spans of them that differ or match. */
import type { Values } from '../node';

export interface Sides {
  readonly a: Values;
  readonly b: Values;
  readonly equals: (first: unknown, second: unknown) => boolean;
  /** An integer that equal values share. */
  readonly hash: (value: unknown) => number;
  /** How many more steps the searches may take. It is what keeps the worst case linear. */
  budget: number;
}

/** `a` from `aFrom` up to `aTo` stands where `b` has `bFrom` up to `bTo`. */
export type Gap = readonly [aFrom: number, aTo: number, bFrom: number, bTo: number];

/** A stretch that is the same on both sides. */
export type Match = readonly [inA: number, inB: number, length: number];

/** How many values a gap deletes and inserts. */
export const sizeOfGap = (gap: Gap): number => gap[1] - gap[0] + gap[3] - gap[2];

export const union = (first: Gap, second: Gap): Gap => [first[0], second[1], first[2], second[3]];

/** How many values match, up to `most`, going from `x` and `y` in the direction of `step`. */
export function countMatching({ a, b, equals }: Sides, x: number, y: number, most: number, step = 1): number {
  let count = 0;
  for (; count < most && equals(a[x], b[y]); x += step, y += step) count++;
  return count;
}

/** The gap without what matches at its ends. */
export function trim(sides: Sides, gap: Gap): Gap {
  const most = Math.min(gap[1] - gap[0], gap[3] - gap[2]);
  const head = countMatching(sides, gap[0], gap[2], most);
  const tail = countMatching(sides, gap[1] - 1, gap[3] - 1, most - head, -1);
  return head + tail === 0 ? gap : [gap[0] + head, gap[1] - tail, gap[2] + head, gap[3] - tail];
}

/** What some matches, in order, leave of a gap. */
export function gapsAround(matches: readonly Match[], [x, aTo, y, bTo]: Gap): Gap[] {
  const gaps: Gap[] = [];
  for (const [inA, inB, length] of [...matches, [aTo, bTo, 0]]) {
    if (x < inA || y < inB) gaps.push([x, inA, y, inB]);
    x = inA + length;
    y = inB + length;
  }
  return gaps;
}

interface Chain {
  readonly match: Match;
  readonly covered: number;
  readonly earlier: Chain | undefined;
}

/** Of matches in the order of `b`, those that are also in the order of `a` and cover the most. O(n log n). */
export function longestChain(matches: readonly Match[]): Match[] {
  if (matches.every((match, i) => i === 0 || matches[i - 1][0] < match[0])) return [...matches];
  const starts = matches.map((match) => match[0]).sort((a, b) => a - b);
  const ranks = new Map(starts.map((start, rank) => [start, rank]));
  // A Fenwick tree of the best chain that ends before each rank.
  const best: (Chain | undefined)[] = new Array(matches.length + 1);
  const better = (a?: Chain, b?: Chain): Chain | undefined => (a && (!b || a.covered >= b.covered) ? a : b);
  const bestBefore = (rank: number): Chain | undefined =>
    rank === 0 ? undefined : better(best[rank], bestBefore(rank & (rank - 1)));
  for (const match of matches) {
    const rank = ranks.get(match[0]) as number;
    const earlier = bestBefore(rank);
    const overlap = earlier ? Math.max(earlier.match[0] + earlier.match[2] - match[0], 0) : 0;
    const chain = { match, covered: (earlier?.covered ?? 0) + match[2] - overlap, earlier };
    for (let index = rank + 1; index < best.length; index += index & -index) best[index] = better(best[index], chain);
  }
  const chosen: Match[] = [];
  for (let chain = bestBefore(matches.length); chain; chain = chain.earlier) chosen.push(chain.match);
  return chosen.reverse();
}
