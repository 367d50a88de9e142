/** The journal of this tab. A page that was left may come back, so it keeps track of what became of it. */
import type { Connection } from '../../connection';
import type { Write } from '../../log/log';
import { receiptOf } from '../../log/receipts';
import { newName } from '../../log/records';
import type { Follower } from '../follower';
import { removeJournals, writeJournal } from './journal';

export class OwnJournal {
  name: string | undefined;
  /** The selection that the journal holds. */
  private selected: unknown;
  /** The selection that each of this tab's writes stores, by its `onStored`. */
  private readonly selections = new WeakMap<object, unknown>();

  constructor(
    private readonly connection: Connection,
    private readonly follower: Follower,
  ) {}

  write(version: number): void {
    const { connection, follower, selections } = this;
    const { log } = connection;
    if (connection.name === undefined || !follower.isEdited()) return;
    this.drop();
    follower.findLateSlices();
    const [name, selected] = [newName(), follower.selected()];
    const { revision, reset, selected: unedited } = follower.baseline;
    const own = log.unconfirmed.filter(({ onStored }) => selections.has(onStored as object));
    const sent = own.map(({ onStored }) => selections.get(onStored as object));
    const writes = own.map(({ name, commit }, i) => ({ name, commit, isLast: Object.is(sent[i], selected) }));
    const [mine, base, ...written] = [selected, unedited, ...sent].map((state) => follower.toStored(state));
    const edits = { mine, base, written, defaults: follower.outlineFor(mine) };
    writeJournal(connection.name, log, { name, reset, revision, writes, version }, edits);
    this.name = name;
    this.selected = selected;
  }

  /** Gives the write of `selected` a receipt for the journal, if there is one, since it includes those edits. */
  track(write: Write<unknown>, selected: unknown): Write<unknown> {
    const { name } = this;
    const onStored = (revision: string): void => {
      if (this.name === name) this.drop();
      write.onStored?.(revision);
    };
    this.selections.set(onStored, selected);
    return { ...write, onStored, receipts: name === undefined ? [] : [name] };
  }

  /** The journal's selection, if another tab has saved it. */
  takeIfRecovered(): unknown {
    const { name, selected } = this;
    if (name === undefined || receiptOf(this.connection.log.head, name) === undefined) return undefined;
    this.drop();
    return selected;
  }

  drop(): void {
    if (this.name !== undefined) removeJournals(this.connection.name, this.name);
    this.name = this.selected = undefined;
  }
}
