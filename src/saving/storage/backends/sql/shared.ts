/**
 * What the SQL backends have in common. Both keep every storage in one table, `evertreap_records`, whose rows are a
 * name, a key and a text. This is a stored format: see docs/sql.md.
 */
import { refuse } from '../../../../base/arguments';

/** How long a call waits for a database that is busy or restarting. */
export const RETRY_FOR_MS = 5000;

/** How long the lock outlives a holder that has died or been paused. A live holder renews it. */
export const LOCK_MS = 500;

/** A database has room for this much garbage, whereas a compaction makes every other process read everything again. */
export const SLACK_BYTES = 500_000;

export const sleep = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));

/** A database would cut a name at a NUL and replace a lone surrogate, so that two names could become one. */
export function checkSqlName(name = 'evertreap'): string {
  if (typeof name === 'string' && /^[^\0\ud800-\udfff]{1,200}$/u.test(name)) return name;
  return refuse('name', 'a string of 1 to 200 characters, without NUL', name);
}

/** Runs `task`, and meanwhile calls `renew` often enough to keep the lock. */
export async function whileRenewing<T>(renew: () => Promise<unknown>, task: () => Promise<T>): Promise<T> {
  const timer = setInterval(() => renew().catch(() => {}), LOCK_MS / 4);
  try {
    return await task();
  } finally {
    clearInterval(timer);
  }
}

/** Calls `listener` whenever `readHead` gives another text, until the returned function is called. */
export function pollHead(readHead: () => Promise<unknown>, interval: number, listener: () => void): () => void {
  let last: unknown = null;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let isStopped = false;
  async function poll(): Promise<void> {
    // A failure counts as a change, so that the listener's own read reports it.
    const head = await readHead().catch(() => false);
    if (isStopped) return;
    timer = setTimeout(poll, interval);
    // Watching alone must not keep a process alive.
    (timer as { unref?: () => void }).unref?.();
    if (head === last) return;
    last = head;
    listener();
  }
  poll();
  return () => {
    isStopped = true;
    clearTimeout(timer);
  };
}
