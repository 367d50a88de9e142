/** What `autosave` needs of a storage beyond its public methods. */
import type { Log } from './log/log';
import type { StateStorage } from './types';

export interface Observer {
  /** Called after the program has saved or updated through this very storage, of which `subscribe` says nothing. */
  readonly onWrite: () => void;
  /** Called as soon as the program calls `clear`. */
  readonly onClear: () => void;
}

export interface Connection<T> {
  readonly storage: StateStorage<T>;
  readonly log: Log<T>;
  readonly observers: Set<Observer>;
  /** Names the database, if it is one that a closing page cannot finish writing to. */
  readonly name: string | undefined;
  /** Runs `task` in order with the storage's other calls. It counts as a load. */
  readonly exclusive: (task: () => Promise<void>) => Promise<void>;
}

/** It is keyed by `load`, which a copy of a storage shares. */
export const connections = /* @__PURE__ */ new WeakMap<object, unknown>();
