/** Compares two ropes front to back, and steps over each subtree that both have at the same place. */
import { type Rope, type RopeNode, type RopeRun, sizeOf, type Values } from './node';

/** What is still to compare, nearest last. */
type Pending<V extends Values> = (RopeNode<V> | RopeRun<V>)[];

const subtreeSize = (part: RopeNode<Values> | RopeRun<Values>): number => ('run' in part ? part.size : 0);

function expand<V extends Values>(pending: Pending<V>): void {
  const { left, run, right } = pending.pop() as RopeNode<V>;
  if (right !== null) pending.push(right);
  pending.push(run);
  if (left !== null) pending.push(left);
}

/** Whether two ropes hold equal values. `equalSpans` compares stretches of one length from two runs. */
export function equalRopes<V extends Values>(
  first: Rope<V>,
  second: Rope<V>,
  equalSpans: (a: V, aFrom: number, b: V, bFrom: number, length: number) => boolean,
): boolean {
  if (first === null || second === null || sizeOf(first) !== sizeOf(second)) return first === second;
  const [inFirst, inSecond]: Pending<V>[] = [[first], [second]];
  // How much of the nearest run on each side has been compared.
  let aFrom = 0;
  let bFrom = 0;
  while (inFirst.length > 0) {
    const a = inFirst[inFirst.length - 1];
    const b = inSecond[inSecond.length - 1];
    if (a === b && aFrom === bFrom) {
      inFirst.pop();
      inSecond.pop();
      aFrom = bFrom = 0;
    } else if ('run' in a || 'run' in b) {
      expand(subtreeSize(a) > subtreeSize(b) ? inFirst : inSecond);
    } else {
      const length = Math.min(a.values.length - aFrom, b.values.length - bFrom);
      if (!equalSpans(a.values, aFrom, b.values, bFrom, length)) return false;
      aFrom = (aFrom + length) % a.values.length;
      bFrom = (bFrom + length) % b.values.length;
      if (aFrom === 0) inFirst.pop();
      if (bFrom === 0) inSecond.pop();
    }
  }
  return true;
}
