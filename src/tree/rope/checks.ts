/** Checks at the border between users and ropes. */
import { refuse } from '../../base/arguments';
import { describe, TreapError } from '../../base/errors';
import { checkFormat } from '../../base/formats';
import { MAX_HEIGHT } from '../node';
import type { RopeNode, Values } from './node';

/** Refuses all but a whole number from 0 to `most`. */
export function checkUpTo(name: string, value: number, most: number): number {
  if (Number.isInteger(value) && value >= 0 && value <= most) return value;
  return refuse(name, most < 0 ? 'in a list that has items' : `an integer from 0 to ${most}`, value);
}

/** Some databases drop every `null` field, which leaves a tree without its ends. A cycle is left for `verify`. */
export function isTopNode(top: RopeNode<Values>): boolean {
  if (!(top?.size > 0)) return false;
  let node: RopeNode<Values> | null = top;
  for (let depth = 0; node !== null && depth < MAX_HEIGHT; depth++) {
    node = node.left;
    if (node === undefined) return false;
  }
  return true;
}

/** Says why `value` is no list or text. */
export function refuseRope(value: unknown, name: string): never {
  checkFormat(value, name, 'null or from()');
  throw new TreapError(
    'INVALID_ROOT',
    `${describe(value)} is a damaged ${name}. If your store drops null or empty fields, save with serialize.`,
  );
}
