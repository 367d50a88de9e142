/** Structured data as one body of text, in which an object is written once however many others hold it. */
import { TreapError } from '../../base/errors';
import { Decoder } from './decoder';
import { Encoder, type Limits, refuseLength } from './encoder';
import { decodeFormat1 } from './format-1';
import { Table } from './table';
import { textOf } from './tokens';
import type { TypeRegistry } from './types';
import { refuseMalformed } from './values/frames';

/** The length is half of the longest string that V8 can hold. A root adds its height to the nesting of its values. */
export const LIMITS: Limits = { nesting: 1000, length: 250_000_000 };

/** Each chunk is written as this, its length, and its JSON. No body of format 1 starts with it. */
const CHUNK = '~';

/**
 * Gives the body, and the oldest format of serialized text that can hold it, so that as many releases as possible read
 * it. Without `types`, errors are refused too, and the format is always 2.
 */
export function encodeWithFormat(data: unknown, types?: TypeRegistry): { body: string; format: 2 | 3 } {
  const encoder = new Encoder(new Table(), data, { types, rootName: 'data', limits: LIMITS });
  let body = '';
  try {
    for (let tokens = encoder.next(); tokens !== undefined; tokens = encoder.next()) {
      const text = textOf(tokens);
      body += CHUNK + text.length + text;
      if (body.length > LIMITS.length) refuseLength(LIMITS.length);
    }
  } catch (cause) {
    if (!(cause instanceof RangeError)) throw cause;
    throw new TreapError('LIMIT_EXCEEDED', 'The data is too large to save at once. Save it in parts.', { cause });
  }
  return { body, format: encoder.usedTypes ? 3 : 2 };
}

export const encode = (data: unknown, types?: TypeRegistry): string => encodeWithFormat(data, types).body;

/** Reads a body of any format. */
export function decode(body: string, types?: TypeRegistry): unknown {
  if (!body.startsWith(CHUNK)) return decodeFormat1(body);
  const decoder = new Decoder(new Table(), types);
  for (let at = 0; at < body.length; ) {
    const start = body.indexOf('[', at);
    const length = Number(body.slice(at + 1, start));
    if (body[at] !== CHUNK || start < 0 || !(length > 0)) refuseMalformed(undefined);
    at = start + length;
    decoder.read(body.slice(start, at));
  }
  return decoder.result();
}
