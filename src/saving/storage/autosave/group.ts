/** What the calls of `autosave` for one store share. React's StrictMode makes two, and so may an app with two storages. */
import { createMutex, type Mutex } from '../mutex';
import type { Baseline } from './follower';

export interface Member {
  readonly isUnsaved: () => boolean;
  readonly save: () => Promise<void>;
  /** Stops following the store, without saving. */
  readonly end: () => void;
}

export interface Group {
  /** Their rounds must not overlap, or each would take the other's unfinished save for another tab's. */
  readonly mutex: Mutex;
  /** The newest baseline for each storage, lest one take what the other has restored for an edit. */
  readonly baselines: Map<string, Baseline>;
  readonly members: Set<Member>;
  /** Whether the store has been restored since it last had its initial state. */
  isRestored: boolean;
}

const groups = /* @__PURE__ */ new WeakMap<object, Group>();

export function newGroup(store: object, isRestored: boolean): Group {
  const group = { mutex: createMutex(), baselines: new Map(), members: new Set<Member>(), isRestored };
  groups.set(store, group);
  return group;
}

/** The group of the calls that are running. Once all have stopped, the store may be given another user's data. */
export function groupOf(store: object): Group {
  const group = groups.get(store);
  return group !== undefined && group.members.size > 0 ? group : newGroup(store, group?.isRestored ?? false);
}

/** Whether the store still holds what this group has put in it. */
export const isCurrent = (store: object, group: Group): boolean => groups.get(store) === group;
