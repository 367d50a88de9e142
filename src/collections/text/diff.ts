import { checkInteger, checkIterable, refuse } from '../../base/arguments';
import { Sequence } from '../../base/sequence';
import { align } from '../../tree/rope/diff/align';
import type { Gap } from '../../tree/rope/diff/gap';
import { diffRopes, findGaps, type Splice } from '../../tree/rope/diff/splices';
import { snapToBoundaries } from './boundaries';
import { TEXT } from './runs';
import { folded, stateOf, type Text } from './state';

/** One edit of a text: at offset `at`, `deleted` code units give way to `inserted`. */
export type TextSplice = Splice<string>;

function codeUnitsOf(string: string): Uint16Array {
  const units = new Uint16Array(string.length);
  for (let i = 0; i < units.length; i++) units[i] = string.charCodeAt(i);
  return units;
}

const sameUnit = (first: unknown, second: unknown): boolean => first === second;
const hashUnit = (unit: unknown): number => unit as number;

const alignStrings = (a: string, b: string): Gap[] => align(codeUnitsOf(a), codeUnitsOf(b), sameUnit, hashUnit);

/**
 * Iterates splices that, applied in order, turn `before` into `after`. What the two share is skipped, so d edits cost
 * about O(d log n), and texts that share nothing about O(n). A splice lands on a line or a word where it has the
 * choice, and never cuts a CRLF or a surrogate pair.
 */
export function diff(before: Text, after: Text): IterableIterator<TextSplice> {
  const [first, second] = [stateOf(before), stateOf(after)];
  return new Sequence(() => {
    const [a, b] = [folded(first), folded(second)];
    return diffRopes(TEXT, a, b, snapToBoundaries(a, b, findGaps(TEXT, a, b, alignStrings)));
  });
}

/**
 * Where an offset, such as a cursor, ends up after these splices. `side` says on which side of the new text it lands
 * when that is inserted right at it, or replaces a stretch around it. O(the number of splices).
 */
export function mapOffset(offset: number, splices: Iterable<TextSplice>, side: 'before' | 'after' = 'before'): number {
  checkInteger('offset', offset, 0);
  if (side !== 'before' && side !== 'after') refuse('side', "'before' or 'after'", side);
  for (const splice of checkIterable('splices', splices)) {
    const end = splice?.at + splice?.deleted;
    if (!Number.isInteger(end) || typeof splice.inserted !== 'string')
      refuse('A splice', '{ at, deleted, inserted }', splice);
    const { at, deleted, inserted } = splice;
    const isAtEdge = deleted > 0 && (offset === at || offset === end);
    if (offset > end) offset += inserted.length - deleted;
    else if (offset >= at) offset = (isAtEdge ? offset === end : side === 'after') ? at + inserted.length : at;
  }
  return offset;
}
