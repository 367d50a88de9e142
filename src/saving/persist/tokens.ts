/**
 * Data is written as a flat stream of JSON tokens, which the engine's own JSON code turns into text and back. The
 * stream can be cut into chunks, so neither a long value nor a deep one needs a long pause or a deep call stack. This
 * is a stored format: see docs/persist.md.
 */

/** A negative integer is an instruction, an array declares a shape, and anything else stands for itself. */
export type Token = string | number | boolean | null | readonly string[];

// These stand alone.
export const UNDEFINED = -1;
export const NAN = -2;
export const INFINITY = -3;
export const MINUS_INFINITY = -4;
export const MINUS_ZERO = -5;

// These are followed by one number.
export const NEGATIVE = -6;
export const REFERENCE = -7;

// These take the next id, and are followed by a count and that many values.
export const ARRAY = -8;
export const TEXT = -9;
export const DICTIONARY = -10;
export const BARE_DICTIONARY = -11;
export const SPARSE_ARRAY = -12;
export const MAP = -13;
export const SET = -14;
export const BUILT_IN = -15;
// Serialized text has these two from format 3, and storage from format 2.
export const ERROR = -16;
export const INSTANCE = -17;
// Only storage has this one, from format 2.
export const PAGED = -18;

/** This and each lower instruction is an object of a declared shape. It takes the next id, and one value a field. */
export const FIRST_SHAPE = -20;

/** A string this long takes an id, so that it is written once however many versions hold it. */
export const SHARED_LENGTH = 64;

/** The most characters in one token. V8 hashes a string of over 16,383 by its length alone. */
export const PIECE_LENGTH = 16_000;

export const isInstruction = (token: Token): token is number =>
  typeof token === 'number' && token < 0 && Number.isInteger(token);

const escapeUnit = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** JSON that survives UTF-8, stays on one line, and cannot end an HTML script element. */
export function textOf(tokens: readonly Token[]): string {
  const text = JSON.stringify(tokens).replace(/[<\u2028\u2029]/g, escapeUnit);
  if (JSON.stringify('\ud800').length > 3) return text;
  // Older engines leave a lone surrogate as it is.
  return text.replace(/[\ud800-\udfff]/g, escapeUnit);
}
