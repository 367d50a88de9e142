/** Finds line endings in a rope. The counts in its nodes lead past any stretch without one, however long. */
import { sizeOf, valueAt } from '../../tree/rope/node';
import { breaksOf, pastEnding, startOfEnding, type TextNode } from './runs';

export function hasEnding(values: string): boolean {
  for (let i = 0; i < values.length; i++) {
    const code = values.charCodeAt(i);
    if (code === 10 || code === 13) return true;
  }
  return false;
}

/** How many of a run's endings lie wholly before an index. */
function countBefore(endings: string, index: number): number {
  let count = 0;
  while (count < endings.length && pastEnding(endings, count) <= index) count++;
  return count;
}

/** The offset of the first CR or LF from `from` up to `to`, or else `to`. */
export function findEnding(node: TextNode | null, from: number, to: number): number {
  if (node === null || node.breaks === 0 || from >= to) return to;
  const { left, right } = node;
  const start = sizeOf(left);
  const inLeft = from < start ? findEnding(left, from, to) : to;
  if (inLeft < to || to <= start) return inLeft;
  const end = node.size - sizeOf(right);
  if (from < end) {
    const { endings } = node.run;
    const nth = countBefore(endings, from - start);
    if (nth < endings.length) return Math.min(Math.max(start + startOfEnding(endings, nth), from), to);
  }
  return end + findEnding(right, from - end, to - end);
}

/** Whether a span can be replaced without a change to any line ending: one just after a CR might make or split a CRLF. */
export function isWithinLine(node: TextNode | null, from: number, to: number): boolean {
  const ending = findEnding(node, Math.max(from - 1, 0), to);
  return ending === to || (ending < from && valueAt(node, ending) === '\n' && findEnding(node, from, to) === to);
}

/** Where a line starts: its offset, and the run and the index in it just past the ending before. */
export interface LineStart {
  readonly offset: number;
  readonly values: string;
  readonly index: number;
  /** The index in the run at which the line's own ending begins, or -1 if it lies beyond. */
  readonly stop: number;
}

/** The line must exist. */
export function findLineStart(top: TextNode | null, line: number): LineStart {
  let offset = 0;
  for (let node = top; node !== null && line > 0; ) {
    const { left } = node;
    if (line <= breaksOf(left)) {
      node = left;
      continue;
    }
    const { right } = node;
    if (line > node.breaks - breaksOf(right)) {
      line -= node.breaks - breaksOf(right);
      offset += node.size - sizeOf(right);
      node = right;
      continue;
    }
    const { values, endings } = node.run;
    const nth = line - breaksOf(left);
    const index = pastEnding(endings, nth - 1);
    const stop = nth < endings.length ? startOfEnding(endings, nth) : -1;
    return { offset: offset + sizeOf(left) + index, values, index, stop };
  }
  return { offset, values: '', index: 0, stop: -1 };
}

/** The line that an offset is on, and where it starts. `end` is the offset, or the one before in the middle of a CRLF. */
export function findPlace(top: TextNode | null, offset: number): { line: number; start: number; end: number } {
  let line = 0;
  let rest = offset;
  for (let node = top; node !== null; ) {
    const { left } = node;
    if (rest < sizeOf(left)) {
      node = left;
      continue;
    }
    const { right } = node;
    if (rest > node.size - sizeOf(right)) {
      line += node.breaks - breaksOf(right);
      rest -= node.size - sizeOf(right);
      node = right;
      continue;
    }
    rest -= sizeOf(left);
    const { endings } = node.run;
    const nth = countBefore(endings, rest);
    line += breaksOf(left) + nth;
    const start = nth > 0 ? offset - rest + pastEnding(endings, nth - 1) : findLineStart(top, line).offset;
    return { line, start, end: nth < endings.length && startOfEnding(endings, nth) < rest ? offset - 1 : offset };
  }
  return { line, start: 0, end: 0 };
}
