/** One round of `autosave`: take in what others have stored, and store this tab's edits. */
import { refuse } from '../../../base/arguments';
import { TreapError } from '../../../base/errors';
import type { MergeConflict } from '../../../versions/merge/types';
import type { Connection, StateLog } from '../connection';
import { checkVersion, type Write } from '../log/log';
import { newName, revisionOf } from '../log/records';
import { readJournals, removeJournals } from './closing/journal';
import { OwnJournal } from './closing/own-journal';
import { recover } from './closing/recover';
import { reportDropped, type Side } from './conflicts';
import type { Outline } from './defaults';
import { namesOf } from './fields';
import type { Baseline, Follower } from './follower';
import type { Group } from './group';
import { migrateStored, needsMigration, type Versioning } from './migrate';

export interface SyncOptions extends Versioning {
  readonly onError: (error: unknown) => void;
  /** Shared with the other calls of `autosave` for the same store. */
  readonly group: Group;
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
    this.part = String(namesOf(follower.selected()));
    const key = `${connection.name} ${this.part}`;
    this.journal = options.group.journals.get(key) ?? new OwnJournal(connection, follower);
    options.group.journals.set(key, this.journal);
  }

  private get pendingReset(): string | undefined {
    const { reset, isResetting } = this.follower.baseline;
    return isResetting ? reset : undefined;
  }

  isUnsaved(): boolean {
    return this.pendingReset !== undefined || this.follower.baseline.isOutdated || this.follower.isEdited();
  }

  /** Restores the store, and says whether it did. Edits made meanwhile give way in a conflict. */
  async start(isFirst: boolean, startedBefore: readonly Sync[]): Promise<boolean> {
    const { log, follower } = this;
    log.version = this.options.version;
    await this.read(false);
    const { resets, started } = this.options.group;
    const other = started.get(this.part);
    if (other !== undefined && !startedBefore.includes(other)) this.checkStartedBeside(other);
    while (needsMigration(log, this.options.version)) await migrateStored(log, this.options);
    checkVersion(log.head, this.options.version);
    const reset = resets.has(this.storageId ?? '') ? resets.get(this.storageId as string) : log.head.reset;
    follower.baseline = { ...follower.baseline, reset, isOutdated: log.entry.data === undefined };
    this.checkHead(true);
    const { revision } = follower.baseline;
    if (this.pendingReset === undefined) reportDropped(this.pull('theirs', isFirst) ?? [], this.options.onError);
    started.set(this.part, this);
    return revision !== follower.baseline.revision;
  }

  async run(round: Round): Promise<void> {
    const { log, options } = this;
    if (this.sharedBaseline() !== undefined) this.isInStep = false;
    await this.finishReset();
    const isInStep = this.isInStep && log.newestHead === log.head;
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
    removeJournals(this.connection.name);
    this.resetStore(newName(), true);
  }

  async finishReset(): Promise<void> {
    this.takeSharedBaseline();
    const reset = this.pendingReset;
    if (reset === undefined) return;
    this.isInStep = false;
    await this.log.clear(reset);
    this.takeSharedBaseline();
    this.rebase(this.pendingReset === reset ? { isResetting: false } : {});
  }

  /** Leaves the unsaved edits where the next tab finds them, at once. */
  writeJournal(): void {
    this.journal.write(this.options.version);
  }

  /** What `other` has restored since this call was made would count as an edit, and so mix two users' data. */
  private checkStartedBeside(other: Sync): void {
    const [name, otherName] = [this.connection.name, other.connection.name];
    const isSamePlace = name && otherName ? name === otherName : this.storageId === other.storageId;
    if (isSamePlace || !this.follower.selectsSameAs(other.follower)) return;
    throw new TreapError(
      'INVALID_ARGUMENT',
      'autosave was still starting for this store with another storage. Await that call and its unload() first.',
    );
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
    if (isStarted) {
      this.takeSharedBaseline();
      const { reset, isResetting } = this.follower.baseline;
      if (!isResetting && head.reset !== undefined && head.reset !== reset) this.resetStore(head.reset, false);
    }
    checkVersion(head, this.options.version);
  }

  private resetStore(reset: string, isResetting: boolean): void {
    this.clears++;
    this.isCleared = true;
    this.journal.drop();
    this.follower.reset(reset);
    this.rebase({ isResetting });
  }

  private pull(side: Side | undefined, isFirst: boolean): MergeConflict[] | undefined {
    const { log, follower } = this;
    const recovered = this.journal.takeIfRecovered();
    if (recovered !== undefined) this.rebase({ selected: recovered, revision: undefined });
    const { data: stored, defaults } = log.entry;
    if (stored === undefined) return void this.rebase({ revision: undefined, stored, outline: undefined });
    follower.findLateSlices();
    const revision = revisionOf(log.head);
    if (revision === follower.baseline.revision) return undefined;
    const conflicts = follower.adopt(
      { revision, stored, outline: defaults as Outline | undefined, reset: log.head.reset },
      side,
      isFirst,
    );
    this.isCleared = false;
    this.rebase({});
    return conflicts;
  }

  private plan({ side, refills }: Round): Write<unknown> | undefined {
    const { log, follower, options } = this;
    this.checkHead(true);
    if (this.pendingReset !== undefined || needsMigration(log, options.version)) return undefined;
    this.pull(side, false);
    if (!this.isUnsaved() && !(refills && !this.isCleared && log.entry.data === undefined)) return undefined;

    const [selected, clears] = [follower.selected(), this.clears];
    const stored = follower.toStored(selected);
    if (stored === undefined) refuse('The state', 'a value, since undefined means that nothing is stored', stored);
    const outline = follower.outlineFor(stored);
    const { reset } = follower.baseline;
    const onStored = (revision: string): void => {
      this.takeSharedBaseline();
      if (reset !== follower.baseline.reset) return;
      const saved = { stored, outline, selected, isOutdated: false, isUnsure: false };
      this.isCleared &&= clears !== this.clears;
      this.rebase(clears === this.clears ? { revision, ...saved } : { revision });
    };
    const onUnknown = (): void => {
      this.takeSharedBaseline();
      this.rebase({ isUnsure: clears === this.clears && reset === follower.baseline.reset });
    };
    this.journal.follow(this.connection, follower);
    return this.journal.track(
      { state: stored, defaults: outline, version: options.version, onStored, onUnknown },
      selected,
    );
  }

  /** Tells this storage from others. One that has never held anything has no id. */
  private get storageId(): string | undefined {
    const { id, log } = this.log.newestHead;
    return id ?? (log.length > 0 ? 'format 1' : undefined);
  }

  private rebase(changes: Partial<Baseline>): void {
    const { follower, storageId } = this;
    this.shared = follower.baseline = { ...follower.baseline, ...changes };
    this.journal.follow(this.connection, follower);
    if (storageId === undefined) return;
    this.options.group.baselines.set(`${storageId} ${this.part}`, this.shared);
    this.options.group.resets.set(storageId, this.shared.reset);
  }

  /** The baseline of another call for this store, if it is newer. */
  private sharedBaseline(): Baseline | undefined {
    const shared = this.options.group.baselines.get(`${this.storageId} ${this.part}`);
    // The other call may have saved without knowing of this one's reset.
    const isStale = this.pendingReset !== undefined && !shared?.isResetting && shared?.reset !== this.pendingReset;
    return shared === this.shared || isStale ? undefined : shared;
  }

  private takeSharedBaseline(): void {
    const shared = this.sharedBaseline();
    if (shared !== undefined) this.follower.baseline = this.shared = shared;
  }
}
