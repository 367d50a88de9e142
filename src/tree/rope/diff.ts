/** What two ropes share is skipped, and what lies between is compared value by value. */
import { align, type Gap, trim, trimEnd } from './align';
import { type Kind, type Rope, sizeOf, type Values } from './node';
import { findAnchors } from './shared';

/** One edit: at `at`, `deleted` values give way to `inserted`. */
export interface Splice<V> {
  readonly at: number;
  readonly deleted: number;
  readonly inserted: V;
}

const weightOf = ([aFrom, aTo, bFrom, bTo]: Gap): number => aTo - aFrom + bTo - bFrom;

/** The differences between two stretches, as few as they can be without growing. */
function findGaps(kind: Kind<Values>, a: Values, b: Values): Gap[] {
  const cutsPair = (x: number, y: number): boolean => kind.cling(a[x - 1], a[x]) && kind.cling(b[y - 1], b[y]);
  /** Two emoji often differ only in their second halves, but a splice should hold whole ones. */
  function tidy(rough: Gap): Gap {
    let gap = trim(a, b, rough);
    if (cutsPair(gap[0], gap[2])) gap = trimEnd(a, b, [gap[0] - 1, gap[1], gap[2] - 1, gap[3]]);
    return cutsPair(gap[1], gap[3]) ? [gap[0], gap[1] + 1, gap[2], gap[3] + 1] : gap;
  }
  const union = (first: Gap, second: Gap): Gap => [first[0], second[1], first[2], second[3]];
  const rough: Gap[] = [];
  align(a, b, [0, a.length, 0, b.length], (gap) => {
    const touches = rough.length > 0 && rough[rough.length - 1][1] === gap[0];
    rough.push(touches ? union(rough.pop() as Gap, gap) : gap);
  });
  const gaps: Gap[] = [];
  for (const found of rough) {
    let gap = tidy(found);
    // An insertion comes out in pieces if parts of it happen to match what follows it.
    while (gaps.length > 0) {
      const last = gaps[gaps.length - 1];
      const both = tidy(union(last, gap));
      if (last[1] < gap[0] && weightOf(both) > weightOf(last) + weightOf(gap)) break;
      gap = both;
      gaps.pop();
    }
    if (weightOf(trim(a, b, gap)) > 0) gaps.push(gap);
  }
  return gaps;
}

/** Splices that, applied in order, turn `before` into `after`. */
export function* diffRopes<V extends Values>(kind: Kind<V>, before: Rope<V>, after: Rope<V>): Generator<Splice<V>> {
  let x = 0;
  let y = 0;
  for (const [aTo, bTo, length] of [...findAnchors(before, after), [sizeOf(before), sizeOf(after), 0]]) {
    if (x < aTo || y < bTo) {
      const b = kind.read(after, y, bTo);
      for (const gap of findGaps(kind, kind.read(before, x, aTo), b)) {
        yield { at: y + gap[2], deleted: gap[1] - gap[0], inserted: kind.slice(b, gap[2], gap[3]) };
      }
    }
    x = aTo + length;
    y = bTo + length;
  }
}
