import { checkIterable, refuse } from '../../base/arguments';
import { checkUpTo } from '../../tree/rope/checks';
import { concatRopes, drop, take } from '../../tree/rope/join';
import { spliceRope } from '../../tree/rope/splice';
import type { TextSplice } from './diff';
import { findEnding, hasEnding, isWithinLine } from './endings';
import { flatCopy, TEXT, type TextNode } from './runs';
import {
  checkEnd,
  createState,
  folded,
  isPending,
  lengthOf,
  readSpan,
  stateOf,
  type Text,
  type TextState,
  textOf,
} from './state';

/** The most that a pending splice types or cuts. */
const MAX_PENDING = 128;

/** An edit this close to the pending splice reaches it by retyping what lies between, as when a typo is mended. */
const NEAR = 64;

export const checkString = (name: string, value: string): string =>
  typeof value === 'string' ? value : refuse(name, 'a string', value);

const canPend = (inserted: string): boolean => inserted.length <= MAX_PENDING && !hasEnding(inserted);

/** An edit away from any pending splice. It becomes the pending one if it can. */
function startTyping(node: TextNode | null, at: number, deleted: number, inserted: string): Text {
  return node !== null && deleted <= MAX_PENDING && canPend(inserted) && isWithinLine(node, at, at + deleted)
    ? createState(node, at, deleted, flatCopy(inserted))
    : textOf(spliceRope(TEXT, node, at, at + deleted, inserted));
}

/** An edit that touches the pending splice. The two become one, which stays pending if it can. */
function keepTyping(state: TextState, from: number, to: number, inserted: string): Text {
  const { node } = state;
  const end = state.at + state.typed.length;
  const at = Math.min(from, state.at);
  const cutEnd = state.at + state.cut;
  const cutTo = cutEnd + Math.max(to - end, 0);
  const isPlain = canPend(inserted);
  const head = from === end ? state.typed : state.typed.slice(0, from - at);
  const typed = head + (isPlain ? flatCopy(inserted) : inserted) + (to < end ? state.typed.slice(to - state.at) : '');
  const staysPending =
    isPlain &&
    Math.max(typed.length, cutTo - at) <= MAX_PENDING &&
    (at === state.at || isWithinLine(node, at, state.at)) &&
    (cutTo === cutEnd || findEnding(node, cutEnd, cutTo) === cutTo);
  if (at === cutTo && typed === '') return textOf(node);
  return staysPending ? createState(node, at, cutTo - at, typed) : textOf(spliceRope(TEXT, node, at, cutTo, typed));
}

/** A text that holds exactly this string, and keeps no reference to it. O(n). */
export function from(string: string): Text {
  return textOf(spliceRope(TEXT, null, 0, 0, checkString('The text', string)));
}

/**
 * Puts `inserted` in place of the `deleted` code units that start at `at`. O(log n + the length of `inserted`). While
 * typing goes on in one place, it copies no part of the tree.
 */
export function splice(text: Text, at: number, deleted: number, inserted = ''): Text {
  const state = stateOf(text);
  const length = lengthOf(state);
  const to = checkUpTo('at', at, length) + checkUpTo('deleted', deleted, length - at);
  if (checkString('inserted', inserted).length === deleted && readSpan(state, at, to) === inserted) return text;
  if (deleted === length) return from(inserted);
  const end = state.at + state.typed.length;
  if (!isPending(state) || to < state.at - NEAR || at > end + NEAR)
    return startTyping(folded(state), at, deleted, inserted);
  if (to < state.at) return keepTyping(state, at, state.at, inserted + readSpan(state, to, state.at));
  if (at > end) return keepTyping(state, end, to, readSpan(state, end, at) + inserted);
  return keepTyping(state, at, to, inserted);
}

/**
 * Makes each splice in turn, so each `at` counts in the text that those before it left. O(log n) for each, plus what it
 * inserts.
 * @example equals(applySplices(before, diff(before, after)), after); // true
 */
export function applySplices(text: Text, splices: Iterable<TextSplice>): Text {
  stateOf(text);
  let result = text;
  for (const edit of checkIterable('splices', splices)) {
    if (typeof edit?.inserted !== 'string') refuse('A splice', '{ at, deleted, inserted }', edit);
    result = splice(result, edit.at, edit.deleted, edit.inserted);
  }
  return result;
}

/** The part from offset `from` up to `to`, as a text that does not keep the rest alive. O(log n). */
export function slice(text: Text, from = 0, to?: number): Text {
  const state = stateOf(text);
  const end = checkEnd(state, from, to);
  return end - from === lengthOf(state) ? text : textOf(drop(TEXT, take(TEXT, folded(state), end), from));
}

/** `text` and then `other`. O(log n). */
export function concat(text: Text, other: Text): Text {
  const [first, second] = [stateOf(text), stateOf(other)];
  return text === null || other === null ? (text ?? other) : textOf(concatRopes(TEXT, folded(first), folded(second)));
}
