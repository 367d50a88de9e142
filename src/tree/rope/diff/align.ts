/**
 * Finds where two strings or arrays differ. Following small edits one by one loses its way at a long paste, and cutting
 * at common passages is fooled by text that repeats itself. So where the first leaves a doubt, both are tried.
 */
import type { Values } from '../node';
import { type Gap, gapsAround, type Sides, sizeOfGap, trim, union } from './gap';
import { followEdits, MAX_EDITS } from './myers';
import { findPassages } from './passages';

/** Matches that are shorter than this on average may be letters that a paste happens to contain. */
const CONVINCING_MATCH = 8;
const MAX_DEPTH = 16;

const totalSize = (gaps: readonly Gap[]): number => gaps.reduce((sum, gap) => sum + sizeOfGap(gap), 0);

/** The fewest gaps that these can be without growing. An insertion comes in pieces if it contains what follows it. */
function coalesce(sides: Sides, pieces: readonly Gap[]): Gap[] {
  const gaps: Gap[] = [];
  for (let i = 0; i < pieces.length; i++) {
    let gap = pieces[i];
    while (i + 1 < pieces.length && pieces[i + 1][0] === gap[1]) gap = union(gap, pieces[++i]);
    while (gaps.length > 0 && sides.budget > 0) {
      const last = gaps[gaps.length - 1];
      const both = trim(sides, union(last, gap));
      if (sizeOfGap(both) > sizeOfGap(last) + sizeOfGap(gap)) break;
      sides.budget -= gap[1] - last[0] - (both[1] - both[0]);
      gap = both;
      gaps.pop();
    }
    if (sizeOfGap(gap) > 0) gaps.push(gap);
  }
  return gaps;
}

function alignGap(sides: Sides, whole: Gap, depth: number): Gap[] {
  const gap = trim(sides, whole);
  if (gap[0] === gap[1] || gap[2] === gap[3]) return sizeOfGap(gap) > 0 ? [gap] : [];
  const edits = coalesce(sides, followEdits(sides, gap));
  const size = totalSize(edits);
  const isFewest = size <= MAX_EDITS || size === Math.abs(gap[1] - gap[0] - gap[3] + gap[2]);
  const isSure = isFewest && (sizeOfGap(gap) - size) / 2 >= CONVINCING_MATCH * (edits.length - 1);
  const passages = isSure || sides.budget <= 0 || depth === MAX_DEPTH ? [] : findPassages(sides, gap);
  if (passages.length === 0) return edits;
  const pieces = gapsAround(passages, gap).flatMap((part) => alignGap(sides, part, depth + 1));
  const cut = coalesce(sides, pieces);
  return (totalSize(cut) - size || cut.length - edits.length) < 0 ? cut : edits;
}

/** The gaps, in order, outside of which `a` and `b` match. O(n). */
export function align(a: Values, b: Values, equals: Sides['equals'], hash: Sides['hash']): Gap[] {
  const size = a.length + b.length;
  const budget = Math.min(64 * size, 2 ** 23) + size + 2 ** 16;
  return alignGap({ a, b, equals, hash, budget }, [0, a.length, 0, b.length], 0);
}
