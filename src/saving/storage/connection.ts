/** What `autosave` needs of a storage beyond its public methods. */
import { refuse } from '../../base/arguments';
import { TreapError } from '../../base/errors';
import type { Log, Plan, Write } from './log/log';
import { type Entry, NO_ENTRY } from './log/reader';
import { NO_HEAD, newName, revisionOf } from './log/records';
import { createMutex } from './mutex';
import type { StateStorage } from './types';

type Used = 'entry' | 'head' | 'newestHead' | 'version' | 'options' | 'unconfirmed' | 'catchUp' | 'transact' | 'clear';

export type StateLog = Pick<Log<unknown>, Used | 'readCopy'> & Partial<Pick<Log<unknown>, 'replica'>>;

export interface Observer {
  /** Called after the program has saved or updated through this very storage, of which `subscribe` says nothing. */
  readonly onWrite: () => void;
  /** Called as soon as the program calls `clear`. */
  readonly onClear: () => void;
}

export interface Connection {
  readonly log: StateLog;
  /** Names the database, if it is one that a closing page cannot finish writing to. */
  readonly name: string | undefined;
  /** Tells `observer` of the program's calls, until the returned function is called. */
  readonly observe: (observer: Observer) => () => void;
  /** Runs `task` in order with the storage's other calls. It counts as a load. */
  readonly exclusive: (task: () => Promise<void>) => Promise<void>;
}

/** It is keyed by `save`, which a copy of a storage shares, and a wrapper that changes what is saved does not. */
export const connections = /* @__PURE__ */ new WeakMap<object, Connection & { readonly load: object }>();

/** Stands in for the log of a storage that the user has written or wrapped, through its public methods. */
class PublicLog implements StateLog {
  entry: Entry<unknown> = NO_ENTRY;
  head = { ...NO_HEAD, id: newName() };
  version: number | undefined;
  readonly options = {};
  readonly unconfirmed = [];
  /** Only the storage knows whether a failed save was applied, so that save is made again before anything is loaded. */
  private failed: Write<unknown> | undefined;

  constructor(private readonly storage: StateStorage<unknown>) {}

  get newestHead(): PublicLog['head'] {
    return this.head;
  }

  async catchUp(): Promise<boolean> {
    if (this.failed !== undefined) await this.save(this.failed);
    const data = await this.storage.load();
    if (Object.is(data, this.entry.data)) return false;
    this.advance({ data, defaults: this.entry.defaults });
    return true;
  }

  async transact(plan: Plan<unknown>): Promise<void> {
    await this.catchUp();
    for (let write = plan(); write !== undefined && !(await this.save(write)); write = plan()) {
      if (!(await this.catchUp())) throw new TreapError('SAVE_CONFLICT', 'The storage keeps refusing the save.');
    }
  }

  async clear(reset?: string): Promise<void> {
    this.failed = undefined;
    await this.storage.clear();
    this.advance(NO_ENTRY);
    this.head = { ...this.head, reset };
  }

  async readCopy(): Promise<this> {
    return this;
  }

  private async save(write: Write<unknown>): Promise<boolean> {
    this.failed = undefined;
    try {
      await this.storage.save(write.state);
    } catch (error) {
      if (!(error instanceof TreapError)) this.failed = write;
      else if (error.code === 'SAVE_CONFLICT') return false;
      throw error;
    }
    this.advance({ data: write.state, defaults: write.defaults });
    write.onStored?.(revisionOf(this.head));
    return true;
  }

  private advance(entry: Entry<unknown>): void {
    this.entry = entry;
    this.head = { ...this.head, commits: this.head.commits + 1 };
  }
}

/** One for each storage, so that two calls of `autosave` can tell that they save to the same place. */
const publicConnections = /* @__PURE__ */ new WeakMap<object, Connection>();

export function connectionTo(storage: StateStorage<unknown>, version: number): Connection {
  const own = connections.get(storage.save);
  if (own?.load === storage.load) return own;
  if (version > 0) refuse('With a version, storage', 'from openStorage, and not wrapped', storage);
  const connection = publicConnections.get(storage) ?? {
    log: new PublicLog(storage),
    name: undefined,
    observe: () => () => {},
    exclusive: createMutex(),
  };
  publicConnections.set(storage, connection);
  return connection;
}
