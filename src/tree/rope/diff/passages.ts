/**
 * Finds long passages that both sides have, wherever they lie, in linear time. As in rsync, windows of one side go in a
 * hash table, and a rolling hash looks up every window of the other. As in patience diff, windows that occur once are
 * trusted first.
 */
import { countMatching, type Gap, longestChain, type Match, type Sides } from './gap';

/** A larger table would not fit the processor's cache. Passages that its windows miss are found in the gaps between. */
const MAX_WINDOWS = 2 ** 14;
const MAX_WIDTH = 32;
const SAMPLES = 64;
const CHANCE = 16;
const BASE = 0x01000193;

/** The length from which a match is unlikely to be chance, or is a good part of the shorter side. */
function windowWidth({ a, hash }: Sides, [aFrom, aTo, bFrom, bTo]: Gap): number {
  const count = Math.min(aTo - aFrom, SAMPLES);
  const seen = new Map<number, number>();
  let collisions = 1;
  for (let i = 0; i < count; i++) {
    const code = hash(a[aFrom + Math.floor((i * (aTo - aFrom)) / count)]);
    collisions += seen.get(code) ?? 0;
    seen.set(code, (seen.get(code) ?? 0) + 1);
  }
  const bitsPerValue = Math.log2(2 + (count * (count - 1)) / 2 / collisions);
  const beyondChance = (2.5 * Math.log2((aTo - aFrom) * (bTo - bFrom) + 1)) / bitsPerValue;
  const shorter = Math.min(aTo - aFrom, bTo - bFrom);
  return Math.ceil(Math.min(beyondChance, MAX_WIDTH, Math.max(shorter / 4, Math.min(shorter, 4))));
}

function hashWindow(values: Sides['a'], from: number, width: number, hash: Sides['hash']): number {
  let sum = 0;
  for (let i = from; i < from + width; i++) sum = (Math.imul(sum, BASE) + hash(values[i])) | 0;
  return sum;
}

/** Each match of at least `width` values that starts from a window, grown as far as it goes, in the order of `b`. */
function findMatches(sides: Sides, gap: Gap, width: number): Match[] {
  const { a, b, hash } = sides;
  const [aFrom, aTo, bFrom, bTo] = gap;
  const stride = Math.ceil((aTo - aFrom) / MAX_WINDOWS);
  /** Where a window is in `a`. For one that repeats, the complement of its first place. */
  const places = new Map<number, number>();
  // Most lookups miss, and end at this bit set without touching the Map.
  const shift = Math.clz32((aTo - aFrom) / stride) - 6;
  const present = new Int32Array(2 ** (27 - shift));
  const bitOf = (sum: number): number => Math.imul(sum, 0x9e3779b1) >>> shift;
  for (let x = aFrom; x + width <= aTo; x += stride) {
    const sum = hashWindow(a, x, width, hash);
    const known = places.get(sum);
    places.set(sum, known === undefined ? x : Math.min(known, ~known));
    present[bitOf(sum) >>> 5] |= 1 << bitOf(sum);
  }
  let leading = 1;
  for (let i = 0; i < width; i++) leading = Math.imul(leading, BASE);

  function scan(takesRepeats: boolean): Match[] | undefined {
    sides.budget -= bTo - bFrom;
    const matches: Match[] = [];
    let hasRepeats = false;
    for (let y = bFrom, start = bFrom, sum = 0; y < bTo; ) {
      const leaving = y - width >= start ? Math.imul(hash(b[y - width]), leading) : 0;
      sum = (Math.imul(sum, BASE) + hash(b[y++]) - leaving) | 0;
      const bit = bitOf(sum);
      const place = (present[bit >>> 5] >>> bit) & 1 && y - width >= start ? places.get(sum) : undefined;
      if (place === undefined) continue;
      hasRepeats ||= place < 0;
      if (place < 0 && !takesRepeats) continue;
      const [inA, inB] = [Math.max(place, ~place), y - width];
      const ahead = countMatching(sides, inA, inB, Math.min(aTo - inA, bTo - inB));
      if (ahead < width) continue;
      const behind = countMatching(sides, inA - 1, inB - 1, Math.min(inA - aFrom, inB - start), -1);
      matches.push([inA - behind, inB - behind, behind + ahead]);
      y = start = inB + ahead;
      sum = 0;
    }
    return matches.length === 0 && hasRepeats ? undefined : matches;
  }
  return scan(false) ?? scan(true) ?? [];
}

/** Passages of a gap that match, in order and apart from each other. */
export function findPassages(sides: Sides, gap: Gap): Match[] {
  const [aFrom, aTo, bFrom, bTo] = gap;
  if (aTo - aFrom > bTo - bFrom) {
    // The windows of the shorter side lie closer together.
    const swapped = { ...sides, a: sides.b, b: sides.a };
    const found = findPassages(swapped, [bFrom, bTo, aFrom, aTo]);
    sides.budget = swapped.budget;
    return found.map(([inB, inA, length]) => [inA, inB, length]);
  }
  sides.budget -= Math.min(aTo - aFrom, MAX_WINDOWS) * 8;
  const width = windowWidth(sides, gap);
  const matches = findMatches(sides, gap, width);
  const chain = longestChain(matches);
  // Rows that merely look alike match all over the place, and the few in order cover next to nothing.
  const covered = chain.reduce((sum, match) => sum + match[2], 0);
  if (matches.length > CHANCE * chain.length && aTo - aFrom > CHANCE * covered) return [];
  const passages: Match[] = [];
  for (let [inA, inB, length] of chain) {
    // Where two claim the same part of `a`, the shorter gives way.
    while (passages.length > 0 && length >= width) {
      const last = passages[passages.length - 1];
      const overlap = last[0] + last[2] - inA;
      if (overlap <= 0) break;
      if (last[2] >= length) [inA, inB, length] = [inA + overlap, inB + overlap, length - overlap];
      else if (last[2] - overlap < width) passages.pop();
      else passages[passages.length - 1] = [last[0], last[1], last[2] - overlap];
    }
    if (length >= width) passages.push([inA, inB, length]);
  }
  return passages;
}
