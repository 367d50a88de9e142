import { checkCount, checkFields, checkFunction, refuse, refuseByType } from '../../base/arguments';
import { TreapError } from '../../base/errors';
import { type Backend, HEAD } from './backends/types';
import { connections, type Observer } from './connection';
import { Log } from './log/log';
import { createMutex } from './mutex';
import { Saver } from './save';
import type { SharedStorage, StorageOptions } from './types';
import { runUpdates, type Update } from './update';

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
    refuseByType('backend', 'an object with read and write, such as indexedDbBackend gives', backend);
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
  const observers = new Set<Observer>();
  const saver = new Saver(log, notify);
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

  function notify(): void {
    for (const { listener } of [...subscriptions]) Promise.resolve().then(listener).catch(console.error);
  }

  function tellObservers(): void {
    for (const { onWrite } of observers) onWrite();
  }

  /** A save that waits was made without knowing the newest state, so that cannot be its base. */
  function rebaseIfIdle(): void {
    if (waitingSaves.length === 0) saver.rebase();
  }

  function lookForNews(): void {
    if (isLooking) return;
    isLooking = true;
    mutex(async () => {
      isLooking = false;
      if (subscriptions.size === 0) return;
      // A head that cannot be read is news too: the listener's `load` will say why.
      if (saver.isBehind() || (await log.isBehind().catch(() => true))) notify();
    });
  }

  function enqueueSave(state: T): Saves<T> {
    let writing: Promise<void> | undefined;
    const saves: Saves<T> = {
      state,
      run() {
        if (joinable === saves) joinable = undefined;
        waitingSaves = waitingSaves.filter((other) => other !== saves);
        writing ??= saver.save(saves.state).then(tellObservers);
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
      const replies = await runUpdates(log, updates, retryFor, rebaseIfIdle);
      for (const reply of replies) reply();
      tellObservers();
    });
    return updates;
  }

  const storage: SharedStorage<T> = Object.freeze({
    merge,
    async load() {
      checkOpen();
      joinable = Array.isArray(joinable) ? undefined : joinable;
      return mutex(async () => {
        await saver.catchUp();
        // These saves were made without knowing what this load gives, so they go first.
        while (waitingSaves.length > 0 && clearsWaiting === 0) await waitingSaves[0].run().catch(() => {});
        saver.rebase();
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
        saver.rebase();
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
  connections.set(storage.save, {
    load: storage.load,
    log: log as Log<unknown>,
    observe(observer) {
      observers.add(observer);
      return () => void observers.delete(observer);
    },
    name: backend.id,
    async exclusive(task) {
      checkOpen();
      joinable = undefined;
      return mutex(() => task().then(rebaseIfIdle));
    },
  });
  return storage;
}
