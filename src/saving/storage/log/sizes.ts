import { type Token, textOf } from '../../persist/tokens';

/** The size of a text in UTF-8. */
export function bytesOf(text: string): number {
  if (!/[^\0-\x7f]/.test(text)) return text.length;
  let bytes = text.length;
  for (let i = 0; i < text.length; i++) {
    const unit = text.charCodeAt(i);
    if (unit > 0x7f) bytes += unit < 0x800 || (unit & 0xf800) === 0xd800 ? 1 : 2;
  }
  return bytes;
}

const MAYBE_ESCAPED = /[^ -\uffff]|["\\<\u2028\u2029\ud800-\udfff]/;

/** The size of a token and its comma. `isPlain` says that each character of its chunk is one byte. */
export function sizeOf(token: Token, isPlain: boolean): number {
  if (typeof token === 'string') {
    if (isPlain) return token.length + 3;
    return MAYBE_ESCAPED.test(token) ? bytesOf(textOf([token])) - 1 : bytesOf(token) + 3;
  }
  if (typeof token === 'object' && token !== null) return bytesOf(textOf(token)) + 1;
  if (typeof token !== 'number') return token === false ? 6 : 5;
  if (!Number.isInteger(token) || token > 1e20) return String(token).length + 1;
  let size = token < 0 ? 3 : 2;
  for (let bound = 10, magnitude = Math.abs(token); bound <= magnitude; bound *= 10) size++;
  return size;
}

export const referenceSize = (id: number): number => 3 + sizeOf(id, true);
