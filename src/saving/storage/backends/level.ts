import { checkFields, refuseByType } from '../../../base/arguments';
import { peersOf, sharedAbout } from './peers';
import { type Backend, HEAD } from './types';

type LevelWrite = { type: 'put'; key: string; value: string } | { type: 'del'; key: string };

/** The part of an `abstract-level` database that is used. Its own encodings do not matter. */
export interface LevelDatabase {
  getMany(keys: string[], options: object): Promise<unknown[]>;
  batch(writes: LevelWrite[], options: object): Promise<void>;
}

export interface LevelOptions {
  /** What the keys start with, so that one database can hold several states. Default: `'evertreap'`. */
  readonly name?: string | undefined;
  /** Whether a save waits for the disk, and so survives a power cut as well as a crash. Default: `false`. */
  readonly sync?: boolean | undefined;
}

/** A batch is copied in one go, on the main thread. */
const MAX_WRITE_LENGTH = 1_000_000;

const AS_TEXT = { keyEncoding: 'utf8', valueEncoding: 'utf8' };

/** A database that is not a sublevel. Only some kinds, such as `classic-level`, can compact. */
interface Root {
  compactRange?(start: string, end: string, options: object): Promise<void>;
}

/** Each call of `sublevel` makes a new object, so the mutex belongs to the database beneath. */
function rootOf(db: object): Root {
  // Only a sublevel has both of these. It has no `parent` before abstract-level 2.
  const { prefix, db: root } = db as { prefix?: unknown; db?: object };
  return typeof prefix === 'string' && root ? root : db;
}

/**
 * LevelDB goes on appending to a log file that a failed write has torn, and drops what follows the tear when it is
 * next opened. So the first batch to succeed after a failure is followed by a compaction, which retires that file.
 * Compacting any sooner, on a disk that is still full, would make LevelDB refuse all writes until it is reopened.
 */
async function writeDurably(root: Root, write: () => Promise<void>): Promise<void> {
  const logFile = sharedAbout(root, 'level', () => ({ isTorn: false }));
  try {
    await write();
    if (!logFile.isTorn || root.compactRange === undefined) return;
    logFile.isTorn = false;
    await root.compactRange(HEAD, HEAD, AS_TEXT);
    // A compaction reports its failure only through the next write.
    await write();
  } catch (error) {
    logFile.isTorn = true;
    throw error;
  }
}

/** Keeps records in an `abstract-level` database, such as `classic-level`. Closing it is left to the caller. O(1). */
export function levelBackend(db: LevelDatabase, options: LevelOptions = {}): Backend {
  if (typeof db?.getMany !== 'function') refuseByType('db', 'an abstract-level database', db);
  const { name, sync = false } = checkFields('options', options, ['name', 'sync']);
  const root = rootOf(db);
  const { prefix, mutex, watch, announce } = peersOf(root, name);

  const read = (keys: readonly string[]) =>
    db.getMany(
      keys.map((key) => prefix + key),
      AS_TEXT,
    ) as Promise<(string | undefined)[]>;

  return {
    atomic: true,
    maxWriteLength: MAX_WRITE_LENGTH,
    read,
    watch,
    // LevelDB admits one process, so a mutex within it is enough.
    write: (expected, writes) =>
      mutex(async () => {
        if ((await read([HEAD]))[0] !== expected) return false;
        const batch = writes.map(
          ([key, value]): LevelWrite =>
            value === undefined ? { type: 'del', key: prefix + key } : { type: 'put', key: prefix + key, value },
        );
        await writeDurably(root, () => db.batch(batch, { ...AS_TEXT, sync }));
        announce();
        return true;
      }),
  };
}
