/** The records in a backend. This is a stored format: see docs/storage-format.md. */
import { describe, TreapError } from '../../../base/errors';
import { refuseNewer } from '../../../base/formats';
import { checksumOf, hashOf } from '../../persist/checksum';
import { HEAD, type RecordWrite } from '../backends/types';

export const FORMAT = 2;

/** The key of a record that is there whenever a state is, so that a lost head does not look like an empty store. */
export const WITNESS = 'witness';

/** How many writers the head remembers. One that has dropped out cannot tell whether its last write was applied. */
export const MAX_RECEIPTS = 64;

/** The records `name.from` up to but not including `name.to`. No two writers use one name. */
export type Span = readonly [name: string, from: number, to: number];

/** A writer's name, and the number of its last commit. */
export type Receipt = readonly [name: string, commit: number];

export interface Head {
  readonly format: number;
  /** The records that hold the state, with one span for each writer. None means that nothing is stored. */
  readonly log: readonly Span[];
  /** Records that may exist but hold nothing of the state, for the next writer to remove. */
  readonly loose: readonly Span[];
  /** The size of the log's chunks. */
  readonly bytes: number;
  /** Drawn by the first commit, so that a storage which was cleared and filled again is told from the old one. */
  readonly id?: string | undefined;
  readonly commits: number;
  /** The oldest comes first. */
  readonly receipts: readonly Receipt[];
  /** The `version` that `autosave` gave the state. */
  readonly version: number;
  /** Drawn by the last `reset`. */
  readonly reset?: string | undefined;
}

/** A head, with the text that a write must expect to find. */
export interface StoredHead extends Head {
  readonly text: string | undefined;
}

export const NO_HEAD: StoredHead = {
  format: FORMAT,
  log: [],
  loose: [],
  bytes: 0,
  commits: 0,
  receipts: [],
  version: 0,
  text: undefined,
};

export function refuseRecord(key: string, problem: string): never {
  throw new TreapError(
    'CORRUPT_DATA',
    `The record ${describe(key)} ${problem}. Restore the storage from another copy, or clear it.`,
  );
}

/** The checksum covers the key too, which finds a record that was put in another's place. */
export const seal = (key: string, body: string, format = FORMAT): string =>
  `evertreap-storage:${format}:${checksumOf(body, hashOf(key))}:${body}`;

export function unseal(key: string, text: string | undefined): string {
  if (text === undefined) refuseRecord(key, 'is missing');
  if (typeof text !== 'string') refuseRecord(key, `was read as ${describe(text)}, which is not text`);
  const match = /^evertreap-storage:([1-9]\d*):(?:([\da-f]{8}):)?/.exec(text);
  const [header, format, checksum] = match ?? refuseRecord(key, 'is damaged, or is not from evertreap/storage');
  if (Number(format) > FORMAT) refuseNewer('storage', format);
  const body = text.slice(header.length);
  return checksumOf(body, hashOf(key)) === checksum ? body : refuseRecord(key, 'is cut off or altered');
}

export function sealHead(head: Head): StoredHead {
  const { format, log, loose, bytes, id, commits, receipts, version, reset } = head;
  const fields = format === 1 ? { log, loose, bytes } : { log, loose, bytes, id, commits, receipts, version, reset };
  return { ...head, text: seal(HEAD, JSON.stringify(fields), format) };
}

export function unsealHead(text: string | undefined): StoredHead {
  if (text === undefined) return NO_HEAD;
  return { ...NO_HEAD, ...JSON.parse(unseal(HEAD, text)), format: Number(text.split(':', 2)[1]), text };
}

/** The head of the commit after `from`, with a receipt for each of `names`. */
export function nextHead(from: Head, names: readonly string[], changes: Partial<Head>): Head {
  const commits = from.commits + 1;
  const others = from.receipts.filter(([name]) => !names.includes(name));
  const receipts = [...others, ...names.map((name): Receipt => [name, commits])].slice(-MAX_RECEIPTS);
  return { ...from, format: FORMAT, id: from.id ?? newName(), commits, receipts, ...changes };
}

/** Names the state that a head stands for. Every reader of the storage gets the same name. */
export const revisionOf = ({ id, commits, log }: Head): string => (id === undefined ? String(log) : `${id}.${commits}`);

/** Puts the bodies of records in the order of the stream, and gives their chunks. */
export function chunksOf(bodies: readonly string[], format: number): readonly string[] {
  if (format === 1) return bodies;
  const sorted = [...bodies].sort((a, b) => Number.parseInt(a, 10) - Number.parseInt(b, 10));
  return sorted.map((body) => body.slice(body.indexOf(':') + 1));
}

export function keysOf(spans: readonly Span[]): string[] {
  return spans.flatMap(([name, from, to]) => Array.from({ length: to - from }, (_, i) => `${name}.${from + i}`));
}

export const removalsOf = (spans: readonly Span[]): RecordWrite[] => keysOf(spans).map((key) => [key, undefined]);

export const countOf = (spans: readonly Span[]): number => spans.reduce((sum, [, from, to]) => sum + to - from, 0);

/** What `log` has beyond `start`, or `undefined` if it does not begin with it. */
export function beyond(start: readonly Span[], log: readonly Span[]): Span[] | undefined {
  if (!start.every(([name, from, to], i) => name === log[i]?.[0] && from === log[i][1] && to <= log[i][2])) return;
  return log.map(([name, from, to], i): Span => [name, start[i]?.[2] ?? from, to]).filter(([, from, to]) => from < to);
}

export const sameLog = (a: Head, b: Head): boolean => beyond(a.log, b.log)?.length === 0;

export function extended(log: readonly Span[], span: Span): Span[] {
  const [name, from, to] = span;
  const own = log.find((other) => other[0] === name && other[2] === from);
  return own === undefined ? [...log, span] : log.map((other) => (other === own ? [name, own[1], to] : other));
}

let namesMade = 0;

export function newName(): string {
  const random = Math.floor(Math.random() * 36 ** 7).toString(36);
  return random + ((Date.now() + namesMade++) % 36 ** 4).toString(36);
}
