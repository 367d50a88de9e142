/** Everything that can happen to a job, as pure functions. Each gives the same state back if nothing changes. */
import * as map from '../../handle/functions';
import { attemptKey, BY_DUE, BY_ID, dueBy, type Lease, type State, type StoredJob } from './state';
import type { JobError } from './types';

export interface RetryPolicy {
  readonly attempts: number;
  readonly backoff: (attempt: number) => number;
}

export const LEASE_EXPIRED: JobError = {
  name: 'LeaseExpired',
  message: 'The lease expired: the worker died, was paused, or could not reach the database.',
  stack: '',
};

export function enqueue(state: State, fields: Omit<StoredJob, 'arrival'>): State {
  const { due, id, text, priority, failures, error } = fields;
  const job: StoredJob = { due, arrival: state.arrivals, id, text, priority, failures, error };
  return { ...state, arrivals: job.arrival + 1, waiting: map.insert(BY_DUE, state.waiting, job, null, priority) };
}

/** Removes the failed job `id` and the waiting one, which is `waiter`. A running one is given `status`. */
export function withdraw(state: State, id: string, waiter: StoredJob | undefined, status: Lease['status']): State {
  const waiting = waiter === undefined ? state.waiting : map.remove(BY_DUE, state.waiting, waiter);
  const failed = map.remove(BY_ID, state.failed, id);
  const running = map.update(BY_ID, state.running, id, (lease) =>
    lease.status === 'cancelled' ? lease : { ...lease, status },
  );
  const isSame = waiting === state.waiting && running === state.running && failed === state.failed;
  return isSame ? state : { ...state, waiting, running, failed };
}

export function retry(state: State, id: string, now: number): State {
  const job = map.get(BY_ID, state.failed, id);
  if (job === undefined) return state;
  return enqueue({ ...state, failed: map.remove(BY_ID, state.failed, id) }, { ...job, due: now, failures: 0 });
}

/** Leases up to `count` of the jobs that are due to `worker`, lowest priority first. */
export function claim(state: State, worker: string, count: number, now: number, expiry: number): State {
  if (count <= 0) return state;
  const removals = [];
  let { running } = state;
  for (const entry of map.byWeight(BY_DUE, state.waiting, { lte: dueBy(now) })) {
    const { key: job } = entry;
    if (map.has(BY_ID, running, job.id)) continue;
    const lease: Lease = { job, worker, status: 'active' };
    running = map.insert(BY_ID, running, job.id, lease, expiry);
    if (removals.push({ key: job, before: entry, after: undefined }) === count) break;
  }
  if (removals.length === 0) return state;
  return { ...state, running, waiting: map.applyChanges(BY_DUE, state.waiting, removals) };
}

export function renew(state: State, id: string, expiry: number): State {
  return { ...state, running: map.setWeight(BY_ID, state.running, id, expiry) };
}

/** Ends an attempt, which succeeded if `error` is `null`. It counts only while `lease` is still the job's lease. */
export function finish(state: State, lease: Lease, error: JobError | null, now: number, policy: RetryPolicy): State {
  const { job, worker } = lease;
  const current = map.get(BY_ID, state.running, job.id);
  if (current?.worker !== worker || attemptKey(current.job) !== attemptKey(job)) return state;
  const rest = { ...state, running: map.remove(BY_ID, state.running, job.id) };
  if (error === null || current.status !== 'active') return rest;
  const failures = job.failures + 1;
  const failed = { ...job, failures, error };
  if (failures < policy.attempts) return enqueue(rest, { ...failed, due: now + policy.backoff(failures) });
  return { ...rest, failed: map.insert(BY_ID, state.failed, job.id, failed, now) };
}

/** Fails every attempt whose lease has expired. */
export function expire(state: State, now: number, policy: RetryPolicy): State {
  const expired = [...map.values(BY_ID, state.running, { maxWeight: now })];
  expired.sort((a, b) => a.job.arrival - b.job.arrival);
  return expired.reduce((next, lease) => finish(next, lease, LEASE_EXPIRED, now, policy), state);
}
