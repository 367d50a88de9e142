import { checkCount, checkFields, checkFunction, checkSynchronous, refuse } from '../../base/arguments';
import { TreapError } from '../../base/errors';
import { type Backend, HEAD } from './backends/types';
import { type Connection, connections } from './connection';
import { Log, type Write } from './log/log';
import { createMutex } from './mutex';
import type { Merge, SharedStorage, StorageOptions } from './types';
import { runUpdates, type Update } from './update';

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

const rebases = /* @__PURE__ */ new WeakMap<object, number>();
export const rebasesOf = ({ load }: { readonly load: object }): number => rebases.get(load) ?? 0;

/** The state that the caller's next `save` is an edit of. */
interface Base<T> {
  readonly state: T | undefined;
  /** How many of the log's arrivals it includes. */
  readonly arrivals: number;
  readonly reset: string | undefined;
  /** Set when nothing can be merged against it: after a failed first load, or a write whose outcome is unknown. */
  readonly isUnsure?: boolean;
}

/** Saves that share one write. */
interface Saves<T> {
  state: T;
  /** Starts the write, unless it has started. */
  readonly run: () => Promise<void>;
}

/**
 * Opens the state that `backend` holds. It reads nothing of it until it is needed. O(1).
 * @example const storage = await openStorage<Board>(indexedDbBackend('board'));
 */
export async function openStorage<T = unknown>(
  backend: Backend,
  options: StorageOptions<T> = {},
): Promise<SharedStorage<T>> {
  if (typeof backend?.read !== 'function' || typeof backend.write !== 'function') {
    refuse('backend', 'an object with read and write, such as indexedDbBackend gives', backend);
  }
  const {
    merge,
    validate,
    onProgress,
    retryFor = 10_000,
  } = checkFields('options', options, ['merge', 'validate', 'onProgress', 'retryFor', 'types']);
  for (const [name, option] of Object.entries({ merge, validate, onProgress })) {
    if (option !== undefined) checkFunction(name, option);
  }
  checkCount('retryFor', retryFor);
  // A backend that cannot be reached fails here.
  await backend.read([HEAD]);

  const log = new Log(backend, options);
  const mutex = createMutex();
  const subscriptions = new Set<{ readonly listener: () => void }>();
  const observers: Connection<T>['observers'] = new Set();
  let base: Base<T> = { state: undefined, arrivals: 0, reset: undefined };
  /** The saves since the last `clear` that have not started. */
  let waitingSaves: Saves<T>[] = [];
  /** The last call, while later ones of its kind can still join it. */
  let joinable: Saves<T> | Update<T>[] | undefined;
  let clearsWaiting = 0;
  let unwatch: (() => void) | undefined;
  let closing: Promise<void> | undefined;
  let isLooking = false;

  function checkOpen(): void {
    if (closing !== undefined) throw new TreapError('STORAGE_CLOSED', 'This storage is closed. Open it again.');
  }

  function rebase(): void {
    rebases.set(storage.load, log.arrivals);
    base = { state: log.entry.data, arrivals: log.arrivals, reset: log.head.reset };
  }

  function notify(): void {
    for (const { listener } of [...subscriptions]) Promise.resolve().then(listener).catch(console.error);
  }

  function lookForNews(): void {
    if (isLooking) return;
    isLooking = true;
    mutex(async () => {
      isLooking = false;
      if (subscriptions.size === 0) return;
      // A head that cannot be read is news too: the listener's `load` will say why.
      if (base.arrivals !== log.arrivals || (await log.isBehind().catch(() => true))) notify();
    });
  }

  async function write(mine: T): Promise<void> {
    let confirmUnwritten: (() => void) | undefined;
    await log.transact((): Write<T> | undefined => {
      const {
        entry: { data: theirs },
        head: { reset },
        arrivals,
      } = log;
      // What was made from a state before a logout must not come back.
      if (base.state !== undefined && reset !== undefined && reset !== base.reset) refuseConflict();
      const isBehind = theirs !== undefined && base.arrivals !== arrivals;
      const state = isBehind ? merged(base.isUnsure ? undefined : merge, base.state, mine, theirs) : mine;
      const onStored = (): void => {
        // The caller has not seen a merged state, so its later saves must be merged too, until it loads.
        base = { state: mine, arrivals: isBehind ? base.arrivals : arrivals, reset };
        if (isBehind) notify();
      };
      const onUnknown = (): void => {
        base = { ...base, isUnsure: true };
      };
      confirmUnwritten = Object.is(state, theirs) ? onStored : undefined;
      return confirmUnwritten ? undefined : { state, onStored, onUnknown };
    });
    confirmUnwritten?.();
    for (const { onWrite } of observers) onWrite();
  }

  function enqueueSave(state: T): Saves<T> {
    let writing: Promise<void> | undefined;
    const saves: Saves<T> = {
      state,
      run() {
        if (joinable === saves) joinable = undefined;
        waitingSaves = waitingSaves.filter((other) => other !== saves);
        writing ??= write(saves.state);
        return writing;
      },
    };
    waitingSaves.push(saves);
    return saves;
  }

  function enqueueUpdates(): Update<T>[] {
    const updates: Update<T>[] = [];
    mutex(async () => {
      if (joinable === updates) joinable = undefined;
      const replies = await runUpdates(log, updates, retryFor, () => {
        // A save that waits was made without knowing what these updates give.
        if (waitingSaves.length === 0) rebase();
      });
      for (const reply of replies) reply();
      for (const { onWrite } of observers) onWrite();
    });
    return updates;
  }

  const storage: SharedStorage<T> = Object.freeze({
    merge,
    async load() {
      checkOpen();
      joinable = Array.isArray(joinable) ? undefined : joinable;
      return mutex(async () => {
        const before = base;
        if (base.state === undefined) base = { ...base, isUnsure: true };
        await log.catchUp();
        if (base.state === undefined) base = before;
        // These saves were made without knowing what this load gives, so they go first.
        while (waitingSaves.length > 0 && clearsWaiting === 0) await waitingSaves[0].run().catch(() => {});
        rebase();
        return log.entry.data;
      });
    },
    async save(state: T) {
      checkOpen();
      if (state === undefined) refuse('The state', 'a value, since undefined means that nothing is stored', state);
      if (joinable === undefined || Array.isArray(joinable)) joinable = enqueueSave(state);
      joinable.state = state;
      return mutex(joinable.run);
    },
    update: (change: Update<T>['change']) =>
      new Promise<T>((resolve, reject) => {
        checkOpen();
        checkFunction('change', change);
        if (!Array.isArray(joinable)) joinable = enqueueUpdates();
        joinable.push({ change, resolve, reject });
      }),
    async compact() {
      checkOpen();
      joinable = undefined;
      return mutex(() => log.compact());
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
      joinable = undefined;
      waitingSaves = [];
      clearsWaiting++;
      for (const { onClear } of observers) onClear();
      return mutex(async () => {
        clearsWaiting--;
        await log.clear();
        rebase();
      });
    },
    close() {
      subscriptions.clear();
      closing ??= mutex(async () => {
        unwatch?.();
        await backend.close?.();
      });
      return closing;
    },
  });
  connections.set(storage.load, {
    storage,
    log,
    observers,
    name: (backend as { id?: string }).id,
    async exclusive(task) {
      checkOpen();
      joinable = undefined;
      return mutex(() => task().then(() => void (waitingSaves.length === 0 && rebase())));
    },
  } satisfies Connection<T>);
  return storage;
}
