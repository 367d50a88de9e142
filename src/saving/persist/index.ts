import { refuse } from '../../base/arguments';
import { describe, TreapError } from '../../base/errors';
import { refuseNewer } from '../../base/formats';
import { checksumOf } from './checksum';
import { decode, encode } from './codec';
import { validated } from './validate';

/** The text is `evertreap:FORMAT:LENGTH:CHECKSUM:BODY`: see docs/formats.md. */
const FORMAT = 2;

function corrupt(problem: string): never {
  throw new TreapError('CORRUPT_DATA', `${problem}. Restore it from another copy.`);
}

function bodyOf(text: string): string {
  const format = /^evertreap:(\d{1,2}):/.exec(text)?.[1];
  if (format === undefined) {
    const isUtf16 = text.slice(0, 4).includes('\0');
    const cure = isUtf16 ? 'It looks like UTF-16: decode it as that' : 'Pass the whole text that serialize gave';
    throw new TreapError('CORRUPT_DATA', `${describe(text)} is not saved data. ${cure}.`);
  }
  if (Number(format) > FORMAT) refuseNewer('text', format);
  const [header, length, checksum] =
    /^evertreap:[12]:(\d{1,9}):([\da-f]{8}):/.exec(text) ?? corrupt('The header is damaged');
  const body = text.slice(header.length);
  if (body.length !== Number(length))
    corrupt(`The text is cut off or altered: it has ${body.length} of ${length} characters`);
  if (checksumOf(body) !== checksum) corrupt('The text was altered: its checksum does not match');
  return body;
}

/**
 * One line of text that holds `data`: a root, or anything that holds roots. What versions share is written once.
 * O(distinct objects and entries).
 */
export function serialize(data: unknown): string {
  const body = encode(data);
  return `evertreap:${FORMAT}:${body.length}:${checksumOf(body)}:${body}`;
}

/**
 * The data that `serialize` wrote, with its sharing. `validate` sees it first, and rejects it by throwing or by
 * returning `false`. O(length of the text).
 * @example const root = deserialize(text, handle.verify);
 */
export function deserialize<T = unknown>(text: string, validate?: (data: T) => unknown): T {
  if (typeof text !== 'string') refuse('The text', 'a string (read files as UTF-8)', text);
  // `trim` also drops a byte-order mark.
  return validated(decode(bodyOf(text.trim())) as T, validate);
}
