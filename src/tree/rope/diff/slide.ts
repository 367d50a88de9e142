/**
 * An insertion or a deletion among repeated values could stand in several places. Taking the last makes the answer
 * depend on the content alone, and not on what the ropes share, so a merge can tell that two sides made one edit.
 */
import { type Rope, sizeOf, type Values } from '../node';
import { type Gap, sizeOfGap, union } from './gap';

/** Reads values by index, or `undefined` outside the rope. It keeps the last run, so that reading nearby is O(1). */
export function createReader(rope: Rope<Values>): (index: number) => unknown {
  let run: Values = [];
  let start = 0;
  return (index) => {
    if (index >= start && index < start + run.length) return run[index - start];
    for (let node = rope, passed = 0; node !== null; ) {
      const from = passed + sizeOf(node.left);
      const to = passed + node.size - sizeOf(node.right);
      if (index < from) node = node.left;
      else if (index >= to) [node, passed] = [node.right, to];
      else {
        [run, start] = [node.run.values, from];
        return run[index - start];
      }
    }
    return undefined;
  };
}

/** Moves each insertion and deletion as far forward as it can go. Gaps that then touch become one. */
export function slideForward(before: Rope<Values>, after: Rope<Values>, gaps: readonly Gap[]): Gap[] {
  const [a, b] = [createReader(before), createReader(after)];
  function trimmedUnion(first: Gap, second: Gap): Gap {
    let [aFrom, aTo, bFrom, bTo] = union(first, second);
    for (; aFrom < aTo && bFrom < bTo && Object.is(a(aFrom), b(bFrom)); aFrom++) bFrom++;
    for (; aFrom < aTo && bFrom < bTo && Object.is(a(aTo - 1), b(bTo - 1)); aTo--) bTo--;
    return [aFrom, aTo, bFrom, bTo];
  }
  const moved: Gap[] = [];
  for (let i = 0; i < gaps.length; i++) {
    const touches = moved.length > 0 && moved[moved.length - 1][1] === gaps[i][0];
    const gap = touches ? trimmedUnion(moved.pop() as Gap, gaps[i]) : gaps[i];
    if (sizeOfGap(gap) === 0) continue;
    const [aFrom, aTo, bFrom, bTo] = gap;
    const room = aFrom < aTo && bFrom < bTo ? 0 : (i + 1 < gaps.length ? gaps[i + 1][0] : sizeOf(before)) - aTo;
    let shift = 0;
    while (shift < room && Object.is(a(aFrom + shift), b(bFrom + shift))) shift++;
    moved.push(shift === 0 ? gap : [aFrom + shift, aTo + shift, bFrom + shift, bTo + shift]);
  }
  return moved;
}
