/** Lines end at LF, CRLF or CR, and count from 0, as in the Language Server Protocol. */
import { checkCount } from '../../base/arguments';
import { checkUpTo } from '../../tree/rope/checks';
import { sizeOf } from '../../tree/rope/node';
import { findEnding, findLineStart, findPlace } from './endings';
import { breaksOf } from './runs';
import { lengthOf, readSpan, shiftOf, stateOf, type Text, type TextState } from './state';

/** A place in a text. Both numbers count from 0, and `character` counts UTF-16 code units. */
export interface Position {
  readonly line: number;
  readonly character: number;
}

/** Where a line that starts at `start` in the rope does in the text. */
const shiftedStart = (state: TextState, start: number): number => (start > state.at ? start + shiftOf(state) : start);

/** For the line that starts at `start` in the rope: where it starts in the text, and where its ending does. */
function spanFrom(state: TextState, start: number): { start: number; end: number } {
  const { node, at } = state;
  const end = findEnding(node, start, sizeOf(node));
  return { start: shiftedStart(state, start), end: end >= at ? end + shiftOf(state) : end };
}

/** The number of lines, which is one more than the number of line endings. O(1). */
export function lineCount(text: Text): number {
  return breaksOf(stateOf(text).node) + 1;
}

/** A line without its ending. O(log n + its length). */
export function line(text: Text, number: number): string {
  const state = stateOf(text);
  const { offset, values, index, stop } = findLineStart(
    state.node,
    checkUpTo('The line number', number, breaksOf(state.node)),
  );
  if (stop < 0) {
    const { start, end } = spanFrom(state, offset);
    return readSpan(state, start, end);
  }
  // Most lines lie in one run, and need no second descent.
  const at = state.at - offset + index;
  if (at < index || at > stop) return values.slice(index, stop);
  return values.slice(index, at) + state.typed + values.slice(at + state.cut, stop);
}

/** The line and character of an offset. The middle of a CRLF counts as the end of its line. O(log n). */
export function positionAt(text: Text, offset: number): Position {
  const state = stateOf(text);
  const { node, at, typed } = state;
  const isAfter = checkUpTo('offset', offset, lengthOf(state)) > at + typed.length;
  const { line, start, end } = findPlace(node, isAfter ? offset - shiftOf(state) : Math.min(offset, at));
  const reached = end + (isAfter ? shiftOf(state) : Math.max(offset - at, 0));
  return { line, character: reached - shiftedStart(state, start) };
}

/**
 * The offset of a position. As a language server expects, a character past the end of its line means that end, and a
 * line past the last means the end of the text. O(log n).
 */
export function offsetAt(text: Text, position: Position): number {
  const state = stateOf(text);
  const character = checkCount('character', position?.character);
  if (checkCount('line', position.line) > breaksOf(state.node)) return lengthOf(state);
  const { start, end } = spanFrom(state, findLineStart(state.node, position.line).offset);
  return Math.min(start + character, end);
}
