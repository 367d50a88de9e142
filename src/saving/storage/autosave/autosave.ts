import { checkFields, checkFunction, checkInteger, refuse } from '../../../base/arguments';
import { TreapError } from '../../../base/errors';
import { createStore, type Store } from '../../../versions/store';
import { createMutex } from '../mutex';
import { merged, rebasesOf } from '../open';
import type { StateStorage } from '../types';
import { watchPage } from './page';
import { sameFields, withActions, withNewFields, withoutActions } from './selection';
import { type AnyStore, accessTo, isOwnStore } from './stores';

export interface AutosaveOptions<S, T> {
  /** The part of the store's state to save. Default: all of it but its functions. It needs `restore`. */
  readonly select?: ((state: S) => T) | undefined;
  /** The store's state with a saved part put in. It is called at the start, and for other writers' changes. */
  readonly restore?: ((state: S, saved: T) => S) | undefined;
  /** The milliseconds from a change to its save, in which further changes join it. Default: 100. */
  readonly delay?: number | undefined;
  /** Receives the error of each save or load that no caller waits for. Default: `console.error`. */
  readonly onError?: ((error: unknown) => void) | undefined;
}

export interface SaveStatus {
  /** Whether the store holds anything that is not stored yet. */
  readonly unsaved: boolean;
  /** Why the last attempt failed, or `undefined` if it did not. */
  readonly error: unknown;
}

export interface Autosave {
  /** It can be given to React's `useSyncExternalStore`. */
  readonly status: Pick<Store<SaveStatus>, 'get' | 'subscribe'>;
  /** Saves now, and resolves once everything that the store held at the call is stored. */
  readonly flush: () => Promise<void>;
  /** Stops following the store, and flushes. The storage stays open. */
  readonly stop: () => Promise<void>;
}

const FIRST_RETRY_MS = 1000;
const LAST_RETRY_MS = 30_000;

/**
 * Puts the stored state in `store`, then saves its changes and brings in those of other writers. If loading fails, it
 * rejects and saves nothing. O(one load).
 * @example const saving = await autosave(storage, store);
 */
