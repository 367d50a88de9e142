import { demand } from '../../base/formats';
import { sizeOf } from '../../tree/rope/node';
import { verifyRope } from '../../tree/rope/verify';
import { hasEnding, isWithinLine } from './endings';
import { TEXT } from './runs';
import { checkEnd, isPending, lengthOf, readSpan, stateOf, type Text } from './state';

/** The number of UTF-16 code units, as a string's `length` counts them. O(1). */
export function length(text: Text): number {
  return lengthOf(stateOf(text));
}

/** The string from offset `from` up to `to`: by default, all of it. O(log n + its length). */
export function read(text: Text, from = 0, to?: number): string {
  const state = stateOf(text);
  return readSpan(state, from, checkEnd(state, from, to));
}

/** Throws unless this is a sound text. Use it on data from storage or the network. O(n). */
export function verify(text: Text): void {
  const state = stateOf(text);
  const { node, at, cut, typed } = state;
  verifyRope(TEXT, node, (values) => typeof values === 'string');
  const fits = [at, cut].every((count) => Number.isInteger(count) && count >= 0) && at + cut <= sizeOf(node);
  const keepsLines = (): boolean => !hasEnding(typed) && isWithinLine(node, at, at + cut);
  demand(fits && (!isPending(state) || (lengthOf(state) > 0 && keepsLines())), 'text', 'its last edit does not fit');
}
