/**
 * Each transaction begins and ends without an `await`, so the caller's own statements on the same connection never
 * fall inside one. The lock is therefore a row with an expiry time, not an open transaction.
 */
import { checkFields, checkInteger, refuseByType } from '../../../../base/arguments';
import { createMutex } from '../../mutex';
import { createPacer } from '../../pacer';
import { type Backend, HEAD } from '../types';
import { checkSqlName, LOCK_MS, pollHead, RETRY_FOR_MS, SLACK_BYTES, sleep, whileRenewing } from './shared';

/** The part of a database that is used. `node:sqlite`, `better-sqlite3` and `libsql` all have it. */
export interface SqliteDatabase {
  exec(sql: string): unknown;
  prepare(sql: string): {
    run(...values: string[]): unknown;
    all(...values: string[]): unknown[];
  };
}

export interface SqliteOptions {
  /** Which state this is, so that one database can hold several. Default: `'evertreap'`. */
  readonly name?: string | undefined;
  /** The milliseconds between looks for other processes' writes, while anything listens. Default: 50. */
  readonly pollInterval?: number | undefined;
}

const CREATE = `CREATE TABLE IF NOT EXISTS evertreap_records (
  name TEXT NOT NULL, key TEXT NOT NULL, text TEXT, PRIMARY KEY (name, key))`;
const SELECT = 'SELECT text FROM evertreap_records WHERE name = ? AND key = ?';
const UPSERT =
  'INSERT INTO evertreap_records VALUES (?, ?, ?) ON CONFLICT (name, key) DO UPDATE SET text = excluded.text';
const DELETE = 'DELETE FROM evertreap_records WHERE name = ? AND key = ?';

/** The key of the row `EXPIRY HOLDER`. No record has it, since it is not ASCII. */
const LOCK = '·lock';

/** What an attempt gives while another connection holds the lock. */
const LOCKED = /* @__PURE__ */ Symbol();

/** The three clients give SQLite's codes in three ways, but all pass on its messages. */
const says = (error: unknown, pattern: RegExp): boolean => pattern.test(String((error as Error)?.message));

/**
 * Keeps records in a SQLite database that several processes may share. It creates its table on first use. Closing the
 * database is left to the caller. O(1).
 * @example const storage = await openStorage(sqliteBackend(new Database('app.db')));
 */
export function sqliteBackend(db: SqliteDatabase, options: SqliteOptions = {}): Backend {
  if (typeof db?.prepare !== 'function' || typeof db.exec !== 'function') {
    refuseByType('db', 'a database from node:sqlite, better-sqlite3 or libsql', db);
  }
  const { pollInterval = 50 } = checkFields('options', options, ['name', 'pollInterval']);
  checkInteger('pollInterval', pollInterval, 1);
  const name = checkSqlName(options.name);
  const holder = Math.random().toString(36).slice(2);
  const mutex = createMutex();
  const pace = createPacer();
  const statements = new Map<string, ReturnType<SqliteDatabase['prepare']>>();
  let holdsLock = false;

  /** libsql leaves a statement that found the database busy unfinished, holding later locks, until it is run again. */
  function statement(sql: string): ReturnType<SqliteDatabase['prepare']> {
    const prepared = statements.get(sql) ?? db.prepare(sql);
    statements.set(sql, prepared);
    return prepared;
  }

  function get(key: string): string | undefined {
    const [row] = statement(SELECT).all(name, key) as ({ text: string | null } | undefined)[];
    return row?.text ?? undefined;
  }

  function set(key: string, text: string | undefined): void {
    if (text === undefined) statement(DELETE).run(name, key);
    else statement(UPSERT).run(name, key, text);
  }

  function createTable(): void {
    // In WAL mode readers and the writer do not block each other. A database with other tables keeps its mode.
    if (statement('SELECT 1 FROM sqlite_master LIMIT 1').all().length === 0) db.exec('PRAGMA journal_mode = WAL');
    db.exec(CREATE);
  }

  /** Waits for a busy database between attempts, where the event loop can run. */
  async function retrying<T>(attempt: () => T | typeof LOCKED): Promise<T> {
    // The database is synchronous, so a loop of saves would otherwise never let a timer run.
    await pace();
    for (let start = Date.now(), lacksTable = false; ; await sleep(1 + 2 * Math.random())) {
      try {
        if (lacksTable) createTable();
        lacksTable = false;
        const result = attempt();
        if (result !== LOCKED) return result;
        start = Date.now();
      } catch (error) {
        if (!lacksTable && says(error, /no such table/)) lacksTable = true;
        else if (!says(error, /is locked|(within|inside) a transaction/) || Date.now() - start > RETRY_FOR_MS)
          throw error;
      }
    }
  }

  function isLockedByOther(): boolean {
    const [expiry, by] = get(LOCK)?.split(' ') ?? [];
    // An expiry far ahead was written before the clock was set back.
    const left = Number(expiry) - Date.now();
    return by !== holder && left > 0 && left <= LOCK_MS;
  }

  /** Looking before each attempt keeps those who wait out of the holder's way. */
  const unlessLocked = <T>(attempt: () => T | typeof LOCKED): Promise<T> =>
    retrying(() => (isLockedByOther() ? LOCKED : attempt()));

  /** Runs `body` in a write transaction, unless another connection holds the lock. */
  function transaction<T>(body: () => T): T | typeof LOCKED {
    db.exec('BEGIN IMMEDIATE');
    try {
      const result = isLockedByOther() ? LOCKED : body();
      db.exec('COMMIT');
      return result;
    } catch (error) {
      try {
        db.exec('ROLLBACK');
      } catch {
        // After some errors, such as a full disk, SQLite has rolled back already.
      }
      throw error;
    }
  }

  const pragma = (key: string): unknown => (statement(`PRAGMA ${key}`).all()[0] as Record<string, unknown>)[key];

  /** The lock need not survive a power cut, and in WAL mode it is safe not to wait for the disk. */
  function setLock(isHeld: boolean): undefined | typeof LOCKED {
    const synchronous = pragma('journal_mode') === 'wal' ? Number(pragma('synchronous')) : 0;
    if (synchronous > 1) db.exec('PRAGMA synchronous = 1');
    try {
      return transaction(() => void set(LOCK, isHeld ? `${Date.now() + LOCK_MS} ${holder}` : undefined));
    } finally {
      if (synchronous > 1) db.exec(`PRAGMA synchronous = ${synchronous}`);
    }
  }

  return {
    atomic: true,
    slackBytes: SLACK_BYTES,
    read: (keys) => retrying(() => keys.map(get)),
    async write(expected, writes) {
      const isWritten = await unlessLocked(() =>
        transaction(() => {
          if (get(HEAD) !== expected) return false;
          for (const [key, text] of writes) set(key, text);
          set(LOCK, undefined);
          return true;
        }),
      );
      if (isWritten) holdsLock = false;
      return isWritten;
    },
    lock: (task) =>
      mutex(async () => {
        await unlessLocked(() => setLock(true));
        holdsLock = true;
        try {
          return await whileRenewing(async () => holdsLock && setLock(true), task);
        } finally {
          // A lock that cannot be removed expires.
          if (holdsLock) await retrying(() => isLockedByOther() || setLock(false)).catch(() => {});
          holdsLock = false;
        }
      }),
    watch: (listener) => pollHead(() => retrying(() => get(HEAD)), pollInterval, listener),
  };
}
