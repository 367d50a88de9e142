// A text as a tree: each character is an entry, keyed by its place and weighted by the time it was typed.
import { createHandle } from 'evertreap';
import { generateNKeysBetween } from 'fractional-indexing';

/** @typedef {import('evertreap').Treap<string, string, number>} Text */

/** @type {import('evertreap').Handle<string, string, number>} */
export const characters = createHandle();

/** @type {(text: Text) => string} */
export const stringOf = (text) => [...characters.values(text)].join('');

/** @type {(text: Text, patch: import('./trace.js').Patch, time: number) => Text} */
export function splice(text, [position, deleted, inserted], time) {
  const gt = position === 0 ? undefined : characters.at(text, position - 1)?.key;
  const lt = characters.at(text, position + deleted)?.key;
  const letters = [...inserted];
  const keys = generateNKeysBetween(gt, lt, letters.length);
  const kept = deleted === 0 ? text : characters.deleteRange(text, { gt, lt });
  return keys.reduce((result, key, i) => characters.insert(result, key, letters[i], time), kept);
}
