/** The stored state, as a log of records that each save extends and a compaction replaces. */
import { sameItems } from '../../../base/shallow';
import { validated } from '../../persist/validate';
import { type Backend, HEAD, type RecordWrite } from '../backends/types';
import { createPacer, type Pace } from '../turns';
import type { Progress, StorageOptions } from '../types';
import { commit, erase, readHead } from './commit';
import * as records from './records';
import { NO_HEAD, type Span, type StoredHead, WITNESS } from './records';
import { findOldObjects } from './resemble';
import { bytesOf } from './sizes';
import { Stream } from './stream';

/** What a record costs beyond its chunk: its key and header, and the time to fetch it, put as bytes. */
const RECORD_COST = 200;

/** Garbage that is never worth a compaction. */
const SLACK_BYTES = 8000;

/** Each change of writer adds a span to the head, which every save writes. */
const MAX_SPANS = 200;

const READ_AT_ONCE = 64;

interface Chunks {
  readonly texts: string[];
  bytes: number;
  /** Whether they start a new log, as a first save and a compaction do. */
  readonly isWhole: boolean;
}

/** A write that reported failure, but may have taken effect. */
interface Doubt {
  readonly log: readonly Span[];
  readonly onFound: () => void;
  /** Whether the backend showed the write just after the failure. */
  readonly wasSeen: boolean;
}

export class Log<T> {
  /** The last state that was read or written, or `undefined` if nothing is stored. */
  state: T | undefined;
  /** Counts the times that `state` came from another writer. */
  arrivals = 0;
  private head = NO_HEAD;
  private stream = new Stream();
  /** The name under which this writer adds records. It changes after a failure, so that no key is used twice. */
  private name: string | undefined;
  private doubtful: Doubt | undefined;

  constructor(
    private readonly backend: Backend,
    private readonly options: StorageOptions<T>,
  ) {}

  get isDoubtful(): boolean {
    return this.doubtful !== undefined;
  }

  /** Whether the write that just failed was seen in the backend all the same. */
  get tookEffect(): boolean {
    return this.doubtful?.wasSeen === true;
  }

  /** Whether the backend holds a state other than `state`. */
  async isBehind(): Promise<boolean> {
    return !records.sameLog(this.head, await readHead(this.backend));
  }

  /** Reads what is new. If that fails, nothing changes, so no later write can succeed on top of what was not read. */
  async catchUp(): Promise<void> {
    for (;;) {
      const [text, witness] = await this.backend.read([HEAD, WITNESS]);
      try {
        if (text === undefined && witness !== undefined) records.refuseRecord(HEAD, 'is missing');
        const head = records.unsealHead(text);
        if (head.log.length > 0) records.unseal(WITNESS, witness);
        return await this.advanceTo(head);
      } catch (error) {
        // Records vanish under a reader when another writer compacts.
        const again = await this.backend.read([HEAD, WITNESS]);
        // A faulty backend may give a new object each time, which must not look like a change.
        if (sameItems(again.map(String), [text, witness].map(String))) throw error;
      }
    }
  }

  /**
   * Stores `state`, and says whether it did, which it does not if another writer got in first. `onStored` is called
   * once it is known to be stored: for a write that seemed to fail, that is during a later `catchUp`.
   */
  async write(state: T, onStored: () => void): Promise<boolean> {
    const pace = createPacer();
    await this.stream.prepare(pace);
    const rewind = this.stream.checkpoint();
    let isStored = false;
    try {
      let { stream } = this;
      let chunks = await this.encode(stream, state, pace);
      if (this.isWasteful(chunks)) {
        stream = new Stream();
        chunks = await this.encode(stream, state, pace);
      }
      isStored = await this.store(chunks, pace, onStored);
      if (isStored) {
        this.stream = stream;
        this.state = state;
        onStored();
      }
      return isStored;
    } finally {
      if (!isStored) rewind();
    }
  }

  async clear(): Promise<void> {
    await erase(this.backend);
    await this.advanceTo(NO_HEAD);
  }

