import { checkFields, checkFunction, refuseByType } from '../../base/arguments';
import { TreapError } from '../../base/errors';
import { whenSettled } from '../../base/promises';
import { decode, encode } from '../persist/codec';
import { TypeRegistry } from '../persist/types';
import type { Backend } from '../storage/backends/types';
import { openStorage } from '../storage/open';
import { createIdIndex } from './id-index';
import { checkAddOptions, checkId, checkWorkOptions } from './options';
import { createSnapshot } from './snapshot';
import { type State, stateOf } from './state';
import { enqueue, retry, withdraw } from './transitions';
import type { AddOptions, JobHandler, Jobs, JobsOptions, WorkOptions } from './types';
import { Worker, type WorkerContext } from './worker';

/** How often an idle worker looks at a backend that announces writes, and at one that does not. */
const WATCHED_POLL_MS = 5000;
const UNWATCHED_POLL_MS = 1000;

/** Gives a function that makes ids: about 70 random bits, and a count. */
function createIds(): () => string {
  const random = (): string => Math.floor(Math.random() * 36 ** 7).toString(36);
  const prefix = random() + random();
  let count = 0;
  return () => `${prefix}-${(count++).toString(36)}`;
}

/**
 * Opens the job queue that `backend` holds, or makes one, and reads all of it into memory. O(jobs).
 * @example
 * const mail = await openJobs<Mail>(postgresBackend(pool, { name: 'mail' }));
 * await mail.add({ to: 'ada@example.com' });
 * mail.work((job) => send(job.value), { concurrency: 8 });
 */
export async function openJobs<T = unknown>(backend: Backend, options: JobsOptions = {}): Promise<Jobs<T>> {
  if (backend?.atomic !== true) {
    refuseByType('backend', 'an atomic one, such as from sqliteBackend, postgresBackend or levelBackend', backend);
  }
  const types = new TypeRegistry(checkFields('options', options, ['types']).types);
  const parse = (text: string): T => decode(text, types) as T;
  const storage = await openStorage<unknown>(backend);
  const [find, newId] = [createIdIndex(), createIds()];
  const workers = new Set<Worker>();
  let closing: Promise<void> | undefined;
  let isClosed = false;

  function refuseClosed(): never {
    throw new TreapError('STORAGE_CLOSED', 'This job queue is closed. Open it again.');
  }

  /** Stores a change, and tells this process's workers of it, since a backend may be slow to. */
  async function update(change: (state: State) => State, by?: Worker): Promise<{ state: State; isChanged: boolean }> {
    if (isClosed) refuseClosed();
    let isChanged = false;
    const stored = await storage.update((before) => {
      const after = change(stateOf(before));
      isChanged = after !== before;
      return after;
    });
    if (isChanged) for (const worker of workers) if (worker !== by) worker.wake();
    return { state: stored as State, isChanged };
  }

  async function add(value: T, options: AddOptions = {}): Promise<string> {
    const { id: given, priority, delay } = checkAddOptions(options);
    const [id, text] = [given ?? newId(), encode(value, types)];
    await update((state) => {
      const rest = given === undefined ? state : withdraw(state, id, find(state, id), 'replaced');
      return enqueue(rest, { due: Date.now() + delay, id, text, priority, failures: 0, error: null });
    });
    return id;
  }

  function work(handler: JobHandler<T>, options: WorkOptions = {}) {
    if (closing !== undefined) refuseClosed();
    checkFunction('handler', handler);
    const context: WorkerContext = {
      name: newId(),
      update: async (change) => (await update(change, worker)).state,
      handle: ({ id, text, failures }, signal) => handler({ id, value: parse(text), attempt: failures + 1 }, signal),
      pollInterval: backend.watch === undefined ? UNWATCHED_POLL_MS : WATCHED_POLL_MS,
    };
    const worker: Worker = new Worker(context, checkWorkOptions(options));
    workers.add(worker);
    const unwatch = backend.watch?.(() => worker.wake());
    const forget = (): void => {
      workers.delete(worker);
      unwatch?.();
    };
    worker.stopped.then(forget, forget);
    return Object.freeze({ stop: () => worker.stop() });
  }

  async function close(): Promise<void> {
    // Until their jobs end, handlers may add more.
    const stops = [...workers].map((worker) => worker.stop());
    await whenSettled(stops);
    isClosed = true;
    await storage.close();
    await Promise.all(stops);
  }

  try {
    // An empty queue is stored too, which marks the name as a queue's.
    await update((state) => state);
  } catch (error) {
    await storage.close();
    throw error;
  }

  return Object.freeze({
    add,
    work,
    async cancel(id: string) {
      checkId(id);
      return (await update((state) => withdraw(state, id, find(state, id), 'cancelled'))).isChanged;
    },
    async retry(id: string) {
      checkId(id);
      return (await update((state) => retry(state, id, Date.now()))).isChanged;
    },
    async snapshot() {
      if (isClosed) refuseClosed();
      return createSnapshot(stateOf(await storage.load()), find, parse);
    },
    close() {
      closing ??= close();
      return closing;
    },
  });
}
