/** When to save: after a delay, on news, and when the page goes. What a save does is in `sync.ts`. */
import { checkFields, checkFunction, checkInteger, refuse, refuseByType } from '../../../base/arguments';
import { TreapError } from '../../../base/errors';
import { createStore } from '../../../versions/store';
import { connectionTo } from '../connection';
import { newName } from '../log/records';
import type { StateStorage } from '../types';
import { watchPage } from './closing/page';
import { ConflictError, isRepeated, type Side } from './conflicts';
import { Follower } from './follower';
import { groupOf, isCurrent, keepWhile, type Member, newGroup } from './group';
import { createSelection } from './selection';
import { type AnyStore, accessTo } from './stores/access';
import { type Round, Sync } from './sync';
import type { AutosaveHandle, AutosaveOptions, NeedsRestore, SaveStatus, StorageOf } from './types';

const FIRST_RETRY_MS = 1000;
const LAST_RETRY_MS = 30_000;

const OPTIONS = ['select', 'restore', 'local', 'version', 'migrate', 'pauseOnConflict', 'delay', 'onError'];

const isPromise = (value: unknown): value is PromiseLike<unknown> => typeof Object(value).then === 'function';

const isCode = (error: unknown, code: string): boolean => error instanceof TreapError && error.code === code;

/**
 * Puts the stored state in `store`, then saves its changes and brings in those of other writers. If loading fails, it
 * rejects and saves nothing. Edits that are made from this call on are kept. O(one load).
 * @example const saving = await autosave(openStorage(backend), store);
 */
