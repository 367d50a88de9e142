import { postgresBackend, sqliteBackend } from 'evertreap/storage';

/** A new connection to a PostgreSQL URL or a SQLite file, as `{ backend, end }`. */
export async function connect(address, options) {
  if (address.startsWith('postgres:')) {
    const pool = new (await import('pg')).default.Pool({ connectionString: address });
    return { backend: postgresBackend(pool, options), end: () => pool.end() };
  }
  const db = new (await import('libsql')).default(address);
  return { backend: sqliteBackend(db, options), end: () => db.close() };
}
