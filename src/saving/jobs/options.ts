/** Checks what callers pass, and fills in the defaults. */
import { checkCount, checkFields, checkFunction, refuse } from '../../base/arguments';
import type { RetryPolicy } from './transitions';
import type { AddOptions, WorkOptions } from './types';

/** A longer timer would fire at once. */
const MAX_TIMER_MS = 2 ** 31 - 1;

/** Below this, a lease would expire before one write to a disk could renew it. It also catches seconds. */
const MIN_LEASE_MS = 50;

const HOUR_MS = 3_600_000;

export function checkId(id: string): string {
  return typeof id === 'string' && id !== '' ? id : refuse('id', 'a string that is not empty', id);
}

function checkDelay(name: string, ms: number): number {
  // `sendAt - Date.now()` is negative once that time has passed.
  return Number.isFinite(ms) ? Math.max(Math.ceil(ms), 0) : refuse(name, 'a finite number of milliseconds', ms);
}

export function checkAddOptions(options: AddOptions): { id: string | undefined; priority: number; delay: number } {
  const { id, priority = 0, delay = 0 } = checkFields('options', options, ['id', 'priority', 'delay']);
  if (!Number.isFinite(priority)) refuse('priority', 'a finite number', priority);
  return { id: id === undefined ? id : checkId(id), priority, delay: checkDelay('delay', delay) };
}

export interface WorkerSettings extends RetryPolicy {
  readonly concurrency: number;
  readonly lease: number;
  /** Never throws, and neither does `backoff`. */
  readonly report: (error: unknown, id?: string) => void;
}

/** The jitter parts jobs that failed together, such as those of a worker that one of them killed. */
const defaultBackoff = (attempt: number): number =>
  Math.ceil(Math.min(1000 * 2 ** (attempt - 1), HOUR_MS) * (1 - Math.random() / 2));

function printOwnErrors(error: unknown, id: string | undefined): void {
  if (id === undefined) console.error(error);
}

export function checkWorkOptions(options: WorkOptions): WorkerSettings {
  checkFields('options', options, ['concurrency', 'attempts', 'lease', 'backoff', 'onError']);
  const { concurrency = 1, attempts = 5, lease = 30_000, backoff = defaultBackoff, onError = printOwnErrors } = options;
  if (!(Number.isFinite(lease) && lease >= MIN_LEASE_MS && lease <= MAX_TIMER_MS)) {
    refuse('lease', `from ${MIN_LEASE_MS} to ${MAX_TIMER_MS} milliseconds`, lease);
  }
  checkFunction('backoff', backoff);
  checkFunction('onError', onError);

  function report(error: unknown, id?: string): void {
    new Promise((resolve) => resolve(onError(error, id))).catch(console.error);
  }

  return {
    concurrency: checkCount('concurrency', concurrency, 1),
    attempts: checkCount('attempts', attempts, 1),
    lease,
    report,
    backoff(attempt) {
      try {
        return checkDelay('The result of backoff', backoff(attempt));
      } catch (error) {
        report(error);
        return defaultBackoff(attempt);
      }
    },
  };
}
