import { checkFields, refuse } from '../../base/arguments';
import { describe, TreapError } from '../../base/errors';
import { refuseNewer } from '../../base/formats';
import { checksumOf } from './checksum';
import { decode, encodeWithFormat } from './codec';
import { TypeRegistry, type Types } from './types';
import { validated } from './validate';

export type { CustomType, Types } from './types';

export interface SerializeOptions {
  /** How to save instances of your own classes. */
  readonly types?: Types | undefined;
}

export interface DeserializeOptions<T> extends SerializeOptions {
  /** Sees the data first, and rejects it by throwing or by returning `false`. */
  readonly validate?: ((data: T) => unknown) | undefined;
}

/** The text is `evertreap:FORMAT:LENGTH:CHECKSUM:BODY`: see docs/formats.md. */
const NEWEST_FORMAT = 3;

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
  if (Number(format) > NEWEST_FORMAT) refuseNewer('text', format);
  const [header, length, checksum] =
    /^evertreap:[1-3]:(\d{1,9}):([\da-f]{8}):/.exec(text) ?? corrupt('The header is damaged');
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
export function serialize(data: unknown, options: SerializeOptions | undefined): string;
/** The same without options, which also suits `states.map(serialize)`. */
export function serialize(data: unknown): string;
export function serialize(data: unknown, options?: SerializeOptions): string {
  const { body, format } = encodeWithFormat(data, new TypeRegistry(options?.types));
  return `evertreap:${format}:${body.length}:${checksumOf(body)}:${body}`;
}

/**
 * The data that `serialize` wrote, with its sharing. A function in place of the options is `validate`. O(length of the
 * text).
 * @example const root = deserialize(text, handle.verify);
 */
export function deserialize<T = unknown>(text: string, options?: DeserializeOptions<T> | ((data: T) => unknown)): T {
  if (typeof text !== 'string') refuse('The text', 'a string (read files as UTF-8)', text);
  const { types, validate }: DeserializeOptions<T> =
    typeof options === 'object' ? checkFields('options', options, ['types', 'validate']) : { validate: options };
  // `trim` also drops a byte-order mark.
  return validated(decode(bodyOf(text.trim()), new TypeRegistry(types)) as T, validate);
}
