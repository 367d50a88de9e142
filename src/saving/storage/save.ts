/** A `save` gives a whole state, so it is taken as an edit of the one that the caller last had: its base. */
import { checkSynchronous, refuse } from '../../base/arguments';
import { TreapError } from '../../base/errors';
import type { Log } from './log/log';
import type { Merge } from './types';

function refuseConflict(): never {
  throw new TreapError(
    'SAVE_CONFLICT',
    'The storage holds a state that this one was not made from. Use update, load first, or give openStorage a merge.',
  );
}

export function merged<T>(merge: Merge<T> | undefined, base: T | undefined, mine: T, theirs: T): T {
  const state = checkSynchronous('merge', (merge ?? refuseConflict)(base, mine, theirs));
  // A forgotten `return` must not wipe the state.
  return state === undefined ? refuse('The result of merge', 'the state to save', state) : state;
}

interface Base<T> {
  readonly state: T | undefined;
  /** How many of the log's arrivals it includes. */
  readonly arrivals: number;
  readonly reset: string | undefined;
  /** Set when nothing can be merged against it: after a failed first load, or a write whose outcome is unknown. */
  readonly isUnsure?: boolean;
}

export class Saver<T> {
  private base: Base<T> = { state: undefined, arrivals: 0, reset: undefined };

  constructor(
    private readonly log: Log<T>,
    private readonly onMerged: () => void,
  ) {}

  /** Whether the log holds another writer's changes that the caller has not been given. */
  isBehind(): boolean {
    return this.base.arrivals !== this.log.arrivals;
  }

  /** Notes that the caller is given the log's state. */
  rebase(): void {
    const { entry, arrivals, head } = this.log;
    this.base = { state: entry.data, arrivals, reset: head.reset };
  }

  /** If a first load fails, what the caller goes on with is a stand-in, not an edit. */
  async catchUp(): Promise<void> {
    try {
      await this.log.catchUp();
    } catch (error) {
      if (this.base.state === undefined) this.onUnknown();
      throw error;
    }
  }

  async save(mine: T): Promise<void> {
    const { log } = this;
    let confirmUnwritten: (() => void) | undefined;
    await log.transact(() => {
      const { base } = this;
      const [theirs, { reset }, { arrivals }] = [log.entry.data, log.head, log];
      // What was made from a state before a logout must not come back.
      if (base.state !== undefined && reset !== undefined && reset !== base.reset) refuseConflict();
      const isBehind = theirs !== undefined && this.isBehind();
      const state = isBehind ? merged(base.isUnsure ? undefined : log.options.merge, base.state, mine, theirs) : mine;
      const onStored = (): void => {
        // The caller has not seen a merged state, so its later saves must be merged too, until it loads.
        this.base = { state: mine, arrivals: isBehind ? base.arrivals : arrivals, reset };
        if (isBehind) this.onMerged();
      };
      confirmUnwritten = Object.is(state, theirs) ? onStored : undefined;
      return confirmUnwritten ? undefined : { state, onStored, onUnknown: this.onUnknown };
    });
    confirmUnwritten?.();
  }

  private readonly onUnknown = (): void => {
    this.base = { ...this.base, isUnsure: true };
  };
}
