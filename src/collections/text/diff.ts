import { checkInteger, checkIterable, refuse } from '../../base/arguments';
import { Sequence } from '../../base/sequence';
import { diffRopes, type Splice } from '../../tree/rope/diff';
import { TEXT } from './runs';
import { folded, stateOf, type Text } from './state';

/** One edit of a text: at offset `at`, `deleted` code units give way to `inserted`. */
export type TextSplice = Splice<string>;

/**
 * Iterates splices that, applied in order, turn `before` into `after`. What the two share is skipped, so d edits cost
 * about O(d log n), and texts that share nothing about O(n).
 */
export function diff(before: Text, after: Text): IterableIterator<TextSplice> {
  const [first, second] = [stateOf(before), stateOf(after)];
  return new Sequence(() => diffRopes(TEXT, folded(first), folded(second)));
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
