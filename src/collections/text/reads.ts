import { demand } from '../../base/formats';
import { equalRopes } from '../../tree/rope/equal';
import { sizeOf } from '../../tree/rope/node';
import { verifyRope } from '../../tree/rope/verify';
import { hasEnding, isWithinLine } from './endings';
import { TEXT } from './runs';
import { checkEnd, folded, isPending, lengthOf, readSpan, stateOf, type Text } from './state';

/** The number of UTF-16 code units, as a string's `length` counts them. O(1). */
export function length(text: Text): number {
  return lengthOf(stateOf(text));
}

/** The string from offset `from` up to `to`: by default, all of it. O(log n + its length). */
export function read(text: Text, from = 0, to?: number): string {
  const state = stateOf(text);
  return readSpan(state, from, checkEnd(state, from, to));
}

/**
 * Whether two texts hold the same string. What they share is skipped, so versions that are d edits apart cost about
 * O(d log n), and texts that share nothing O(n).
 */
export function equals(text: Text, other: Text): boolean {
  const [first, second] = [stateOf(text), stateOf(other)];
  if (first === second || lengthOf(first) !== lengthOf(second)) return first === second;
  return equalRopes(folded(first), folded(second), (a, aFrom, b, bFrom, length) =>
    a.startsWith(b.slice(bFrom, bFrom + length), aFrom),
  );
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
