/** Turns a state into the records of one commit: what it adds to the log, or a compaction. */
import type { RecordWrite } from '../backends/types';
import { createPacer } from '../pacer';
import type { Commit } from './commit';
import type { Entry, Source } from './reader';
import * as records from './records';
import { FORMAT, type Head, type Span, type StoredHead, WITNESS } from './records';
import { bytesOf } from './sizes';
import type { Stream } from './stream';

/** What a record costs beyond its chunk: its key and header, and the time to fetch it, put as bytes. */
const RECORD_COST = 200;

/** Garbage that is never worth a compaction. */
const SLACK_BYTES = 8000;

/** Each writer adds a span to the head, which every save writes. */
const MAX_SPANS = 200;

export interface Chunks {
  /** The stream that they were added to. */
  readonly stream: Stream;
  readonly texts: string[];
  bytes: number;
  /** Whether they start a new log, as a first save and a compaction do. */
  readonly isWhole: boolean;
}

/** The name under which a writer adds records, and the index of its next one. */
export interface Writer {
  readonly name: string;
  readonly next: number;
}

export const newWriter = (): Writer => ({ name: records.newName(), next: 0 });

/** Whether garbage would outgrow the live data. Compacting then keeps the peak at three times a fresh save. */
function isWasteful(head: Head, { stream, texts, bytes }: Chunks, slackBytes = SLACK_BYTES): boolean {
  const cost = head.bytes + bytes + stream.copyCost + RECORD_COST * (records.countOf(head.log) + texts.length);
  return cost > 2 * stream.liveBytes + slackBytes;
}

/** Adds `entry` to `stream`, which holds the log of `head`. Without a stream, or if that is wasteful, it starts a new one. */
export async function encode<T>(source: Source<T>, head: Head, entry: Entry<T>, stream?: Stream): Promise<Chunks> {
  const isWhole = stream === undefined || head.format < FORMAT || head.log.length === 0 || head.log.length >= MAX_SPANS;
  const chunks: Chunks = { stream: isWhole ? source.createStream() : stream, texts: [], bytes: 0, isWhole };
  await chunks.stream.write(entry, createPacer(), (text) => {
    chunks.texts.push(text);
    chunks.bytes += bytesOf(text);
    if (isWhole) source.report?.({ task: 'save', bytes: chunks.bytes, total: undefined });
  });
  return !isWhole && isWasteful(head, chunks, source.backend.slackBytes) ? encode(source, head, entry) : chunks;
}

/** The commit that stores `chunks` after `from`. `next` is its head, but for the log. */
export async function commitOf(from: StoredHead, next: Head, writer: Writer, chunks: Chunks): Promise<Commit> {
  const { texts, bytes, isWhole } = chunks;
  const kept = isWhole ? records.NO_HEAD : from;
  const span: Span = [writer.name, writer.next, writer.next + texts.length];
  const first = records.countOf(kept.log);
  const writes: RecordWrite[] = isWhole ? [[WITNESS, records.seal(WITNESS, '')]] : [];
  const pace = createPacer();
  for (const [i, key] of records.keysOf([span]).entries()) {
    writes.push([key, records.seal(key, `${first + i}:${texts[i]}`)]);
    await pace();
  }
  const to = {
    ...next,
    log: records.extended(kept.log, span),
    loose: isWhole ? from.log : [],
    bytes: kept.bytes + bytes,
  };
  return { from, to, span, records: writes };
}
