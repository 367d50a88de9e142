import { checkFields, checkFunction, checkSynchronous, refuse } from '../../base/arguments';
import { TreapError } from '../../base/errors';
import { type Backend, HEAD } from './backends/types';
import { Log } from './log/log';
import { createTurns } from './turns';
import type { Merge, StateStorage, StorageOptions } from './types';

/** Ends a save that keeps being refused although nobody else stores anything. */
const MAX_IDLE_ATTEMPTS = 20;

export function merged<T>(merge: Merge<T> | undefined, base: T | undefined, mine: T, theirs: T): T {
  if (merge === undefined) {
    throw new TreapError(
      'SAVE_CONFLICT',
      'The storage holds a state that this one was not made from. Load it first, or give openStorage a merge.',
    );
  }
  const state = checkSynchronous('merge', merge(base, mine, theirs));
  // A forgotten `return` must not wipe the state.
  return state === undefined ? refuse('The result of merge', 'the state to save', state) : state;
}

/** It is keyed by `load`, which a copy of a storage shares. */
const rebases = /* @__PURE__ */ new WeakMap<object, number>();

/** How many loads have changed the state that the next save counts as an edit of. */
export const rebasesOf = ({ load }: { readonly load: object }): number => rebases.get(load) ?? 0;

const appliedStates = /* @__PURE__ */ new WeakMap<object, unknown>();

/** The state of the last save, if that failed but is known to be stored. */
export const appliedStateOf = ({ load }: { readonly load: object }): unknown => appliedStates.get(load);

/** Saves that share one write. */
interface Batch<T> {
  state: T;
  /** Starts the write, unless it has started. */
  readonly run: () => Promise<void>;
}

/**
 * Opens the state that `backend` holds. It reads nothing of it until `load`. O(1).
 * @example const storage = await openStorage<Board>(indexedDbBackend('board'));
 */
export async function openStorage<T = unknown>(
  backend: Backend,
  options: StorageOptions<T> = {},
): Promise<StateStorage<T>> {
  if (typeof backend?.read !== 'function' || typeof backend.write !== 'function') {
    refuse('backend', 'from indexedDbBackend, levelBackend or keyValueBackend', backend);
  }
  const { merge } = checkFields('options', options, ['merge', 'validate', 'onProgress']);
  for (const [name, option] of Object.entries(options)) if (option !== undefined) checkFunction(name, option);
  // A backend that cannot be reached fails here.
  await backend.read([HEAD]);

  const log = new Log(backend, options);
  const inTurn = createTurns();
  const subscriptions = new Set<{ readonly listener: () => void }>();
  /** The state that the caller's next one is made from, and how many of the log's arrivals it includes. */
  let base: { readonly state: T | undefined; readonly arrivals: number } = { state: undefined, arrivals: 0 };
  let waiting: Batch<T> | undefined;
  let unwatch: (() => void) | undefined;
  let closing: Promise<void> | undefined;
  let isLooking = false;
  let hasRead = false;
  /** Set from a failed first load to a good one. What the caller has in between is a stand-in, not an edit. */
  let lacksState = false;
  let clearsWaiting = 0;

  function checkOpen(): void {
    if (closing !== undefined) throw new TreapError('STORAGE_CLOSED', 'This storage is closed. Open it again.');
  }

  function notify(): void {
    for (const { listener } of [...subscriptions]) Promise.resolve().then(listener).catch(console.error);
  }

  function lookForNews(): void {
    if (isLooking) return;
    isLooking = true;
    inTurn(async () => {
      isLooking = false;
      if (subscriptions.size === 0) return;
      // A head that cannot be read is news too: the listener's `load` will say why.
      if (base.arrivals !== log.arrivals || (await log.isBehind().catch(() => true))) notify();
    });
  }

  async function write(mine: T): Promise<void> {
    appliedStates.delete(storage.load);
    if (!hasRead || log.isDoubtful || Object.is(mine, log.state)) await log.catchUp();
    hasRead = true;
    for (let idle = 0; idle < MAX_IDLE_ATTEMPTS; ) {
      const { state: theirs, arrivals } = log;
      const isBehind = theirs !== undefined && base.arrivals !== arrivals;
      const state = isBehind ? merged(lacksState ? undefined : merge, base.state, mine, theirs) : mine;
      const onStored = (): void => {
        // The caller has not seen a merged state, so its later saves must be merged too, until it loads.
        base = { state: mine, arrivals: isBehind ? base.arrivals : arrivals };
        if (isBehind) notify();
      };
      const onFailed = (error: unknown): never => {
        if (log.tookEffect) appliedStates.set(storage.load, mine);
        throw error;
      };
      if (Object.is(state, theirs) && !(await log.isBehind())) return onStored();
      if (!Object.is(state, theirs) && (await log.write(state, onStored).catch(onFailed))) return;
      // Without transactions, two writers can keep taking the head from each other.
      if (idle > 0) await new Promise((resolve) => setTimeout(resolve, Math.random() * 10 * idle));
      await log.catchUp();
      idle = log.arrivals === arrivals ? idle + 1 : 0;
    }
    throw new TreapError('SAVE_CONFLICT', 'The backend keeps refusing the write. Check who else writes to it.');
  }

  function enqueue(state: T): Batch<T> {
    let writing: Promise<void> | undefined;
    const batch: Batch<T> = {
      state,
      run() {
        if (waiting === batch) waiting = undefined;
        writing ??= write(batch.state);
        return writing;
      },
    };
    return batch;
  }

  const storage: StateStorage<T> = Object.freeze({
    merge,
    async load() {
      checkOpen();
      return inTurn(async () => {
        lacksState = base.state === undefined;
        await log.catchUp();
        lacksState = false;
        // These saves were made without knowing what this load gives, so they go first.
        while (waiting !== undefined && clearsWaiting === 0) await waiting.run().catch(() => {});
        hasRead = true;
        if (base.arrivals !== log.arrivals) rebases.set(storage.load, rebasesOf(storage) + 1);
        base = { state: log.state, arrivals: log.arrivals };
        return log.state;
      });
    },
    async save(state: T) {
      checkOpen();
      if (state === undefined) refuse('The state', 'a value, since undefined means that nothing is stored', state);
      waiting ??= enqueue(state);
      waiting.state = state;
      return inTurn(waiting.run);
    },
    subscribe(listener: () => void) {
      checkOpen();
      const subscription = { listener: checkFunction('listener', listener) };
      subscriptions.add(subscription);
      unwatch ??= backend.watch?.(lookForNews);
      return () => void subscriptions.delete(subscription);
    },
    async clear() {
      checkOpen();
      waiting = undefined;
      clearsWaiting++;
      return inTurn(async () => {
        clearsWaiting--;
        await log.clear();
        lacksState = false;
        base = { state: undefined, arrivals: log.arrivals };
      });
    },
    close() {
      subscriptions.clear();
      closing ??= inTurn(async () => {
        unwatch?.();
        await backend.close?.();
      });
      return closing;
    },
  });
  return storage;
}
