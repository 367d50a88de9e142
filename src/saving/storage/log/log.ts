/**
 * The stored state, as a log of records that each save extends and a compaction replaces. Writers do not lock it: a
 * write names the head that it was made from, and one that is refused is planned again from the newer state.
 */
import { TreapError } from '../../../base/errors';
import { sameItems } from '../../../base/shallow';
import { validated } from '../../persist/validate';
import { type Backend, HEAD } from '../backends/types';
import { createPacer } from '../pacer';
import type { Progress, StorageOptions } from '../types';
import { commit, erase, readHead, removeLoose } from './commit';
import { advance, type Entry, NO_ENTRY, type Replica, replicaOf, type Source } from './reader';
import { confirm, type Outcomes, receiptOf, type UnconfirmedWrite } from './receipts';
import * as records from './records';
import { type Head, NO_HEAD, WITNESS } from './records';
import { Stream } from './stream';
import { commitOf, encode, newWriter } from './writer';

/** Ends a write that keeps being refused although nobody else stores anything. */
const MAX_IDLE_ATTEMPTS = 20;

/** What to store. What it leaves out stays as it is. */
export interface Write<T> extends Outcomes {
  readonly state: T;
  readonly defaults?: unknown;
  readonly version?: number;
  /** Further names to leave a receipt for. */
  readonly receipts?: readonly string[];
  readonly compacts?: boolean;
}

/** Gives what to write on top of the log as it is now, if anything. It is called again if the log has moved on. */
export type Plan<T> = () => Write<T> | undefined;

/** A fault in a progress bar must not stop a save half way. */
const guarded = (onProgress: (progress: Progress) => void) => (progress: Progress) => {
  try {
    onProgress(progress);
  } catch (error) {
    console.error(error);
  }
};

export class Log<T> {
  /** The head of the last state that was read or written. */
  head = NO_HEAD;
  /** The last head that was seen, even if its state could not be read. */
  newestHead: Head = NO_HEAD;
  /** Counts the times that the state came from another writer. */
  arrivals = 0;
  /** The version of the state that this program understands, if `autosave` was told one. */
  version: number | undefined;
  unconfirmed: UnconfirmedWrite[] = [];
  replica: Replica<T>;
  private writer = newWriter();
  private hasRead = false;
  private isContended = false;
  private dataError: unknown;
  private readonly source: Source<T>;

  constructor(
    private readonly backend: Backend,
    readonly options: StorageOptions<T>,
  ) {
    const { validate, onProgress, types } = options;
    this.source = {
      backend,
      createStream: () => new Stream({ types, minChunkLength: backend.minRecordLength }),
      // A state of another version has another shape.
      check: (state, { version }) => {
        try {
          if (version === (this.version ?? version)) validated(state, validate);
        } catch (error) {
          this.blameData(error);
        }
      },
      report: onProgress && guarded(onProgress),
    };
    this.replica = replicaOf(this.source.createStream(), NO_ENTRY);
  }

  get entry(): Entry<T> {
    return this.replica.entry;
  }

  /** Whether `error` came from validating or encoding a state, and not from the backend. */
  isDataError(error: unknown): boolean {
    return error === this.dataError;
  }

  private blameData(error: unknown): never {
    this.dataError = error;
    throw error;
  }

  /** Whether the backend holds another state than this one. */
  async isBehind(): Promise<boolean> {
    return records.revisionOf(this.head) !== records.revisionOf(await readHead(this.backend));
  }

  /**
   * Reads what is new, and says whether there was anything. If that fails, nothing changes, so no later write can
   * succeed on top of what was not read.
   */
  async catchUp(): Promise<boolean> {
    for (;;) {
      const [text, witness] = await this.backend.read([HEAD, WITNESS]);
      try {
        if (text === undefined && witness !== undefined) records.refuseRecord(HEAD, 'is missing');
        const head = records.unsealHead(text);
        this.newestHead = head;
        if (head.log.length > 0) records.unseal(WITNESS, witness);
        this.replica = await advance(this.source, this.replica, this.head, head);
        const revision = records.revisionOf(head);
        const isNew = revision !== records.revisionOf(this.head);
        if (isNew && head.log.length > 0 && !this.unconfirmed.some((write) => isOwn(write, head))) this.arrivals++;
        this.head = head;
        this.hasRead = true;
        this.unconfirmed = confirm(this.unconfirmed, head);
        return isNew;
      } catch (error) {
        // Records vanish under a reader when another writer compacts.
        const again = await this.backend.read([HEAD, WITNESS]);
        // A faulty backend may give a new object each time, which must not look like a change.
        if (sameItems(again.map(String), [text, witness].map(String))) throw error;
      }
    }
  }