export async function autosave<S, T = S, Given extends PropertyKey = never>(
  opening: StorageOf<T> | PromiseLike<StorageOf<T>>,
  store: AnyStore<S>,
  options: AutosaveOptions<S, T> & { readonly [K in Given]?: unknown } & NeedsRestore<S, T, Given> = {} as never,
): Promise<AutosaveHandle> {
  const {
    select,
    restore,
    migrate,
    version = 0,
    pauseOnConflict = false,
    delay = 100,
    onError = console.error,
  }: AutosaveOptions<S, T> = checkFields('options', options, OPTIONS);
  for (const [name, option] of Object.entries({ select, restore, migrate, onError })) {
    if (option !== undefined) checkFunction(name, option);
  }
  checkInteger('delay', delay, 0);
  checkInteger('version', version, 0);
  if (migrate && version === 0) refuse('version, which migrate needs,', 'at least 1', options.version);
  const access = accessTo(store);
  const selection = createSelection<S, T>(options, access);
  const unedited = selection.select(access.get());
  const group = groupOf(store);
  const startedBefore = [...group.started.values()];
  const storage = (isPromise(opening) ? await keepWhile(group, opening) : opening) as StateStorage<unknown>;
  if (typeof storage?.load !== 'function') refuseByType('storage', 'from openStorage', storage);
  const connection = connectionTo(storage, version);
  const follower = new Follower(access, selection, { merge: storage.merge, pauseOnConflict }, unedited);
  const sync = new Sync(connection, follower, { version, migrate, onError, group });

  const status = createStore<SaveStatus>({ unsaved: false, error: undefined });
  const exclusive = (task: () => Promise<void>): Promise<void> => group.mutex(() => connection.exclusive(task));
  let phase: 'starting' | 'running' | 'stopped' = 'starting';
  let hasNews = false;
  let isPageGone = false;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let reported: unknown;
  let lastState: unknown;
  let retryDelay = FIRST_RETRY_MS;

  const isUnsaved = (): boolean => isCurrent(store, group) && sync.isUnsaved();

  function publish(error: unknown): void {
    const unsaved = isUnsaved();
    const next = error instanceof ConflictError ? { unsaved, error, conflicts: error.conflicts } : { unsaved, error };
    status.update((last) => (last.unsaved === unsaved && last.error === error ? last : next));
  }

  function cancelTimer(): void {
    // Hermes refuses to clear `undefined`.
    if (timer !== undefined) clearTimeout(timer);
    timer = undefined;
  }

  async function attempt(task: () => Promise<void>): Promise<void> {
    cancelTimer();
    try {
      await exclusive(task);
    } catch (thrown) {
      if (isCode(thrown, 'STORAGE_CLOSED') && !isUnsaved()) return;
      const error = isRepeated(thrown, status.get().error) ? status.get().error : thrown;
      publish(error);
      // Waiting cures a full disk or a lost connection, but not what a TreapError reports.
      if (!(error instanceof TreapError)) retry();
      throw error;
    }
    retryDelay = FIRST_RETRY_MS;
    publish(undefined);
    if (isUnsaved()) schedule(delay);
  }

  /** Once the store holds another user's data, a late call must neither save that nor replace it. */
  const run = async (round: Round): Promise<void> => (isCurrent(store, group) ? sync.run(round) : undefined);
  const save = (round: Round): Promise<void> => attempt(() => run(round));

  function saveUnasked(): void {
    save({}).catch((error) => {
      if (error === reported && error instanceof TreapError) return;
      reported = error;
      onError(error);
    });
  }

  function schedule(wait: number): void {
    if (phase === 'running') timer ??= setTimeout(saveUnasked, wait);
  }

  function retry(): void {
    if (timer !== undefined) return;
    schedule(retryDelay);
    // Retries alone must not keep a Node process alive.
    (timer as { unref?: () => void } | undefined)?.unref?.();
    retryDelay = Math.min(2 * retryDelay, LAST_RETRY_MS);
  }

  function onAction(): void {
    // Redux calls its listeners for every action, even those that a round of saving dispatches.
    if (Object.is(lastState, access.get())) return;
    lastState = access.get();
    // The app's own `pagehide` listeners may run after ours.
    if (isPageGone) onGone();
    onChange();
  }

  function onChange(): void {
    if (timer !== undefined && status.get().unsaved) return;
    publish(status.get().error);
    if (status.get().unsaved) schedule(delay);
  }

  /** News that comes during the start is noted, and acted on once the store is restored. */
  function onNews(): void {
    hasNews = true;
    if (phase === 'running') saveUnasked();
  }

  function onClear(): void {
    sync.onClear();
    publish(status.get().error);
  }

  function onGone(): void {
    // Writing the journal may dispatch an action, which must not lead back here.
    isPageGone = false;
    saveUnasked();
    try {
      sync.writeJournal();
    } catch (error) {
      onError(error);
    }
    isPageGone = true;
  }

  function onBack(): void {
    isPageGone = false;
  }

  const member: Member = { isUnsaved, save: () => save({}), end };
  const endings: (() => void)[] = [() => group.members.delete(member)];
  group.members.add(member);

  function end(): void {
    phase = 'stopped';
    cancelTimer();
    for (const ending of endings.splice(0)) ending();
  }

  const handle: AutosaveHandle = Object.freeze({
    status: Object.freeze({ get: status.get, subscribe: status.subscribe }),
    flush: () => save({ refills: true }),
    async stop() {
      phase = 'stopped';
      await save({}).finally(end);
    },
    async resolve(side: Side) {
      if (side !== 'mine' && side !== 'theirs') refuse('side', "'mine' or 'theirs'", side);
      return save({ side: status.get().conflicts && side });
    },
    async reset() {
      if (!isCurrent(store, group)) return exclusive(() => connection.log.clear(newName()));
      sync.beginReset();
      return attempt(() => sync.finishReset());
    },
    async unload() {
      const unsaved = (): Member | undefined => [member, ...group.members].find((each) => each.isUnsaved());
      // If a save fails, saving goes on and the store keeps its edits.
      do await (unsaved()?.save() ?? group.mutex(async () => {}));
      while (unsaved());
      if (!isCurrent(store, group)) return;
      // Any that went on would save the initial state over the user's.
      for (const each of [...group.members]) each.end();
      newGroup(store);
      access.reset();
    },
  });

  try {
    endings.push(storage.subscribe(onNews), connection.observe({ onWrite: onNews, onClear }));
    await exclusive(async () => {
      if (!isCurrent(store, group)) return;
      const isRestored = await sync.start(!group.isRestored, startedBefore);
      group.isRestored = true;
      if (isRestored) access.announce?.();
    });
  } catch (error) {
    end();
    throw error;
  }
  if (!isCurrent(store, group)) return handle;
  phase = 'running';
  lastState = access.get();
  endings.push(store.subscribe(onAction), watchPage({ onHidden: saveUnasked, onGone, onBack, onNews }));
  onChange();
  if (hasNews) onNews();

  return handle;
}
