/** The state of a job queue. This is a stored format: see docs/formats.md. */
import { describe, TreapError } from '../../base/errors';
import { refuseNewer } from '../../base/formats';
import type { Treap } from '../../base/types';
import * as map from '../../handle/functions';
import type { JobError } from './types';

const FORMAT = 1;

export interface StoredJob {
  readonly due: number;
  /** Orders jobs that are due together. A job takes a new one each time it starts to wait. */
  readonly arrival: number;
  readonly id: string;
  /** The value, as the body of a `serialize` text. As text, it cannot be changed by its owner or by a handler. */
  readonly text: string;
  readonly priority: number;
  /** How many attempts have ended. */
  readonly failures: number;
  readonly error: JobError | null;
}

export interface Lease {
  /** The very object that waited, so that a claim stores only a reference to it. */
  readonly job: StoredJob;
  readonly worker: string;
  /**
   * A `replaced` job has a successor waiting, and so is not retried. A `cancelled` one keeps its lease until its
   * handler ends, so that a new job with its id does not run beside it.
   */
  readonly status: 'active' | 'replaced' | 'cancelled';
}

export interface State {
  readonly jobQueue: number;
  /** The next `arrival`. */
  readonly arrivals: number;
  /** The jobs are the keys, by `due` and then `arrival`, and are weighted by priority. */
  readonly waiting: Treap<StoredJob, null, number>;
  /** By id, weighted by when the lease expires. */
  readonly running: Treap<string, Lease, number>;
  /** By id, weighted by when the job failed. */
  readonly failed: Treap<string, StoredJob, number>;
}

/** Every write stores again the runs that it touches, so short ones make it small. */
const RUN_LENGTH = 16;

export const BY_DUE = /* @__PURE__ */ map.rulesOf({
  compareKeys: (a: StoredJob, b: StoredJob) => a.due - b.due || a.arrival - b.arrival,
  runLength: RUN_LENGTH,
});

export const BY_ID = /* @__PURE__ */ map.rulesOf({ runLength: RUN_LENGTH });

const EMPTY: State = { jobQueue: FORMAT, arrivals: 0, waiting: null, running: null, failed: null };

/** Names one attempt at a job. `arrival` alone repeats once a database is emptied, or fails over to a lagging replica. */
export const attemptKey = ({ due, arrival }: StoredJob): string => `${due} ${arrival}`;

/** A key that follows every job which is due at `time`. */
export const dueBy = (time: number): StoredJob => ({ due: time, arrival: Number.MAX_SAFE_INTEGER }) as StoredJob;

/** The queue that a storage holds. Anything else is refused, so that it is never overwritten. */
export function stateOf(stored: unknown): State {
  if (stored === undefined) return EMPTY;
  const { jobQueue, arrivals, waiting, running, failed } = (stored ?? {}) as State;
  if (Number.isInteger(jobQueue) && jobQueue > FORMAT) refuseNewer('job queue', jobQueue);
  const hasTrees = [waiting, running, failed].every((root) => root === null || root?.evertreap > 0);
  if (jobQueue === FORMAT && Number.isInteger(arrivals) && hasTrees) return stored as State;
  throw new TreapError(
    'INVALID_ROOT',
    `This storage holds ${describe(stored)}, which is not a job queue. Give the backend another name.`,
  );
}
