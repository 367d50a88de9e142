/** One round of `autosave`: take in what others have stored, and store this tab's edits. */
import { refuse } from '../../../base/arguments';
import type { Connection, StateLog } from '../connection';
import { checkVersion, type Write } from '../log/log';
import { newName, revisionOf } from '../log/records';
import { readJournals, removeJournals } from './closing/journal';
import { OwnJournal } from './closing/own-journal';
import { recover } from './closing/recover';
import type { Side } from './conflicts';
import type { Outline } from './defaults';
import { namesOf } from './fields';
import type { Baseline, Follower } from './follower';
import { migrateStored, needsMigration, type Versioning } from './migrate';

export interface SyncOptions extends Versioning {
  readonly onError: (error: unknown) => void;
  /** Shared with the other calls of `autosave` for the same store. */
  readonly baselines: Map<string, Baseline>;
}

export interface Round {
  /** The side that wins conflicts. */
  readonly side?: Side | undefined;
  /** Whether to save an unedited state if the storage turns out to be empty. */
  readonly refills?: boolean | undefined;
}

export class Sync {
  private readonly log: StateLog;
  /** The first fields of the selection, to tell two parts of one store apart. */
  private readonly part: string;
  /** A reset that this tab has begun, and the storage has not taken yet. */
  private pendingReset: string | undefined;
  /** Counts the clears and resets, after which a write that was under way is no baseline. */
  private clears = 0;
  private isCleared = false;
  /** Whether the last round went well. If so, the next need not read before it writes. */
  private isInStep = true;
  /** The last baseline that was given to the group, or taken from it. */
  private shared: Baseline | undefined;
  private readonly journal: OwnJournal;

  constructor(
    private readonly connection: Connection,
    private readonly follower: Follower,
    private readonly options: SyncOptions,
  ) {
    this.log = connection.log;
    this.journal = new OwnJournal(connection, follower);
    this.part = String(namesOf(follower.selected()));
  }

  isUnsaved(): boolean {
    return this.pendingReset !== undefined || this.follower.baseline.isOutdated || this.follower.isEdited();
  }

  /** Restores the store, and says whether it did. Edits made meanwhile give way in a conflict. */
  async start(isFirst: boolean): Promise<boolean> {
    const { log, follower } = this;
    log.version = this.options.version;
    await this.read(false);
    while (needsMigration(log, this.options.version)) await migrateStored(log, this.options);
    checkVersion(log.head, this.options.version);
    follower.baseline = { ...follower.baseline, reset: log.head.reset, isOutdated: log.entry.data === undefined };
    this.takeSharedBaseline();
    const { revision } = follower.baseline;
    this.pull('theirs', isFirst);
    return revision !== follower.baseline.revision;
  }

  async run(round: Round): Promise<void> {
    const { log, options } = this;
    await this.finishReset();
    const isInStep = this.isInStep && log.newestHead === log.head && this.sharedBaseline() === undefined;
    this.isInStep = false;
    if (!isInStep || readJournals(this.connection.name).length > 0) await this.read(true);
    try {
      do {
        if (needsMigration(log, options.version)) await migrateStored(log, options);
        await log.transact(() => this.plan(round));
      } while (needsMigration(log, options.version));
    } catch (error) {
      this.checkHead(true);
      throw error;
    }
    if (!this.follower.isEdited()) this.journal.drop();
    this.isInStep = true;
  }

  /** Forgets the unsaved edits, so that the storage stays empty until the next. */
  onClear(): void {
    this.clears++;
    this.isCleared = true;
    this.journal.drop();
    removeJournals(this.connection.name);
    this.rebase({ selected: this.follower.selected(), isOutdated: false });
  }

  beginReset(): void {
    this.pendingReset = newName();
    this.resetStore(this.pendingReset);
  }