  /** Reads the newest state afresh, as objects that nothing else holds. */
  async readCopy(): Promise<Pick<Log<T>, 'entry' | 'head'>> {
    const copy = new Log<T>(this.backend, { types: this.options.types });
    await copy.catchUp();
    return copy;
  }

  /** Stores what `plan` makes of the newest state. With no other writer about, that is one write and no read. */
  async transact(plan: Plan<T>): Promise<void> {
    const { backend } = this;
    const wasContended = this.isContended && this.hasRead;
    let isFresh = !this.hasRead || this.unconfirmed.length > 0 || (wasContended && backend.lock === undefined);
    const { arrivals } = this;
    if (isFresh) await this.catchUp();
    for (let idle = 0; idle < MAX_IDLE_ATTEMPTS; isFresh = true) {
      const write = plan();
      let isDone = true;
      if (write === undefined) {
        if (!isFresh && (await this.catchUp())) continue;
      } else if (backend.lock !== undefined && (wasContended || arrivals !== this.arrivals)) {
        // A writer that never has to read would otherwise win every race.
        isDone = await backend.lock(async () => this.write((await this.catchUp()) ? plan() : write));
      } else isDone = await this.write(write);
      this.isContended = arrivals !== this.arrivals;
      if (isDone) return;
      // Without transactions, two writers can keep taking the head from each other.
      if (idle > 0) await new Promise((resolve) => setTimeout(resolve, Math.random() * 10 * idle));
      idle = (await this.catchUp()) ? 0 : idle + 1;
    }
    throw new TreapError('SAVE_CONFLICT', 'The backend keeps refusing the write. Check who else writes to it.');
  }

  /** Rewrites the log from memory, and removes every other record. */
  async compact(): Promise<void> {
    await this.transact(() => (this.entry.data === undefined ? undefined : { state: this.entry.data, compacts: true }));
    await this.retry(() => removeLoose(this.backend));
  }

  /** Removes the state. `reset` is a new name, which tells every `autosave` to drop its own copy. */
  async clear(reset?: string): Promise<void> {
    await this.retry(() => erase(this.backend, this.head, reset));
    this.replica = replicaOf(this.source.createStream(), NO_ENTRY);
    this.head = NO_HEAD;
    await this.catchUp();
  }

  private async retry(attempt: () => Promise<boolean>): Promise<void> {
    for (let attempts = 0; attempts < MAX_IDLE_ATTEMPTS; attempts++) if (await attempt()) return;
    throw new TreapError('SAVE_CONFLICT', 'Other writers kept saving while records were being removed. Try again.');
  }

  /** Says whether it is done, which it is not if another writer got in first. */
  private async write(write: Write<T> | undefined): Promise<boolean> {
    if (write === undefined) return true;
    const { head: from, writer } = this;
    checkVersion(from, this.version);
    const { stream } = this.replica;
    const entry = { data: write.state, defaults: 'defaults' in write ? write.defaults : this.entry.defaults };
    const version = write.version ?? (from.log.length === 0 ? (this.version ?? from.version) : from.version);
    const next = records.nextHead(from, [...(write.receipts ?? []), writer.name], { version });
    const revision = records.revisionOf(next);
    this.unconfirmed.push({ ...write, name: writer.name, commit: next.commits, revision });
    await stream.prepare(createPacer());
    const rewind = stream.checkpoint();
    let head: records.StoredHead | undefined;
    try {
      const chunks = await encode(this.source, from, entry, write.compacts ? undefined : stream).catch((error) => {
        this.unconfirmed.pop();
        return this.blameData(error);
      });
      const change = await commitOf(from, next, writer, chunks);
      // If the commit throws, it stays unconfirmed and its name is retired.
      this.writer = newWriter();
      let isClaimed = false;
      head = await commit(this.backend, change, () => {
        isClaimed = true;
      });
      this.unconfirmed.pop();
      if (!isClaimed) this.writer = writer;
      if (head === undefined) return false;
      this.writer = { name: writer.name, next: change.span[2] };
      this.head = this.newestHead = head;
      this.replica = replicaOf(chunks.stream, entry);
      this.unconfirmed = [];
      if (chunks.isWhole) this.source.report?.({ task: 'save', bytes: chunks.bytes, total: chunks.bytes });
      write.onStored?.(revision);
      return true;
    } finally {
      if (head === undefined) rewind();
    }
  }
}

const isOwn = ({ name, commit }: UnconfirmedWrite, head: Head): boolean =>
  head.commits === commit && receiptOf(head, name) === commit;

/** Refuses a state that a later release of the app has converted. */
export function checkVersion(head: Head, version: number | undefined): void {
  if (head.version <= (version ?? Infinity)) return;
  throw new TreapError(
    'UNSUPPORTED_FORMAT',
    `A newer version of this app has saved its data (version ${head.version}, and this is ${version}). Reload to go on saving.`,
  );
}