export async function autosave<S, T = S>(
  storage: StateStorage<T>,
  store: AnyStore<S>,
  options: AutosaveOptions<S, T> = {},
): Promise<Autosave> {
  if (typeof storage?.load !== 'function') refuse('storage', 'the awaited result of openStorage', storage);
  const { get, set, protect, announce } = accessTo(store);
  const {
    select = withoutActions as (state: S) => T,
    restore = withActions as (state: S, saved: T) => S,
    delay = 100,
    onError = console.error,
  } = checkFields('options', options, ['select', 'restore', 'delay', 'onError']);
  for (const [name, option] of Object.entries({ select, restore, onError })) checkFunction(name, option);
  if (options.select !== undefined) checkFunction('restore, which select needs,', options.restore);
  checkInteger('delay', delay, 0);

  const status = createStore<SaveStatus>({ unsaved: false, error: undefined });
  const inTurn = createMutex();
  let selected = { state: get(), part: select(get()) };
  /** The selection that the store's present one was made from. */
  let base = selected.part;
  /** What the storage last gave or took, or `undefined` if nothing is known to be stored. */
  let stored: T | undefined;
  /** Set until the store has taken in what was loaded. Saving before then would overwrite it. */
  let isBehind = false;
  /** If the storage's count is higher, the program called `load` itself, and the store has not seen what it gave. */
  let rebases = 0;
  let hasNews = false;
  let isStopped = false;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let retryDelay = FIRST_RETRY_MS;

  /** One state has one selection, or a `select` that builds new objects would look like an endless edit. */
  function partOf(state: S): T {
    if (!Object.is(state, selected.state)) selected = { state, part: select(state) };
    return selected.part;
  }

  const isEdited = (): boolean => !sameFields(partOf(get()), base);
  const isUnsaved = (): boolean => stored === undefined || isEdited();

  function publish(error: unknown): void {
    const unsaved = isUnsaved();
    status.update((last) => (last.unsaved === unsaved && last.error === error ? last : { unsaved, error }));
  }

  function adopt(theirs: T, mine: T): void {
    const next = restore(get(), mine);
    protect?.(theirs);
    // The store's listeners may edit at once, so the base is taken before they run.
    const nextBase = mine === theirs ? partOf(next) : theirs;
    set(next);
    base = nextBase;
  }

  async function start(): Promise<void> {
    stored = await storage.load();
    rebases = rebasesOf(storage);
    // This changes nothing, but finds a Redux store that could not be restored before anything depends on it.
    if (stored === undefined) return set(get());
    const theirs = isOwnStore(store) || options.restore ? stored : (withNewFields(base, stored) as T);
    adopt(theirs, isEdited() && storage.merge ? merged(storage.merge, base, partOf(get()), theirs) : theirs);
    announce?.();
  }

  async function pull(): Promise<void> {
    hasNews = false;
    isBehind = true;
    const theirs = await storage.load();
    rebases = rebasesOf(storage);
    // A storage that was cleared stays empty until the next edit.
    if (theirs !== undefined && theirs !== stored) {
      adopt(theirs, isEdited() ? merged(storage.merge, base, partOf(get()), theirs) : theirs);
      stored = theirs;
    }
    isBehind = false;
  }

  async function push(): Promise<void> {
    const mine = partOf(get());
    try {
      await storage.save(mine);
      base = stored = mine;
    } catch (error) {
      // A write can fail and still take effect, so it is no longer known what is stored.
      stored = undefined;
      // Two tabs that both found the storage empty are not in conflict unless they were edited.
      if (!(error instanceof TreapError && error.code === 'SAVE_CONFLICT') || isEdited()) throw error;
      await pull();
    }
  }

  function flush(): Promise<void> {
    clearTimeout(timer);
    timer = undefined;
    return inTurn(async () => {
      try {
        if (isBehind || rebases !== rebasesOf(storage) || (hasNews && !isUnsaved())) await pull();
        if (isUnsaved()) await push();
        if (hasNews) await pull();
        retryDelay = FIRST_RETRY_MS;
        publish(undefined);
        if (isUnsaved()) schedule(delay);
      } catch (error) {
        publish(error);
        // Waiting cures a full disk or a lost connection, but not what a TreapError reports.
        if (!(error instanceof TreapError)) retry();
        throw error;
      }
    });
  }

  const flushUnasked = (): void => void flush().catch(onError);

  function schedule(wait: number): void {
    if (!isStopped) timer ??= setTimeout(flushUnasked, wait);
  }

  function retry(): void {
    if (timer !== undefined) return;
    schedule(retryDelay);
    // Retries alone must not keep a Node process alive.
    (timer as { unref?: () => void } | undefined)?.unref?.();
    retryDelay = Math.min(2 * retryDelay, LAST_RETRY_MS);
  }

  function onChange(): void {
    if (timer !== undefined && status.get().unsaved) return;
    publish(status.get().error);
    if (status.get().unsaved) schedule(delay);
  }

  function onNews(): void {
    hasNews = true;
    if (!isStopped) flushUnasked();
  }

  // News that comes during the load is noted now, and acted on only once the store is restored.
  const endEarlyListening = storage.subscribe(() => {
    hasNews = true;
  });
  await start().finally(endEarlyListening);
  const endings = [storage.subscribe(onNews), store.subscribe(onChange), watchPage(flushUnasked, onNews)];
  onChange();
  if (hasNews) onNews();

  return Object.freeze({
    status: Object.freeze({ get: status.get, subscribe: status.subscribe }),
    flush,
    stop() {
      isStopped = true;
      for (const end of endings.splice(0)) end();
      return flush();
    },
  });
}
