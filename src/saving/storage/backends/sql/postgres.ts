/**
 * A write is one statement, which takes an advisory lock, checks the head, writes and notifies. `lock` takes the same
 * advisory lock earlier, in a transaction that the next write commits. PostgreSQL grants it in order of arrival.
 */
import { checkFields, refuseByType } from '../../../../base/arguments';
import { checksumOf, hashOf } from '../../../persist/checksum';
import { createMutex } from '../../mutex';
import { type Backend, HEAD, type RecordWrite } from '../types';
import { borrow, CHANNEL, type Connection, type PostgresPool, type Query, subscriberOf } from './postgres-pool';
import { checkSqlName, LOCK_MS, pollHead, RETRY_FOR_MS, SLACK_BYTES, sleep, whileRenewing } from './shared';

export interface PostgresOptions {
  /** Which state this is, so that one database can hold several. Default: `'evertreap'`. */
  readonly name?: string | undefined;
}

/** The first half of every advisory lock's key: "ever" in ASCII. The second is a hash of the name. */
const LOCKS = 0x65766572;

/** Without the lock, `IF NOT EXISTS` fails when two sessions run it at once. */
const CREATE = `SELECT pg_advisory_xact_lock(${LOCKS}, 0);
  CREATE TABLE IF NOT EXISTS evertreap_records (
    name text COLLATE "C", key text COLLATE "C", text text, PRIMARY KEY (name, key))`;

const READ = 'SELECT key, text FROM evertreap_records WHERE name = $1 AND key = ANY ($2)';

const PUT = `
  INSERT INTO evertreap_records SELECT $1, key, text FROM head, unnest($5::text[], $6::text[]) AS new (key, text)
  ON CONFLICT (name, key) DO UPDATE SET text = excluded.text`;

/**
 * The statement's snapshot is older than its lock, so the head is checked by `ON CONFLICT`, which sees the newest row.
 * That also decides between two first saves. A removed head stays as a null, for the same check to find.
 */
const WRITE = `WITH head AS (
    INSERT INTO evertreap_records AS old
    SELECT $1, '${HEAD}', $4 FROM pg_advisory_xact_lock(${LOCKS}, $2)
    WHERE $3::text IS NULL OR EXISTS (SELECT FROM evertreap_records WHERE name = $1 AND key = '${HEAD}')
    ON CONFLICT (name, key) DO UPDATE SET text = excluded.text WHERE old.text IS NOT DISTINCT FROM $3
    RETURNING 1
  ), put AS (${PUT}), removed AS (
    DELETE FROM evertreap_records WHERE name = $1 AND key = ANY ($7) AND EXISTS (SELECT FROM head)
  )
  SELECT pg_notify('${CHANNEL}', $1) FROM head`;

/**
 * `WRITE` for the usual commit, which replaces a head and removes nothing. It is prepared, since planning would cost as
 * much as running it. It scans no table, so a plan that was made while the table was small never becomes slow.
 */
const APPEND = `WITH tried AS (
    INSERT INTO evertreap_records AS old SELECT $1, '${HEAD}', NULL FROM pg_advisory_xact_lock(${LOCKS}, $2)
    ON CONFLICT (name, key) DO UPDATE SET text = $4 WHERE old.text = $3
    RETURNING text
  ), head AS (
    SELECT FROM tried WHERE text IS NOT NULL
  ), put AS (${PUT})
  SELECT pg_notify('${CHANNEL}', $1) FROM head`;

const UNDEFINED_TABLE = '42P01';
const SERIALIZATION_FAILURE = '40001';
/** A prepared statement is missing or is there already, as behind a pooler that shares out sessions. */
const UNPREPARED = ['26000', '42P05'];

const RETRY_MS = 100;

/** For a pool of one connection, which has none to listen on. */
const POLL_MS = 250;

const codeOf = (error: unknown): string => String((error as { code?: unknown })?.code);

/** A socket's error, a server that is stopping or starting, or a connection that `pg` found closed. */
const isDisconnection = (error: unknown): boolean =>
  /^(E[A-Z_]+|08...|57P0.|25P03)$/.test(codeOf(error)) ||
  /Connection terminated|not queryable/.test(String((error as Error)?.message));

/** The statement that makes `writes`, of which the last for a key wins. */
function statementOf(name: string, expected: string | undefined, writes: readonly RecordWrite[]): Query {
  const texts = new Map([[HEAD, expected], ...writes]);
  const head = texts.get(HEAD);
  texts.delete(HEAD);
  const kept = [...texts.keys()].filter((key) => texts.get(key) !== undefined);
  const removed = [...texts.keys()].filter((key) => texts.get(key) === undefined);
  const values = [name, hashOf(name), expected, head, kept, kept.map((key) => texts.get(key))];
  const appends = expected !== undefined && head !== undefined && removed.length === 0;
  return appends ? { text: APPEND, values } : { text: WRITE, values: [...values, removed] };
}

