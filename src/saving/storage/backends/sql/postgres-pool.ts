/** Connections from a `pg` Pool: borrowing one, and the one that listens for every backend on the pool. */

export interface Query {
  text: string;
  name?: string;
  values?: unknown[];
}

/** The part of a `pg` client that is used. */
export interface PostgresClient {
  query(query: Query): Promise<{ rows: unknown[] }>;
  on(event: 'error', listener: (error: Error) => void): unknown;
  on(event: 'notification', listener: (message: { channel: string; payload?: string | undefined }) => void): unknown;
  removeListener(event: 'error', listener: (error: Error) => void): unknown;
  release(destroy?: boolean): void;
}

/** The part of a `pg` Pool that is used. */
export interface PostgresPool {
  readonly totalCount: number;
  readonly options?: { readonly max?: number | undefined };
  connect(): Promise<PostgresClient>;
  on(event: 'error', listener: (error: Error) => void): unknown;
}

/** A write notifies this channel, with the name of its storage. */
export const CHANNEL = 'evertreap';

const RECONNECT_MS = 250;

const ignore = (): void => {};

export interface Connection {
  readonly query: PostgresClient['query'];
  /** Gives the client back, or closes it if a query failed, since it may be inside a transaction. */
  readonly release: () => void;
}

export async function borrow(pool: PostgresPool): Promise<Connection> {
  const client = await pool.connect();
  let isBroken = false;
  // An error event that nothing hears ends the process. The next query reports it instead.
  client.on('error', ignore);
  return {
    query: (query) =>
      client.query(query).catch((error) => {
        isBroken = true;
        throw error;
      }),
    release() {
      if (!isBroken) client.removeListener('error', ignore);
      client.release(isBroken);
    },
  };
}

/** Keeps one connection listening until the returned function is called. `hear(undefined)` means any name. */
function listen(pool: PostgresPool, hear: (name: string | undefined) => void): () => void {
  let isStopped = false;
  let interrupt = ignore;

  async function listenUntilLost(): Promise<void> {
    const client = await pool.connect();
    try {
      await new Promise<void>((resolve, reject) => {
        interrupt = resolve;
        client.on('error', reject);
        client.on('notification', ({ channel, payload }) => channel === CHANNEL && hear(payload));
        if (isStopped) resolve();
        // What was written while nothing listened went unheard.
        else client.query({ text: `LISTEN ${CHANNEL}` }).then(() => hear(undefined), reject);
      });
    } finally {
      client.release(true);
    }
  }

  async function keepListening(): Promise<void> {
    await listenUntilLost().catch(ignore);
    if (isStopped) return;
    const timer = setTimeout(keepListening, RECONNECT_MS);
    (timer as { unref?: () => void }).unref?.();
    interrupt = () => clearTimeout(timer);
  }

  keepListening();
  return () => {
    isStopped = true;
    interrupt();
  };
}

type Subscribe = (name: string, listener: () => void) => () => void;

const subscribers = /* @__PURE__ */ new WeakMap<PostgresPool, Subscribe>();

/** All backends on a pool share one listening connection, or ten of them would use up a default pool. */
export function subscriberOf(pool: PostgresPool): Subscribe {
  const known = subscribers.get(pool);
  if (known !== undefined) return known;
  // The pool reports each idle connection that a restart closes, and replaces it by itself.
  pool.on('error', ignore);
  const subscriptions = new Set<{ readonly name: string; readonly listener: () => void }>();
  let stop = ignore;
  function hear(written: string | undefined): void {
    for (const { name, listener } of subscriptions) if (written === undefined || written === name) listener();
  }
  const subscribe: Subscribe = (name, listener) => {
    const subscription = { name, listener };
    if (subscriptions.size === 0) stop = listen(pool, hear);
    subscriptions.add(subscription);
    return () => {
      if (subscriptions.delete(subscription) && subscriptions.size === 0) stop();
    };
  };
  subscribers.set(pool, subscribe);
  return subscribe;
}
