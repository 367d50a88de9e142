/** The journal of this tab. A page that was left may come back, so it keeps track of what became of it. */
import type { Connection } from '../../connection';
import type { Write } from '../../log/log';
import { receiptOf } from '../../log/receipts';
import { newName } from '../../log/records';
import type { Follower } from '../follower';
import { removeJournals, writeJournal } from './journal';

/** A selection that left this tab in a write or a journal. One of a higher `order` includes its edits. */
interface Sent {
  readonly selected: unknown;
  readonly order: number;
}

export class OwnJournal {
  /** The journals that are not known to be saved. The last replaces the others, but another tab may have read those. */
  private journals: (Sent & { readonly name: string })[] = [];
  /** What each of this tab's writes stores, by its `onStored`. */
  private readonly writes = new WeakMap<object, Sent>();
  private order = 0;

  constructor(
    private connection: Connection,
    private follower: Follower,
  ) {}

  private get last(): OwnJournal['journals'][number] | undefined {
    return this.journals[this.journals.length - 1];
  }

  get name(): string | undefined {
    return this.last?.name;
  }

  /** Of two calls of `autosave`, the one that has last read or written knows what is unsaved. */
  follow(connection: Connection, follower: Follower): void {
    this.connection = connection;
    this.follower = follower;
  }

  write(version: number): void {
    const { connection, follower, last } = this;
    const { log } = connection;
    if (connection.name === undefined) return;
    follower.findLateSlices();
    const [name, selected] = [newName(), follower.selected()];
    const own = log.unconfirmed.flatMap(({ name, commit, onStored }) => {
      const sent = this.writes.get(onStored as object);
      return sent ? [{ ...sent, name, commit }] : [];
    });
    const earlier = [...own, ...this.journals.map((journal) => ({ ...journal, commit: undefined }))];
    // An edit that takes back an earlier one leaves the store as it was, but must be saved if that one is.
    if (last ? Object.is(last.selected, selected) : earlier.length === 0 && !follower.isEdited()) return;
    earlier.sort((a, b) => a.order - b.order);
    const { revision, reset, selected: unedited } = follower.baseline;
    const writes = earlier.map((sent) => ({
      name: sent.name,
      commit: sent.commit,
      isLast: Object.is(sent.selected, selected),
    }));
    const states = [selected, unedited, ...earlier.map((sent) => sent.selected)];
    const [mine, base, ...written] = states.map((state) => follower.toStored(state));
    const edits = { mine, base, written, defaults: follower.outlineFor(mine) };
    writeJournal(connection.name, log, { name, reset, revision, writes, version }, edits);
    if (last) removeJournals(connection.name, last.name);
    this.journals.push({ name, selected, order: this.order++ });
  }

  /** Gives the write of `selected` a receipt for each journal, since it includes their edits. */
  track(write: Write<unknown>, selected: unknown): Write<unknown> {
    const order = this.order++;
    const onStored = (revision: string): void => {
      this.drop(order);
      write.onStored?.(revision);
    };
    this.writes.set(onStored, { selected, order });
    return { ...write, onStored, receipts: this.journals.map(({ name }) => name) };
  }

  /** The selection of the last journal that another tab has saved, if any. */
  takeIfRecovered(): unknown {
    const { head } = this.connection.log;
    const recovered = this.journals.filter(({ name }) => receiptOf(head, name) !== undefined).pop();
    if (recovered !== undefined) this.drop(recovered.order);
    return recovered?.selected;
  }

  /** Forgets the journals up to this order. */
  drop(order = Infinity): void {
    const { last } = this;
    if (last !== undefined && last.order <= order) removeJournals(this.connection.name, last.name);
    this.journals = this.journals.filter((journal) => journal.order > order);
  }
}
