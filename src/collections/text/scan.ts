/** Reads a text front to back, a run at a time, without building the whole string. */
import { Sequence } from '../../base/sequence';
import { checkUpTo } from '../../tree/rope/checks';
import { sizeOf } from '../../tree/rope/node';
import { checkString } from './edits';
import { lineCount, offsetAt } from './lines';
import type { TextNode } from './runs';
import { checkEnd, folded, lengthOf, stateOf, type Text } from './state';

/** The parts of the runs that lie in a span. Runs never split a CRLF or a surrogate pair. */
function* runsIn(top: TextNode | null, from: number, to: number): Generator<string> {
  const pending: TextNode[] = [];
  let skip = from;
  let node = top;
  for (let left = to - from; left > 0; skip = 0) {
    while (node !== null) {
      const runEnd = node.size - sizeOf(node.right);
      if (skip < runEnd) {
        pending.push(node);
        node = node.left;
      } else {
        skip -= runEnd;
        node = node.right;
      }
    }
    const { run, right } = pending.pop() as TextNode;
    const part = run.values.slice(skip, skip + left);
    left -= part.length;
    node = right;
    yield part;
  }
}

/**
 * Iterates short strings that add up to the text from offset `from` up to `to`. None is empty, and no two split a CRLF or
 * a surrogate pair, so each can be encoded by itself. O(log n) to start, and then O(1) for each.
 */
export function chunks(text: Text, from = 0, to?: number): IterableIterator<string> {
  const state = stateOf(text);
  const end = checkEnd(state, from, to);
  return new Sequence(() => runsIn(folded(state), from, end));
}

/**
 * Iterates the lines from number `from` up to but not including `to`, without their endings. O(log n) to start, and then
 * each line's length.
 */
export function lines(text: Text, from = 0, to = lineCount(text)): IterableIterator<string> {
  checkUpTo('from', from, checkUpTo('to', to, lineCount(text)));
  return new Sequence(function* () {
    let left = to - from;
    let line = '';
    for (const chunk of chunks(text, offsetAt(text, { line: from, character: 0 }))) {
      const parts = chunk.split(/\r\n?|\n/);
      line += parts[0];
      for (let i = 1; i < parts.length && left > 0; i++, left--) {
        yield line;
        line = parts[i];
      }
      if (left === 0) return;
    }
    if (left > 0) yield line;
  });
}

/**
 * The offset of the first `search` at or after `from`, or -1. It reads `from` as a string's `indexOf` does.
 * O(log n + the length that it passes + that of `search`).
 */
export function indexOf(text: Text, search: string, from = 0): number {
  const length = lengthOf(stateOf(text));
  let start = Math.min(Math.max(Math.trunc(from) || 0, 0), length);
  if (checkString('search', search) === '') return start;
  // Each window repeats the end of the one before, where a match may have begun.
  let window = '';
  for (const chunk of chunks(text, start)) {
    window += chunk;
    if (window.length < 2 * search.length && start + window.length < length) continue;
    const found = window.indexOf(search);
    if (found >= 0) return start + found;
    const passed = window.length - search.length + 1;
    start += passed;
    window = window.slice(passed);
  }
  return -1;
}
