import { refuse } from '../../../base/arguments';
import { createMutex, type Mutex } from '../mutex';

/** What the backends of one thread share when they use the same records. */
export interface Peers {
  /** What each key starts with. */
  readonly prefix: string;
  readonly inTurn: Mutex;
  readonly watch: (listener: () => void) => () => void;
  readonly announce: () => void;
}

const peersByDatabase = /* @__PURE__ */ new WeakMap<object, Map<string, Peers>>();

export function checkName(name: string): string {
  return typeof name === 'string' && name !== '' ? name : refuse('name', 'a string that is not empty', name);
}

export function peersOf(database: object, name = 'evertreap'): Peers {
  const byName = peersByDatabase.get(database) ?? new Map<string, Peers>();
  const listeners = new Set<() => void>();
  const peers = byName.get(checkName(name)) ?? {
    prefix: `${name}:`,
    inTurn: createMutex(),
    watch(listener) {
      listeners.add(listener);
      return () => void listeners.delete(listener);
    },
    announce() {
      for (const listener of listeners) listener();
    },
  };
  peersByDatabase.set(database, byName.set(name, peers));
  return peers;
}
