import type { Types } from '../persist/types';

/** A job as its handler sees it. */
export interface Job<T = unknown> {
  readonly id: string;
  /** A fresh copy of what was added. */
  readonly value: T;
  /** How many times the job has been started: 1 during its first run. */
  readonly attempt: number;
}

export type JobStatus = 'waiting' | 'running' | 'failed';

/** What is kept of the error that ended an attempt. */
export interface JobError {
  readonly name: string;
  /** Its message, followed by those of its causes. */
  readonly message: string;
  readonly stack: string;
}

/** A job as a snapshot shows it. */
export interface JobInfo<T = unknown> extends Job<T> {
  readonly status: JobStatus;
  readonly priority: number;
  /** When the job became or becomes due, in milliseconds since 1970. */
  readonly due: number;
  /** Why its last attempt failed, if one has. */
  readonly error: JobError | undefined;
}

/** What happened to one job between two snapshots. A side is `undefined` where the job is absent. */
export interface JobChange<T = unknown> {
  readonly id: string;
  readonly before: JobInfo<T> | undefined;
  readonly after: JobInfo<T> | undefined;
}

export interface PageOptions {
  /** How many jobs to skip. Default: 0. */
  readonly offset?: number | undefined;
  /** The most jobs to give. Default: all. */
  readonly limit?: number | undefined;
}

/** One version of the whole queue, which never changes. */
export interface JobsSnapshot<T = unknown> {
  readonly counts: { readonly waiting: number; readonly running: number; readonly failed: number };
  /** The job with this id. If one runs and another waits to follow it, the one that runs. Costs as `cancel` does. */
  readonly get: (id: string) => JobInfo<T> | undefined;
  /** A page of k jobs: waiting ones by due time, the others by id. O(log n + k), or O(running jobs) for those. */
  readonly list: (status: JobStatus, page?: PageOptions) => JobInfo<T>[];
  /** The jobs that came, went or changed between this snapshot and `after`. O(d log n) for d changes. */
  readonly diff: (after: JobsSnapshot<T>) => JobChange<T>[];
}

export interface JobsOptions {
  /** How to save instances of your own classes in a job's value, as for `serialize`. */
  readonly types?: Types | undefined;
}

export interface AddOptions {
  /** Replaces a waiting or failed job with this id, and follows a running one. Default: a new id. */
  readonly id?: string | undefined;
  /** Of the jobs that are due, the lowest priority runs first. Default: 0. */
  readonly priority?: number | undefined;
  /** The milliseconds until the job is due. Less than 0 counts as 0. Default: 0. */
  readonly delay?: number | undefined;
}

/** Does a job, and fails the attempt by throwing. `signal` aborts when the job is cancelled or its lease is lost. */
export type JobHandler<T = unknown> = (job: Job<T>, signal: AbortSignal) => unknown;

export interface WorkOptions {
  /** The most jobs that this worker runs at once. Default: 1. */
  readonly concurrency?: number | undefined;
  /** How many times a job is started before it is kept as failed. Default: 5. */
  readonly attempts?: number | undefined;
  /** The milliseconds for which a worker may be silent before its jobs go to others. Default: 30,000. */
  readonly lease?: number | undefined;
  /** The milliseconds to wait after this attempt fails. Default: up to a second, doubling to at most an hour. */
  readonly backoff?: ((attempt: number) => number) | undefined;
  /** Hears what a handler throws, with the job's id, and the worker's own errors. Default: prints the latter. */
  readonly onError?: ((error: unknown, id: string | undefined) => void) | undefined;
}

export interface JobWorker {
  /** Takes no more jobs, and resolves once those that are running have ended and their results are stored. */
  readonly stop: () => Promise<void>;
}

/** A job queue that any number of processes may share. The methods may be destructured. */
export interface Jobs<T = unknown> {
  /** Resolves to the job's id once it is stored. Calls that overlap share a write. O(log n); with an id, as `cancel`. */
  readonly add: (value: T, options?: AddOptions) => Promise<string>;
  /**
   * Removes a waiting or failed job, aborts a running one, and says whether there was one. O(log n), though the first
   * search by id builds an index in O(n), and each later one updates it by what has changed since.
   */
  readonly cancel: (id: string) => Promise<boolean>;
  /** Makes a failed job wait again with all its attempts, and says whether there was one. O(log n). */
  readonly retry: (id: string) => Promise<boolean>;
  /** Starts a worker, which keeps the process alive until it is stopped. O(log n) for each job. */
  readonly work: (handler: JobHandler<T>, options?: WorkOptions) => JobWorker;
  /** The newest version of the queue. It copies nothing. O(running jobs, and what was stored since the last call). */
  readonly snapshot: () => Promise<JobsSnapshot<T>>;
  /** Stops the workers, waits for the calls made so far, and releases the backend. */
  readonly close: () => Promise<void>;
}
