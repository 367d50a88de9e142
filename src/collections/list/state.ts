/** What a list is made of, and the border between the lists that users hold and the nodes inside them. */
import { refuse } from '../../base/arguments';
import { thawed } from '../../tree/arrays';
import { isDraft, undraftedField } from '../../tree/drafts';
import { isTopNode, refuseRope } from '../../tree/rope/checks';
import { type Kind, type RopeNode, sizeOf, visitSpan } from '../../tree/rope/node';

/** One version of a list: plain data, and `null` when empty. */
export type List<T = unknown> = {
  /** The version of the layout. */
  readonly list: number;
  /** Exists only for the compiler. */
  readonly '~types': () => T;
} | null;

export type Items = readonly unknown[];
export type ListNode = RopeNode<Items>;

function spliceItems(values: Items, from: number, to: number, inserted: Items): Items {
  const items = thawed(values);
  const growth = inserted.length - (to - from);
  const copy = new Array(items.length + growth);
  for (let i = 0; i < from; i++) copy[i] = items[i];
  for (let i = 0; i < inserted.length; i++) copy[from + i] = inserted[i];
  for (let i = to; i < items.length; i++) copy[i + growth] = items[i];
  return copy;
}

function readItems(node: ListNode | null, from: number, to: number): Items {
  const items: unknown[] = [];
  visitSpan(node, from, to, (values, start, end) => items.push(...thawed(values).slice(start, end)));
  return items;
}

export const LIST: Kind<Items> = {
  name: 'list',
  minRun: 8,
  maxRun: 32,
  freshRun: 24,
  empty: [],
  slice: (values, from, to) => thawed(values).slice(from, to),
  splice: spliceItems,
  concat: (first, second) => spliceItems(first, first.length, first.length, second),
  read: readItems,
  isPair: () => false,
  createRun: (values, rank) => ({ values, rank }),
  createNode: (left, run, right) => ({ left, right, run, size: sizeOf(left) + run.values.length + sizeOf(right) }),
  copyNode: ({ run, size }, left, right, before, after) => ({
    left,
    right,
    run,
    size: size + after.size - before.size,
  }),
};

/** The top node of a list, which may be an immer draft. */
export function nodeOfList(list: List): ListNode | null {
  if (list === null) return null;
  const node = (isDraft(list) ? undraftedField(list, 'node') : (list as { node?: unknown })?.node) as ListNode;
  return list?.list === 1 && isTopNode(node) ? node : refuseRope(list, 'list');
}

/** Reads an index as an array does: without its fraction, `NaN` as 0, and from the end if negative. */
export function offsetOf(name: string, index: number, node: ListNode | null): number {
  if (typeof index !== 'number') refuse(name, 'an integer', index);
  const whole = Math.trunc(index) || 0;
  return whole < 0 ? whole + sizeOf(node) : whole;
}

export function listOf<T>(node: ListNode | null): List<T> {
  return node && ({ list: 1, node } as unknown as List<T>);
}
