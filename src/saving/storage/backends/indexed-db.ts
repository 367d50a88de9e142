import { checkFields } from '../../../base/arguments';
import { describe, TreapError } from '../../../base/errors';
import { broadcast, listen } from './broadcast';
import { checkName } from './peers';
import { type Backend, HEAD, type RecordWrite } from './types';

export interface IndexedDbOptions {
  /** Whether a save waits for the disk, and so survives a power cut as well as a crash. Default: `false`. */
  readonly sync?: boolean | undefined;
}

const STORE = 'evertreap';

/** A request copies its text at once, so a long save makes a few in each task. */
const REQUESTS_AT_ONCE = 32;

function connect(name: string): Promise<IDBDatabase> {
  return new Promise((resolve, reject) => {
    if (typeof indexedDB === 'undefined') {
      throw new TreapError('NO_INDEXED_DB', 'There is no IndexedDB here. Use levelBackend or keyValueBackend.');
    }
    const request = indexedDB.open(name);
    request.onupgradeneeded = () => request.result.createObjectStore(STORE);
    request.onerror = () => reject(request.error);
    request.onsuccess = () => {
      if (request.result.objectStoreNames.contains(STORE)) return resolve(request.result);
      request.result.close();
      reject(new TreapError('INVALID_ARGUMENT', `The database ${describe(name)} holds other data. Use another name.`));
    };
  });
}

function completionOf(transaction: IDBTransaction): Promise<unknown> {
  return new Promise((resolve, reject) => {
    transaction.oncomplete = resolve;
    transaction.onabort = () => reject(transaction.error ?? new Error('The IndexedDB transaction was aborted.'));
  });
}

function send(store: IDBObjectStore, writes: readonly RecordWrite[], from: number): void {
  const next = from + REQUESTS_AT_ONCE;
  const requests = writes
    .slice(from, next)
    .map(([key, text]) => (text === undefined ? store.delete(key) : store.put(text, key)));
  if (next < writes.length) requests[requests.length - 1].onsuccess = () => send(store, writes, next);
  // From here on, the write can finish even if the page goes away.
  else store.transaction.commit?.();
}

/** Keeps records in the IndexedDB database called `name`, which it creates. Tabs and workers may share it. O(1). */
export function indexedDbBackend(name: string, options: IndexedDbOptions = {}): Backend {
  const channelName = `evertreap:${checkName(name)}`;
  const durability = checkFields('options', options, ['sync']).sync ? 'strict' : 'relaxed';
  let connection: Promise<IDBDatabase> | undefined;

  function disconnect(): Promise<void> | undefined {
    const closing = connection?.then(
      (db) => db.close(),
      () => {},
    );
    connection = undefined;
    return closing;
  }

  async function transact<T>(mode: IDBTransactionMode, start: (store: IDBObjectStore) => T): Promise<T> {
    const wasConnected = connection !== undefined;
    let transaction: IDBTransaction | undefined;
    try {
      connection ??= connect(name);
      const db = await connection;
      // An open connection would block another tab that deletes the database.
      db.onversionchange = db.onclose = disconnect;
      transaction = db.transaction(STORE, mode, { durability });
      const result = start(transaction.objectStore(STORE));
      await completionOf(transaction);
      return result;
    } catch (error) {
      // Safari drops the connections of a page in the background, so the next attempt gets a new one.
      disconnect();
      // Only a transaction that never began is sure to have had no effect.
      if (wasConnected && transaction === undefined) return transact(mode, start);
      throw error;
    }
  }

  return {
    atomic: true,
    id: `indexeddb:${name}`,
    async read(keys) {
      const requests = await transact('readonly', (store) => {
        const gets = keys.map((key) => store.get(key));
        // Otherwise a page that enters the back-forward cache now would block other tabs' writes, and be evicted for it.
        store.transaction.commit?.();
        return gets;
      });
      return requests.map(({ result }) => result);
    },
    async write(expected, writes) {
      const head = await transact('readwrite', (store) => {
        const request = store.get(HEAD);
        request.onsuccess = () => request.result === expected && send(store, writes, 0);
        return request;
      });
      if (head.result !== expected) return false;
      broadcast(channelName);
      return true;
    },
    watch: (listener) => listen(channelName, listener),
    close: disconnect,
  };
}
