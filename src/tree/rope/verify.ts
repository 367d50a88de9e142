import { demand } from '../../base/formats';
import { outranksChildren } from '../join/ranked-join';
import { MAX_HEIGHT } from '../node';
import { type Kind, longestRun, type Rope, type Values } from './node';

/** Whether `stored` has each field that it would have if it were made again. */
const matches = (stored: object, remade: object): boolean =>
  Object.entries(remade).every(([field, value]) => stored[field as keyof object] === value);

/** Trusts nothing. `isValues` tells what a run of this kind may hold. */
export function verifyRope<V extends Values>(kind: Kind<V>, rope: Rope<V>, isValues: (values: V) => boolean): void {
  const check = (holds: boolean, problem: string): void => demand(holds, kind.name, problem);
  let previous: V | undefined;
  let position = 0;

  function visit(node: Rope<V>, depth: number): void {
    if (node === null) return;
    check(
      isValues(node?.run?.values) && Number.isInteger(node.run.rank),
      `a node after position ${position} is malformed`,
    );
    check(depth <= MAX_HEIGHT, 'the tree is cyclic or too deep');
    const { left, run, right } = node;
    const { values } = run;
    visit(left, depth + 1);
    const place = `at position ${position}`;
    const isAtEnd = position === 0 || position + values.length >= (rope?.size ?? 0);
    const fits = values.length >= (isAtEnd ? 1 : kind.minRun) && values.length <= longestRun(kind);
    check(fits, `the run ${place} has length ${values.length}`);
    check(!previous || !kind.isPair(previous[previous.length - 1], values[0]), `a pair is cut ${place}`);
    previous = values;
    position += values.length;
    check(position <= (rope?.size ?? 0), 'it holds more than its size says');
    visit(right, depth + 1);
    const isCounted =
      matches(run, kind.createRun(values, run.rank)) && matches(node, kind.createNode(left, run, right));
    check(isCounted, `a count ${place} is wrong`);
    check(outranksChildren(node), `the ranks ${place} are out of order`);
  }

  visit(rope, 1);
}
