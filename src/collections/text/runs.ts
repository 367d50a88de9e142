/**
 * What a text's rope is made of. Runs and nodes count their line endings. No CRLF straddles two runs, so the counts
 * simply add up, and no surrogate pair does, so the runs of a well-formed text are well formed.
 */
import { type Kind, type RopeNode, type RopeRun, sizeOf, visitSpan } from '../../tree/rope/node';

export interface TextRun extends RopeRun<string> {
  /**
   * A code unit for each line ending: twice the index past it, plus one for a CRLF. So finding a line reads no text.
   * As an array of numbers, this would take four times the memory.
   */
  readonly endings: string;
}

export interface TextNode extends RopeNode<string> {
  readonly left: TextNode | null;
  readonly right: TextNode | null;
  readonly run: TextRun;
  /** The number of line endings in the subtree. */
  readonly breaks: number;
}

export const breaksOf = (node: TextNode | null): number => (node === null ? 0 : node.breaks);

/** The index past a run's nth line ending. */
export const pastEnding = (endings: string, nth: number): number => endings.charCodeAt(nth) >> 1;

/** The index at which a run's nth line ending begins. */
export function startOfEnding(endings: string, nth: number): number {
  const code = endings.charCodeAt(nth);
  return (code >> 1) - 1 - (code & 1);
}

function endingsOf(values: string): string {
  // With each lone CR turned into LF, `indexOf` finds every ending.
  const hasReturns = values.includes('\r');
  const feeds = hasReturns ? values.replace(/\r(?!\n)/g, '\n') : values;
  let endings = '';
  for (let at = feeds.indexOf('\n'); at >= 0; at = feeds.indexOf('\n', at + 1))
    endings += String.fromCharCode(2 * (at + 1) + Number(hasReturns && feeds[at - 1] === '\r'));
  return flatCopy(endings);
}

/** In V8, a slice or a sum this long points to the strings that it came from. */
const SHORTEST_VIEW = 13;

/** An equal string that keeps no other alive. Joining two parts makes the engine write it out. */
export const flatCopy = (values: string): string =>
  values.length < SHORTEST_VIEW ? values : [values[0], values.slice(1)].join('');

function spliceString(values: string, from: number, to: number, inserted: string): string {
  const head = values.slice(0, from);
  const tail = values.slice(to);
  const joined = [head, inserted, tail].join('');
  // A join of one part is that very part.
  return joined.length > Math.max(head.length, inserted.length, tail.length) ? joined : flatCopy(joined);
}

export function readRope(node: RopeNode<string> | null, from: number, to: number): string {
  let result = '';
  visitSpan(node, from, to, (values, start, end) => {
    result += values.slice(start, end);
  });
  return result;
}

export const TEXT: Kind<string> = {
  name: 'text',
  // Long runs make loading fast and the tree shallow. Typing soon halves one, so the runs that are copied often are short.
  minRun: 32,
  maxRun: 224,
  freshRun: 416,
  empty: '',
  slice: (values, from, to) => flatCopy(values.slice(from, to)),
  splice: spliceString,
  concat: (first, second) => spliceString(first, first.length, first.length, second),
  read: readRope,
  isPair: (first: string, second: string) =>
    first === '\r' ? second === '\n' : first >= '\ud800' && first < '\udc00' && second >= '\udc00' && second < '\ue000',
  createRun: (values, rank): TextRun => ({ values, rank, endings: endingsOf(values) }),
  createNode: (left: TextNode | null, run: TextRun, right: TextNode | null): TextNode => ({
    left,
    right,
    run,
    size: sizeOf(left) + run.values.length + sizeOf(right),
    breaks: breaksOf(left) + run.endings.length + breaksOf(right),
  }),
  copyNode: (node: TextNode, left: TextNode, right: TextNode, before: TextNode, after: TextNode): TextNode => ({
    left,
    right,
    run: node.run,
    size: node.size + after.size - before.size,
    breaks: node.breaks + after.breaks - before.breaks,
  }),
};
