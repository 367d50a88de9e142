import { describe } from '../../base/errors';
import type { Lease } from './state';
import { LEASE_EXPIRED } from './transitions';
import type { JobError } from './types';

/** Every process holds every error, and some carry a whole response. */
const MAX_ERROR_LENGTH = 4000;

const MAX_CAUSE_DEPTH = 3;

/** `fetch` says only "fetch failed", and a refused connection may be an `AggregateError` that says nothing. */
function messageOf(thrown: unknown, depth = 0): string {
  const { message = thrown, cause, errors } = Object(thrown);
  const causes = depth < MAX_CAUSE_DEPTH ? [errors, cause].flat().filter((each) => each?.message !== undefined) : [];
  const own = typeof message === 'string' ? message : describe(thrown);
  return [
    own,
    causes
      .slice(0, 10)
      .map((each) => messageOf(each, depth + 1))
      .join('; '),
  ]
    .filter(Boolean)
    .join(': ');
}

/** Anything can be thrown, even an object whose getters throw. */
function jobErrorOf(thrown: unknown): JobError {
  const cut = (text: unknown, otherwise: string): string =>
    (typeof text === 'string' ? text : otherwise).slice(0, MAX_ERROR_LENGTH);
  try {
    const { name, stack } = Object(thrown) as Partial<JobError>;
    return { name: cut(name, 'Error'), message: cut(messageOf(thrown), ''), stack: cut(stack, '') };
  } catch {
    return { name: 'Error', message: 'The handler threw a value that cannot be read.', stack: '' };
  }
}

/** One run of a handler. It aborts itself when its lease expires, even if the database cannot be reached. */
export class Attempt {
  /** `undefined` while the handler runs, and `null` once it has succeeded. */
  result: JobError | null | undefined;
  /** Whether the lease has expired or gone to another worker. */
  isLost = false;
  private readonly controller = new AbortController();
  private timer: ReturnType<typeof setTimeout> | undefined;
  private expiry = 0;

  constructor(readonly lease: Lease) {}

  async run(handle: (signal: AbortSignal) => unknown, onThrow: (error: unknown) => void): Promise<void> {
    let result: JobError | null = null;
    try {
      await handle(this.controller.signal);
    } catch (error) {
      result = jobErrorOf(error);
      if (!this.controller.signal.aborted) onThrow(error);
    }
    clearTimeout(this.timer);
    // A handler that returns after an abort may have stopped half way.
    this.result = this.isLost ? LEASE_EXPIRED : result;
  }

  extendTo(expiry: number): void {
    if (expiry === this.expiry || this.result !== undefined) return;
    this.expiry = expiry;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.lose(), expiry - Date.now());
  }

  lose(): void {
    this.isLost = true;
    this.abort(LEASE_EXPIRED.message);
  }

  abort(message: string): void {
    const { controller } = this;
    if (controller.signal.aborted || this.result !== undefined) return;
    controller.abort(Object.assign(new Error(message), { name: 'AbortError' }));
  }
}