/**
 * Keeps records in a PostgreSQL database that several machines may share. It creates its table on first use. Ending
 * the pool is left to the caller. O(1).
 * @example const storage = await openStorage(postgresBackend(new pg.Pool(), { name: 'settings' }));
 */
export function postgresBackend(pool: PostgresPool, options: PostgresOptions = {}): Backend {
  // A Client has `connect` too.
  if (typeof pool?.connect !== 'function' || typeof pool.totalCount !== 'number')
    refuseByType('pool', 'a pg Pool', pool);
  const name = checkSqlName(checkFields('options', options, ['name']).name);
  const subscribe = subscriberOf(pool);
  const [lockMutex, queryMutex] = [createMutex(), createMutex()];
  /** The connection whose open transaction holds the lock. */
  let locked: Connection | undefined;
  let hasConnected = false;
  /** The name of `APPEND` in a session, until prepared statements are found not to work. */
  let prepared: string | undefined = `evertreap_${checksumOf(APPEND)}`;

  /** A server that never answered is more likely a wrong address than a restart, and fails at once. */
  async function retrying<T>(attempt: () => Promise<T>): Promise<T> {
    for (const start = Date.now(); ; await sleep(RETRY_MS)) {
      try {
        const result = await attempt();
        hasConnected = true;
        return result;
      } catch (error) {
        if (!hasConnected || !isDisconnection(error) || Date.now() - start > RETRY_FOR_MS) throw error;
      }
    }
  }

  /** Runs `use` and releases the connection. */
  const using = <T>(connection: Connection, use: (connection: Connection) => Promise<T>): Promise<T> =>
    use(connection).finally(connection.release);

  /** The table is made only when it is found missing, so a role that may not create one can use one that exists. */
  async function withTable<T>(attempt: () => Promise<T>): Promise<T> {
    try {
      return await attempt();
    } catch (error) {
      if (codeOf(error) !== UNDEFINED_TABLE) throw error;
      await using(await borrow(pool), ({ query }) => query({ text: CREATE }));
      return attempt();
    }
  }

  function takeLocked(): Connection | undefined {
    const connection = locked;
    locked = undefined;
    return connection;
  }

  /** Uses the lock's connection if there is one. A failure loses the lock, which only fairness depends on. */
  const onLocked: <T>(use: (connection: Connection) => Promise<T>) => Promise<T | undefined> = (use) =>
    queryMutex(async () => {
      try {
        return locked && (await use(locked));
      } catch {
        return void takeLocked()?.release();
      }
    });

  async function read(keys: readonly string[]): Promise<(string | undefined)[]> {
    const select = ({ query }: Connection) => query({ text: READ, values: [name, keys] });
    const { rows } =
      (await onLocked(select)) ?? (await retrying(() => withTable(async () => using(await borrow(pool), select))));
    const texts = new Map((rows as { key: string; text: string | null }[]).map(({ key, text }) => [key, text]));
    return keys.map((key) => texts.get(key) ?? undefined);
  }

  /** A write whose connection drops as it commits is not repeated, since it may have been applied. The storage finds out. */
  async function write(statement: Query): Promise<boolean> {
    const name = statement.text === APPEND ? prepared : undefined;
    const run = async ({ query }: Connection) =>
      (await query(name ? { ...statement, name } : statement)).rows.length > 0;
    const held = await queryMutex(async () => takeLocked());
    // A large write, or a blocked event loop, can outlast the lock. Nothing is committed then, so it is made without.
    const isWritten = await (held && run(held).catch(() => void held.release()));
    if (held && isWritten !== undefined)
      return using(held, ({ query }) => query({ text: 'COMMIT' }).then(() => isWritten));
    try {
      return await using(await retrying(() => borrow(pool)), run);
    } catch (error) {
      if (codeOf(error) === SERIALIZATION_FAILURE) return false;
      if (name === undefined || !UNPREPARED.includes(codeOf(error))) throw error;
      prepared = undefined;
      return write(statement);
    }
  }

  async function beginLocked(): Promise<Connection> {
    const connection = await borrow(pool);
    try {
      await connection.query({
        text: `BEGIN ISOLATION LEVEL READ COMMITTED;
          SET LOCAL idle_in_transaction_session_timeout = ${LOCK_MS};
          SELECT pg_advisory_xact_lock(${LOCKS}, ${hashOf(name)})`,
      });
      return connection;
    } catch (error) {
      connection.release();
      throw error;
    }
  }

  return {
    atomic: true,
    slackBytes: SLACK_BYTES,
    read,
    write: (expected, writes) => withTable(() => write(statementOf(name, expected, writes))),
    lock: (task) =>
      lockMutex(async () => {
        locked = await retrying(beginLocked);
        try {
          return await whileRenewing(() => onLocked(({ query }) => query({ text: 'SELECT' })), task);
        } finally {
          await onLocked(({ query }) => query({ text: 'ROLLBACK' }).then(() => takeLocked()?.release()));
        }
      }),
    watch: (listener) =>
      pool.options?.max === 1
        ? pollHead(async () => (await read([HEAD]))[0], POLL_MS, listener)
        : subscribe(name, listener),
  };
}
