/** Base64, since neither `Buffer` nor `btoa` is in every engine. */
import { PIECE_LENGTH } from '../tokens';

const DIGITS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';
const PIECE_BYTES = (PIECE_LENGTH / 4) * 3;

/** Bytes that fit in one token. They become text only when their turn comes. */
export class BytePiece {
  constructor(private readonly bytes: Uint8Array) {}

  toString(): string {
    const { bytes } = this;
    const codes: number[] = [];
    for (let i = 0; i < bytes.length; i += 3) {
      const group = (bytes[i] << 16) | ((bytes[i + 1] ?? 0) << 8) | (bytes[i + 2] ?? 0);
      for (let shift = 18; shift >= 0; shift -= 6) codes.push(DIGITS.charCodeAt((group >> shift) & 63));
    }
    codes.length = Math.ceil((bytes.length * 4) / 3);
    return String.fromCharCode.apply(null, codes);
  }
}

export function piecesOfBytes(bytes: Uint8Array): BytePiece[] {
  const pieces: BytePiece[] = [];
  for (let at = 0; at < bytes.length; at += PIECE_BYTES)
    pieces.push(new BytePiece(bytes.subarray(at, at + PIECE_BYTES)));
  return pieces;
}

export function bufferOf(pieces: readonly string[]): ArrayBuffer {
  const digitValues = new Uint8Array(128);
  for (let i = 0; i < DIGITS.length; i++) digitValues[DIGITS.charCodeAt(i)] = i;
  const bytes = new Uint8Array(pieces.reduce((sum, piece) => sum + ((piece.length * 3) >> 2), 0));
  let at = 0;
  for (const piece of pieces) {
    for (let i = 0, group = 0; i < piece.length; i++) {
      group = (group << 6) | digitValues[piece.charCodeAt(i)];
      if (i % 4 > 0) bytes[at++] = group >> (6 - 2 * (i % 4));
    }
  }
  return bytes.buffer;
}
