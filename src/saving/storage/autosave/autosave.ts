/** When to save: after a delay, on news, and when the page goes. What a save does is in `sync.ts`. */
import { checkFields, checkFunction, checkInteger, refuse } from '../../../base/arguments';
import { TreapError } from '../../../base/errors';
import { createStore } from '../../../versions/store';
import { connectionTo } from '../connection';
import { newName } from '../log/records';
import type { Merge, StateStorage } from '../types';
import { watchPage } from './closing/page';
import { ConflictError, type Side } from './conflicts';
import { Follower } from './follower';
import { groupOf, isCurrent, type Member, newGroup } from './group';
import { createSelection } from './selection';
import { type AnyStore, accessTo } from './stores/access';
import { type Round, Sync } from './sync';
import type { AutosaveHandle, AutosaveOptions, NeedsRestore, SaveStatus } from './types';

const FIRST_RETRY_MS = 1000;
const LAST_RETRY_MS = 30_000;

const OPTIONS = ['select', 'restore', 'local', 'version', 'migrate', 'delay', 'onError'];

const isCode = (error: unknown, code: string): boolean => error instanceof TreapError && error.code === code;

/**
 * Puts the stored state in `store`, then saves its changes and brings in those of other writers. If loading fails, it
 * rejects and saves nothing. O(one load).
 * @example const saving = await autosave(storage, store);
 */
export async function autosave<S, T = S, Given extends PropertyKey = never>(
  storage: StateStorage<T>,
  store: AnyStore<S>,
  options: AutosaveOptions<S, T> & { readonly [K in Given]?: unknown } & NeedsRestore<S, T, Given> = {} as never,
): Promise<AutosaveHandle> {
  if (typeof storage?.load !== 'function') refuse('storage', 'the awaited result of openStorage', storage);
  const {
    select,
    restore,
    migrate,
    version = 0,
    delay = 100,
    onError = console.error,
  }: AutosaveOptions<S, T> = checkFields('options', options, OPTIONS);
  for (const [name, option] of Object.entries({ select, restore, migrate, onError })) {
    if (option !== undefined) checkFunction(name, option);
  }
  checkInteger('delay', delay, 0);
  checkInteger(migrate ? 'version, which migrate needs,' : 'version', version, migrate ? 1 : 0);
  const connection = connectionTo(storage as StateStorage<unknown>, version);
  const access = accessTo(store);
  const selection = createSelection<S, T>(options, access);
  const follower = new Follower(access, selection, storage.merge as Merge<unknown> | undefined);
  const group = groupOf(store);
  const sync = new Sync(connection, follower, { version, migrate, onError, group });

  const status = createStore<SaveStatus>({ unsaved: false, error: undefined });
  const exclusive = (task: () => Promise<void>): Promise<void> => group.mutex(() => connection.exclusive(task));
  let phase: 'starting' | 'running' | 'stopped' = 'starting';
  let hasNews = false;
  /** What the store held when the page went, until it comes back. */
  let goneWith: { readonly selected: unknown } | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let retryDelay = FIRST_RETRY_MS;

  const isUnsaved = (): boolean => isCurrent(store, group) && sync.isUnsaved();

  function publish(error: unknown): void {
    const unsaved = isUnsaved();
    const next = error instanceof ConflictError ? { unsaved, error, conflicts: error.conflicts } : { unsaved, error };
    status.update((last) => (last.unsaved === unsaved && last.error === error ? last : next));
  }

  async function attempt(task: () => Promise<void>): Promise<void> {
    clearTimeout(timer);
    timer = undefined;
    try {
      await exclusive(task);
    } catch (error) {
      if (isCode(error, 'STORAGE_CLOSED') && !isUnsaved()) return;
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
  const saveUnasked = (): void => void save({}).catch(onError);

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

  function onChange(): void {
    // The app's own `pagehide` listeners may run after ours.
    if (goneWith !== undefined && !Object.is(goneWith.selected, follower.selected())) onGone();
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
    goneWith = undefined;
    saveUnasked();
    try {
      sync.writeJournal();
    } catch (error) {
      onError(error);
    }
    goneWith = { selected: follower.selected() };
  }

  function onBack(): void {
    goneWith = undefined;
  }

  const member: Member = { isUnsaved, save: () => save({}), end };
  const endings: (() => void)[] = [() => group.members.delete(member)];
  group.members.add(member);

  function end(): void {
    phase = 'stopped';
    clearTimeout(timer);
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
      const isRestored = await sync.start(!group.isRestored);
      group.isRestored = true;
      if (isRestored) access.announce?.();
    });
  } catch (error) {
    end();
    throw error;
  }
  if (!isCurrent(store, group)) return handle;
  phase = 'running';
  endings.push(store.subscribe(onChange), watchPage({ onHidden: saveUnasked, onGone, onBack, onNews }));
  onChange();
  if (hasNews) onNews();

  return handle;
}
