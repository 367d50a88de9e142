/** Finds line endings in a rope. The counts in its nodes lead past any stretch without one, however long. */
import { sizeOf, valueAt } from '../../tree/rope/node';
import { breaksOf, type TextNode, withFeeds } from './runs';

/** The index of the first CR or LF from `from` up to `to`, or else `to`. */
export function endingIn(values: string, from: number, to: number): number {
  // A loop is quicker for a keystroke, and a search for a line. `>>> 0` turns a miss into a huge index.
  if (to - from > 16) return Math.min(values.indexOf('\n', from) >>> 0, values.indexOf('\r', from) >>> 0, to) | 0;
  for (; from < to; from++) {
    const code = values.charCodeAt(from);
    if (code === 10 || code === 13) return from;
  }
  return to;
}

/** The offset of the first CR or LF from `from` up to `to`, or else `to`. */
export function findEnding(node: TextNode | null, from: number, to: number): number {
  if (node === null || node.breaks === 0 || from >= to) return to;
  const { values, breaks } = node.run;
  const start = sizeOf(node.left);
  const end = start + values.length;
  const inLeft = from < start ? findEnding(node.left, from, to) : to;
  if (inLeft < to || to <= start) return inLeft;
  if (breaks > 0 && from < end) {
    const inRun = start + endingIn(values, Math.max(from - start, 0), Math.min(to, end) - start);
    if (inRun < end) return inRun;
  }
  return end + findEnding(node.right, from - end, to - end);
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
}

/** The line must exist. */
export function findLineStart(top: TextNode | null, line: number): LineStart {
  let offset = 0;
  for (let node = top; node !== null && line > 0; ) {
    const { left, right } = node;
    if (line <= breaksOf(left)) {
      node = left;
    } else if (line > node.breaks - breaksOf(right)) {
      line -= node.breaks - breaksOf(right);
      offset += node.size - sizeOf(right);
      node = right;
    } else {
      const { values } = node.run;
      const feeds = withFeeds(values);
      let index = 0;
      for (line -= breaksOf(left); line > 0; line--) index = feeds.indexOf('\n', index) + 1;
      return { offset: offset + sizeOf(left) + index, values, index };
    }
  }
  return { offset, values: '', index: 0 };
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
    line += breaksOf(left);
    rest -= sizeOf(left);
    const feeds = withFeeds(node.run.values);
    let start = 0;
    for (let at = feeds.indexOf('\n'); at >= 0 && at < rest; at = feeds.indexOf('\n', start)) {
      line++;
      start = at + 1;
    }
    const end = rest > 0 && feeds[rest - 1] === '\r' ? offset - 1 : offset;
    return { line, start: start > 0 ? offset - rest + start : findLineStart(top, line).offset, end };
  }
  return { line, start: 0, end: 0 };
}
