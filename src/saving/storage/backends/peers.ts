import { refuse } from '../../../base/arguments';
import { createMutex, type Mutex } from '../mutex';

/** What the backends of one thread share when they use the same records. */
export interface Peers {
  /** What each key starts with. */
  readonly prefix: string;
  readonly mutex: Mutex;
  readonly watch: (listener: () => void) => () => void;
  readonly announce: () => void;
}

/**
 * A program may load this library twice, as ESM and as CommonJS, and the writers of both must share one mutex. So what
 * is kept about a database is found through a registered symbol. A change to its layout needs a new `topic`.
 */
export function sharedAbout<T>(database: object, topic: string, create: () => T): T {
  const scope = globalThis as unknown as Record<symbol, WeakMap<object, T> | undefined>;
  const key = Symbol.for(`evertreap.${topic}`);
  const byDatabase = scope[key] ?? new WeakMap<object, T>();
  scope[key] = byDatabase;
  if (!byDatabase.has(database)) byDatabase.set(database, create());
  return byDatabase.get(database) as T;
}

export function checkName(name: string): string {
  return typeof name === 'string' && name !== '' ? name : refuse('name', 'a string that is not empty', name);
}

export function peersOf(database: object, name = 'evertreap'): Peers {
  const byName = sharedAbout(database, 'peers', () => new Map<string, Peers>());
  const listeners = new Set<() => void>();
  const peers = byName.get(checkName(name)) ?? {
    prefix: `${name}:`,
    mutex: createMutex(),
    watch(listener) {
      listeners.add(listener);
      return () => void listeners.delete(listener);
    },
    announce() {
      for (const listener of listeners) listener();
    },
  };
  byName.set(name, peers);
  return peers;
}
