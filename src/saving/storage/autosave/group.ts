/** What the calls of `autosave` for one store share. React's StrictMode makes two, and so may an app with two storages. */
import { createMutex, type Mutex } from '../mutex';
import type { OwnJournal } from './closing/own-journal';
import type { Baseline } from './follower';
import type { Sync } from './sync';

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
  /** One for each database, or the next tab would save the same edits twice. */
  readonly journals: Map<string, OwnJournal>;
  /** The last reset of each storage that the store has followed. Unlike a baseline, it outlasts the calls. */
  readonly resets: Map<string, string | undefined>;
  /** For each part of the state, the call that last finished starting. */
  readonly started: Map<string, Sync>;
  readonly members: Set<Member>;
  /** Whether the store has been restored since it last had its initial state. */
  isRestored: boolean;
}

const groups = /* @__PURE__ */ new WeakMap<object, Group>();

/** `previous` is the group whose data the store still holds, if any. */
export function newGroup(store: object, previous?: Group): Group {
  const group: Group = {
    mutex: createMutex(),
    baselines: new Map(),
    journals: new Map(),
    resets: new Map(previous?.resets),
    started: new Map(),
    members: new Set(),
    isRestored: previous?.isRestored ?? false,
  };
  groups.set(store, group);
  return group;
}

/** The group of the calls that are running. Once all have stopped, the store may be given another user's data. */
export function groupOf(store: object): Group {
  const group = groups.get(store);
  return group !== undefined && group.members.size > 0 ? group : newGroup(store, group);
}

/** Keeps `group` for a call that is waiting for its storage, since it must not take another's restore for an edit. */
export async function keepWhile<T>(group: Group, wait: PromiseLike<T>): Promise<T> {
  const member: Member = { isUnsaved: () => false, save: async () => {}, end() {} };
  group.members.add(member);
  try {
    return await wait;
  } finally {
    group.members.delete(member);
  }
}

/** Whether the store still holds what this group has put in it. */
export const isCurrent = (store: object, group: Group): boolean => groups.get(store) === group;
