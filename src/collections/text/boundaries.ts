/**
 * Puts the differences of two texts where a reader would. An insertion or a deletion can often slide: `hree\nt` after
 * the `t` of `two` is also `three\n` before it.
 */
import { type Gap, union } from '../../tree/rope/diff/gap';
import { createReader } from '../../tree/rope/diff/slide';
import { type Rope, sizeOf } from '../../tree/rope/node';
import { TEXT } from './runs';

/** The character at an offset, or `''` outside the text. */
type Reader = (offset: number) => string;

/** Sliding further than its own length only repeats what a gap has seen, but for the start of a word or a line. */
const EXTRA_SLIDE = 32;

function readerOf(rope: Rope<string>): Reader {
  const read = createReader(rope);
  return (offset) => (read(offset) as string | undefined) ?? '';
}

const isEnding = (character: string): boolean => character === '\n' || character === '\r' || character === '';
const isBlank = (character: string): boolean => character === ' ' || character === '\t';
const isLetter = (character: string): boolean => character > '\x7f' || /\w/.test(character);

/** How good a place it is to cut between two characters. */
function scoreCut(left: string, right: string): number {
  if (TEXT.isPair(left, right)) return -Infinity;
  if (isEnding(left) || right === '') return 5;
  if (isEnding(right)) return 4;
  if (isBlank(left) !== isBlank(right)) return 2;
  return isLetter(left) && isLetter(right) ? 0 : 1;
}

/** How far to move the span of `text` that one side lacks, by at most `room` backwards. A tie goes to the later place. */
function bestShift(text: Reader, from: number, to: number, room: number): number {
  const limit = Math.min(room, to - from + EXTRA_SLIDE);
  let first = 0;
  while (-first < limit && text(from + first - 1) === text(to + first - 1)) first--;
  if (first === 0) return 0;
  let [best, bestScore] = [0, -Infinity];
  for (let shift = first; shift <= 0; shift++) {
    const [start, end] = [from + shift, to + shift];
    const score = scoreCut(text(start - 1), text(start)) + scoreCut(text(end - 1), text(end));
    if (score >= bestScore) [best, bestScore] = [shift, score];
  }
  return best;
}

/** Slides each gap back to the best boundaries in reach, and widens any that would cut a CRLF or a surrogate pair. */
export function snapToBoundaries(before: Rope<string>, after: Rope<string>, gaps: Gap[]): Gap[] {
  const [a, b] = [readerOf(before), readerOf(after)];
  const cutsPair = (x: number, y: number): boolean => TEXT.isPair(a(x - 1), a(x)) || TEXT.isPair(b(y - 1), b(y));
  const snapped: Gap[] = [];
  for (let i = 0; i < gaps.length; i++) {
    const [aFrom, aTo, bFrom, bTo] = gaps[i];
    const last = snapped.length > 0 ? snapped[snapped.length - 1] : undefined;
    const back = aFrom - (last ? last[1] : 0);
    const forward = (i + 1 < gaps.length ? gaps[i + 1][0] : sizeOf(before)) - aTo;
    let shift = 0;
    if (aFrom === aTo) shift = bestShift(b, bFrom, bTo, back);
    else if (bFrom === bTo) shift = bestShift(a, aFrom, aTo, back);
    const start = back + shift > 0 && cutsPair(aFrom + shift, bFrom + shift) ? shift - 1 : shift;
    const end = shift < forward && cutsPair(aTo + shift, bTo + shift) ? shift + 1 : shift;
    const gap: Gap = start === 0 && end === 0 ? gaps[i] : [aFrom + start, aTo + end, bFrom + start, bTo + end];
    if (last && back + start === 0) snapped[snapped.length - 1] = union(last, gap);
    else snapped.push(gap);
  }
  return snapped;
}