  private async advanceTo(head: StoredHead): Promise<void> {
    const { doubtful } = this;
    const sinceDoubtful = doubtful && records.beyond(doubtful.log, head.log);
    if (head.log.length === 0) {
      this.stream = new Stream();
      this.state = undefined;
    } else if (!records.sameLog(this.head, head)) {
      await this.readState(head);
      if (sinceDoubtful?.length !== 0) this.arrivals++;
    }
    this.head = head;
    this.doubtful = undefined;
    if (sinceDoubtful !== undefined || doubtful?.wasSeen) doubtful?.onFound();
  }

  private async readState(head: StoredHead): Promise<void> {
    const news = this.head.log.length > 0 ? records.beyond(this.head.log, head.log) : undefined;
    const pace = createPacer();
    const chunks = await this.fetch(news ?? head.log, head.bytes - (news ? this.head.bytes : 0), pace);
    const stream = news ? this.stream : new Stream();
    const rewind = stream.checkpoint();
    try {
      const state = await stream.read(chunks, pace, news ? undefined : await findOldObjects(this.stream, chunks, pace));
      this.state = validated(state as T, this.options.validate);
      this.stream = stream;
    } catch (error) {
      rewind();
      throw error;
    }
  }

  private async fetch(spans: readonly Span[], total: number, pace: Pace): Promise<string[]> {
    const keys = records.keysOf(spans);
    const chunks: string[] = [];
    let bytes = 0;
    while (chunks.length < keys.length) {
      const batch = keys.slice(chunks.length, chunks.length + READ_AT_ONCE);
      const texts = await this.backend.read(batch);
      for (let i = 0; i < batch.length; i++) {
        const chunk = records.unseal(batch[i], texts[i]);
        chunks.push(chunk);
        if (this.options.onProgress !== undefined) bytes += bytesOf(chunk);
        this.report({ task: 'load', bytes, total });
        await pace();
      }
    }
    return chunks;
  }

  private async encode(stream: Stream, state: T, pace: Pace): Promise<Chunks> {
    const isWhole = stream !== this.stream || this.head.log.length === 0;
    const chunks: Chunks = { texts: [], bytes: 0, isWhole };
    await stream.write(state, pace, (text) => {
      chunks.texts.push(text);
      chunks.bytes += bytesOf(text);
      if (isWhole) this.report({ task: 'save', bytes: chunks.bytes, total: undefined });
    });
    return chunks;
  }

  /** Whether garbage would outgrow the live data. Compacting then keeps the peak at three times a fresh save. */
  private isWasteful({ texts, bytes }: Chunks): boolean {
    const { log } = this.head;
    const cost = this.head.bytes + bytes + RECORD_COST * (records.countOf(log) + texts.length);
    return log.length > 0 && (cost > 2 * this.stream.ledger.live + SLACK_BYTES || log.length >= MAX_SPANS);
  }

  private async store({ texts, bytes, isWhole }: Chunks, pace: Pace, onFound: () => void): Promise<boolean> {
    const from = this.head;
    const kept = isWhole ? NO_HEAD : from;
    const [lastName, , lastEnd] = kept.log[kept.log.length - 1] ?? [];
    const [name, start] = lastName && lastName === this.name ? [lastName, lastEnd] : [records.newName(), 0];
    const span: Span = [name, start, start + texts.length];
    const to = { log: records.extended(kept.log, span), loose: isWhole ? from.log : [], bytes: kept.bytes + bytes };
    const writes: RecordWrite[] = isWhole ? [[WITNESS, records.seal(WITNESS, '')]] : [];
    for (const [i, key] of records.keysOf([span]).entries()) {
      writes.push([key, records.seal(key, texts[i])]);
      await pace();
    }
    this.name = undefined;
    const head = await commit(this.backend, { from, to, span, records: writes }).catch(async (error) => {
      // Look now: once another writer compacts, nothing shows whether its state includes this write.
      const { log } = await readHead(this.backend).catch(() => NO_HEAD);
      this.doubtful = { log: to.log, onFound, wasSeen: records.beyond(to.log, log) !== undefined };
      throw error;
    });
    if (head === undefined) return false;
    this.name = name;
    this.head = head;
    if (isWhole) this.report({ task: 'save', bytes, total: bytes });
    return true;
  }

  /** A fault in a progress bar must not stop a save half way. */
  private report(progress: Progress): void {
    try {
      this.options.onProgress?.(progress);
    } catch (error) {
      console.error(error);
    }
  }
}
