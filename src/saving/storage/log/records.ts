/** The records in a backend. This is a stored format: see docs/storage-format.md. */
import { describe, TreapError } from '../../../base/errors';
import { refuseNewer } from '../../../base/formats';
import { checksumOf, hashOf } from '../../persist/checksum';
import { HEAD, type RecordWrite } from '../backends/types';

const FORMAT = 1;

/** The key of a record that is there whenever a state is, so that a lost head does not look like an empty store. */
export const WITNESS = 'witness';

/** The records `name.from` up to but not including `name.to`. No two writers use one name. */
export type Span = readonly [name: string, from: number, to: number];

export interface Head {
  /** The records that hold the state, in order. None means that nothing is stored. */
  readonly log: readonly Span[];
  /** Records that may exist but hold nothing of the state, for the next writer to remove. */
  readonly loose: readonly Span[];
  /** The size of the log's chunks. */
  readonly bytes: number;
}

/** A head, with the text that a write must expect to find. */
export interface StoredHead extends Head {
  readonly text: string | undefined;
}

export const NO_HEAD: StoredHead = { log: [], loose: [], bytes: 0, text: undefined };

export function refuseRecord(key: string, problem: string): never {
  throw new TreapError(
    'CORRUPT_DATA',
    `The record ${describe(key)} ${problem}. Restore the storage from another copy, or clear it.`,
  );
}

/** The checksum covers the key too, which finds a record that was put in another's place. */
export const seal = (key: string, body: string): string =>
  `evertreap-storage:${FORMAT}:${checksumOf(body, hashOf(key))}:${body}`;

export function unseal(key: string, text: string | undefined): string {
  if (text === undefined) refuseRecord(key, 'is missing');
  if (typeof text !== 'string') refuseRecord(key, `was read as ${describe(text)}, which is not text`);
  const match = /^evertreap-storage:([1-9]\d*):(?:([\da-f]{8}):)?/.exec(text);
  const [header, format, checksum] = match ?? refuseRecord(key, 'is damaged, or is not from evertreap/storage');
  if (Number(format) > FORMAT) refuseNewer('storage', format);
  const body = text.slice(header.length);
  return checksumOf(body, hashOf(key)) === checksum ? body : refuseRecord(key, 'is cut off or altered');
}

export function sealHead({ log, loose, bytes }: Head): StoredHead {
  return { log, loose, bytes, text: seal(HEAD, JSON.stringify({ log, loose, bytes })) };
}

export function unsealHead(text: string | undefined): StoredHead {
  return text === undefined ? NO_HEAD : { ...JSON.parse(unseal(HEAD, text)), text };
}

export function keysOf(spans: readonly Span[]): string[] {
  return spans.flatMap(([name, from, to]) => Array.from({ length: to - from }, (_, i) => `${name}.${from + i}`));
}

export const removalsOf = (spans: readonly Span[]): RecordWrite[] => keysOf(spans).map((key) => [key, undefined]);

export const countOf = (spans: readonly Span[]): number => spans.reduce((sum, [, from, to]) => sum + to - from, 0);

/** What `log` has beyond `start`, or `undefined` if it does not begin with it. */
export function beyond(start: readonly Span[], log: readonly Span[]): Span[] | undefined {
  const last = start.length - 1;
  const begins = start.every(
    ([name, , to], i) => name === log[i]?.[0] && (i < last ? to === log[i][2] : to <= log[i][2]),
  );
  if (!begins) return undefined;
  const rest = log.slice(start.length);
  return last >= 0 && start[last][2] < log[last][2] ? [[log[last][0], start[last][2], log[last][2]], ...rest] : rest;
}

export const sameLog = (a: Head, b: Head): boolean => beyond(a.log, b.log)?.length === 0;

export function extended(log: readonly Span[], span: Span): Span[] {
  const [name, from, to] = span;
  return from === 0 ? [...log, span] : [...log.slice(0, -1), [name, 0, to]];
}

let namesMade = 0;

export function newName(): string {
  const random = Math.floor(Math.random() * 36 ** 7).toString(36);
  return random + ((Date.now() + namesMade++) % 36 ** 4).toString(36);
}
