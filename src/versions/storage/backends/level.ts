import { checkFields, refuse } from '../../../base/arguments';
import { peersOf } from './peers';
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

const AS_TEXT = { keyEncoding: 'utf8', valueEncoding: 'utf8' };

/** Each call of `sublevel` makes a new object, so writers take turns on the database beneath. */
function rootOf(db: object): object {
  // Only a sublevel has both of these. It has no `parent` before abstract-level 2.
  const { prefix, db: root } = db as { prefix?: unknown; db?: object };
  return typeof prefix === 'string' && root ? root : db;
}

/** Keeps records in an `abstract-level` database, such as `classic-level`. Closing it is left to the caller. O(1). */
export function levelBackend(db: LevelDatabase, options: LevelOptions = {}): Backend {
  if (typeof db?.getMany !== 'function') refuse('db', 'an abstract-level database', db);
  const { name, sync = false } = checkFields('options', options, ['name', 'sync']);
  const { prefix, inTurn, watch, announce } = peersOf(rootOf(db), name);

  const read = (keys: readonly string[]) =>
    db.getMany(
      keys.map((key) => prefix + key),
      AS_TEXT,
    ) as Promise<(string | undefined)[]>;

  return {
    atomic: true,
    read,
    watch,
    // LevelDB admits one process, so taking turns within it is enough.
    write: (expected, writes) =>
      inTurn(async () => {
        if ((await read([HEAD]))[0] !== expected) return false;
        const batch = writes.map(
          ([key, value]): LevelWrite =>
            value === undefined ? { type: 'del', key: prefix + key } : { type: 'put', key: prefix + key, value },
        );
        await db.batch(batch, { ...AS_TEXT, sync });
        announce();
        return true;
      }),
  };
}
