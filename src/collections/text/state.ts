/**
 * A text is a rope and one pending splice: the stretch being typed. A keystroke there makes one small object and
 * copies no path. The pending splice holds no line ending, cuts none and does not follow a CR, so the text has
 * the lines of its rope, and reads need only shift their offsets. This is a stored format: see docs/formats.md.
 */
import { isDraft, undraftedField } from '../../tree/drafts';
import { checkUpTo, isTopNode, refuseRope } from '../../tree/rope/checks';
import { sizeOf } from '../../tree/rope/node';
import { spliceRope } from '../../tree/rope/splice';
import { readRope, TEXT, type TextNode } from './runs';

/** One version of a text: plain data, and `null` when empty. */
export type Text = {
  /** The version of the layout. */
  readonly text: number;
} | null;

export interface TextState {
  readonly text: number;
  readonly node: TextNode | null;
  /** At `at`, `cut` code units of the rope give way to `typed`. */
  readonly at: number;
  readonly cut: number;
  readonly typed: string;
}

/** The one object literal for texts, which gives them all one hidden class. */
export function createState(node: TextNode | null, at: number, cut: number, typed: string): TextState {
  return { text: 1, node, at, cut, typed };
}

const EMPTY = /* @__PURE__ */ createState(null, 0, 0, '');

const undrafted = (draft: object): unknown =>
  Object.fromEntries(Object.keys(draft).map((field) => [field, undraftedField(draft, field)]));

/** The fields of a text, which may be an immer draft. */
export function stateOf(text: Text): TextState {
  if (text === null) return EMPTY;
  const state = (isDraft(text) ? undrafted(text) : text) as TextState;
  const isSound = state?.text === 1 && typeof state.typed === 'string' && state.at + state.cut >= 0;
  return isSound && isTopNode(state.node as TextNode) ? state : refuseRope(text, 'text');
}

export const textOf = (node: unknown): Text => (node === null ? null : createState(node as TextNode, 0, 0, ''));

/** How far the pending splice moves what follows it. */
export const shiftOf = (state: TextState): number => state.typed.length - state.cut;

export const lengthOf = (state: TextState): number => sizeOf(state.node) + shiftOf(state);

export const isPending = (state: TextState): boolean => state.cut > 0 || state.typed.length > 0;

/** The rope with the pending splice made. */
export function folded(state: TextState): TextNode | null {
  const { node, at, cut, typed } = state;
  return isPending(state) ? (spliceRope(TEXT, node, at, at + cut, typed) as TextNode | null) : node;
}

/** Reads through the pending splice. */
export function readSpan(state: TextState, from: number, to: number): string {
  const { node, at, typed } = state;
  const end = at + typed.length;
  const shift = shiftOf(state);
  if (to <= at) return readRope(node, from, to);
  if (from >= end) return readRope(node, from - shift, to - shift);
  return (
    readRope(node, from, at) + typed.slice(Math.max(from - at, 0), to - at) + readRope(node, end - shift, to - shift)
  );
}

/** Checks a span and gives its end, which by default is that of the text. */
export function checkEnd(state: TextState, from: number, to = lengthOf(state)): number {
  checkUpTo('from', from, checkUpTo('to', to, lengthOf(state)));
  return to;
}
