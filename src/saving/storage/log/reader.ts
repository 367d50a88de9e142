/** Reads the state that a head stands for, fetching only the records that are new. */
import type { Backend } from '../backends/types';
import { createPacer, type Pace } from '../pacer';
import type { Progress } from '../types';
import type { Head, Span } from './records';
import * as records from './records';
import { restoreSharing } from './sharing';
import { bytesOf } from './sizes';
import type { Stream } from './stream';

const READ_AT_ONCE = 64;

/** What each commit appends to the stream. */
export interface Entry<T> {
  /** The state, or `undefined` if nothing is stored. */
  readonly data: T | undefined;
  /** The field names of the initial states that `autosave` has seen. */
  readonly defaults: unknown;
}

export const NO_ENTRY: Entry<never> = { data: undefined, defaults: undefined };

/** A writer's copy of the log. */
export interface Replica<T> {
  readonly stream: Stream;
  readonly entry: Entry<T>;
  /** How many of the stream's values are stored. It has more during a write or a read. */
  readonly values: number;
}

export const replicaOf = <T>(stream: Stream, entry: Entry<T>): Replica<T> => ({
  stream,
  entry,
  values: stream.table.values.length,
});

export interface Source<T> {
  readonly backend: Backend;
  readonly createStream: () => Stream;
  readonly check: (state: T, head: Head) => void;
  readonly report: ((progress: Progress) => void) | undefined;
}

async function fetch<T>(
  { backend, report }: Source<T>,
  spans: readonly Span[],
  total: number,
  pace: Pace,
): Promise<string[]> {
  const keys = records.keysOf(spans);
  const bodies: string[] = [];
  let bytes = 0;
  while (bodies.length < keys.length) {
    const batch = keys.slice(bodies.length, bodies.length + READ_AT_ONCE);
    const texts = await backend.read(batch);
    for (let i = 0; i < batch.length; i++) {
      const body = records.unseal(batch[i], texts[i]);
      bodies.push(body);
      if (report !== undefined) {
        bytes += bytesOf(body) - body.indexOf('[');
        report({ task: 'load', bytes, total });
      }
      await pace();
    }
  }
  return bodies;
}

/** Gives the replica for the head `to`, from the one for `from`. If it fails, `old` is as it was. */
export async function advance<T>(source: Source<T>, old: Replica<T>, from: Head, to: Head): Promise<Replica<T>> {
  if (to.log.length === 0) return replicaOf(source.createStream(), NO_ENTRY);
  const news = from.log.length > 0 ? records.beyond(from.log, to.log) : undefined;
  if (news?.length === 0) return old;
  const pace = createPacer();
  const bodies = await fetch(source, news ?? to.log, to.bytes - (news ? from.bytes : 0), pace);
  const chunks = records.chunksOf(bodies, to.format);
  const stream = news ? old.stream : source.createStream();
  const rewind = stream.checkpoint();
  try {
    const value = await stream.read(chunks, pace, news ? undefined : await restoreSharing(old.stream, chunks, pace));
    const entry = (to.format === 1 ? { data: value, defaults: undefined } : value) as Entry<T>;
    source.check(entry.data as T, to);
    return replicaOf(stream, entry);
  } catch (error) {
    rewind();
    throw error;
  }
}