  async finishReset(): Promise<void> {
    const reset = this.pendingReset;
    if (reset === undefined) return;
    this.isInStep = false;
    await this.log.clear(reset);
    if (this.pendingReset === reset) this.pendingReset = undefined;
    this.rebase({});
  }

  /** Leaves the unsaved edits where the next tab finds them, at once. */
  writeJournal(): void {
    this.journal.write(this.options.version);
  }

  private async read(isStarted: boolean): Promise<void> {
    const { log, connection, options } = this;
    // A state of a newer version may be unreadable here, but its head says what matters more.
    await log.catchUp().finally(() => this.checkHead(isStarted));
    const journals = readJournals(connection.name).filter(({ name }) => name !== this.journal.name);
    await recover(journals, connection.name, log, options, options.onError);
  }

  /** Follows another tab's reset, and refuses the state of a newer version. */
  private checkHead(isStarted: boolean): void {
    const { newestHead: head } = this.log;
    if (isStarted && this.pendingReset === undefined) {
      this.takeSharedBaseline();
      if (head.reset !== undefined && head.reset !== this.follower.baseline.reset) this.resetStore(head.reset);
    }
    checkVersion(head, this.options.version);
  }

  private resetStore(reset: string): void {
    this.clears++;
    this.isCleared = true;
    this.journal.drop();
    if (reset === this.pendingReset) removeJournals(this.connection.name);
    this.follower.reset(reset);
    this.rebase({});
  }

  private pull(side: Side | undefined, isFirst: boolean): void {
    const { log, follower } = this;
    const recovered = this.journal.takeIfRecovered();
    if (recovered !== undefined) this.rebase({ selected: recovered, revision: undefined });
    const { data: stored, defaults } = log.entry;
    if (stored === undefined) return void this.rebase({ revision: undefined, stored, outline: undefined });
    follower.findLateSlices();
    const revision = revisionOf(log.head);
    if (revision === follower.baseline.revision) return;
    follower.adopt(
      { revision, stored, outline: defaults as Outline | undefined, reset: log.head.reset },
      side,
      isFirst,
    );
    this.isCleared = false;
    this.rebase({});
  }

  private plan({ side, refills }: Round): Write<unknown> | undefined {
    const { log, follower, options } = this;
    if (this.pendingReset !== undefined) return undefined;
    this.checkHead(true);
    if (needsMigration(log, options.version)) return undefined;
    this.pull(side, false);
    if (!this.isUnsaved() && !(refills && !this.isCleared && log.entry.data === undefined)) return undefined;

    const [selected, clears] = [follower.selected(), this.clears];
    const stored = follower.toStored(selected);
    if (stored === undefined) refuse('The state', 'a value, since undefined means that nothing is stored', stored);
    const outline = follower.outlineFor(stored);
    const onStored = (revision: string): void => {
      const saved = { stored, outline, selected, isOutdated: false, isUnsure: false };
      this.isCleared &&= clears !== this.clears;
      this.rebase(clears === this.clears ? { revision, ...saved } : { revision });
    };
    const onUnknown = (): void => this.rebase({ isUnsure: clears === this.clears });
    return this.journal.track(
      { state: stored, defaults: outline, version: options.version, onStored, onUnknown },
      selected,
    );
  }

  private get sharedKey(): string | undefined {
    const { id } = this.log.newestHead;
    return id && `${id} ${this.part}`;
  }

  private rebase(changes: Partial<Baseline>): void {
    const { follower, sharedKey } = this;
    this.shared = follower.baseline = { ...follower.baseline, ...changes };
    if (sharedKey) this.options.baselines.set(sharedKey, this.shared);
  }

  /** The baseline of another call for this store, if it is newer. */
  private sharedBaseline(): Baseline | undefined {
    const shared = this.options.baselines.get(this.sharedKey ?? '');
    return shared === this.shared ? undefined : shared;
  }

  private takeSharedBaseline(): void {
    const shared = this.sharedBaseline();
    if (shared !== undefined) this.follower.baseline = this.shared = shared;
  }
}
