import { checkCount, checkFields, checkInteger, refuse } from '../../base/arguments';
import * as map from '../../handle/functions';
import type { FindWaiting } from './id-index';
import { checkId } from './options';
import { attemptKey, BY_DUE, BY_ID, type Lease, type State, type StoredJob } from './state';
import type { JobChange, JobInfo, JobStatus, JobsSnapshot, PageOptions } from './types';

type Found = readonly [status: JobStatus, job: StoredJob];

const states = /* @__PURE__ */ new WeakMap<object, State>();

/** To its users, a cancelled job is gone at once. */
const jobOf = (lease: Lease | undefined): StoredJob | undefined =>
  lease?.status === 'cancelled' ? undefined : lease?.job;

/** For each id that differs, its jobs on either side, newest first. An id has two while one waits for the other. */
function differences(before: State, after: State): Map<string, [Found[], Found[]]> {
  const byId = new Map<string, [Found[], Found[]]>();
  function note(status: JobStatus, ...jobs: (StoredJob | undefined)[]): void {
    // The same attempt, whose lease was renewed or which was read again.
    if (jobs[0] && jobs[1] && attemptKey(jobs[0]) === attemptKey(jobs[1])) return;
    for (const [side, job] of jobs.entries()) {
      if (job === undefined) continue;
      const sides = byId.get(job.id) ?? [[], []];
      sides[side].push([status, job]);
      byId.set(job.id, sides);
    }
  }
  for (const change of map.diff(BY_DUE, before.waiting, after.waiting)) {
    note('waiting', change.before?.key, change.after?.key);
  }
  for (const change of map.diff(BY_ID, before.running, after.running)) {
    note('running', jobOf(change.before?.value), jobOf(change.after?.value));
  }
  for (const change of map.diff(BY_ID, before.failed, after.failed)) {
    note('failed', change.before?.value, change.after?.value);
  }
  return byId;
}

export function createSnapshot<T>(state: State, find: FindWaiting, parse: (text: string) => T): JobsSnapshot<T> {
  const running = [...map.values(BY_ID, state.running)].flatMap((lease) => jobOf(lease) ?? []);

  function infoOf([status, { id, text, failures, priority, due, error }]: Found): JobInfo<T> {
    const attempt = status === 'running' ? failures + 1 : failures;
    return { id, value: parse(text), attempt, status, priority, due, error: error === null ? undefined : { ...error } };
  }

  function pageOf(status: JobStatus, offset: number, limit: number): Iterable<StoredJob> {
    if (status === 'waiting') return map.keys(BY_DUE, state.waiting, { offset, limit });
    if (status === 'running') return running.slice(offset, offset + limit);
    if (status === 'failed') return map.values(BY_ID, state.failed, { offset, limit });
    return refuse('status', "'waiting', 'running' or 'failed'", status);
  }

  const snapshot: JobsSnapshot<T> = Object.freeze({
    counts: Object.freeze({
      waiting: map.size(BY_DUE, state.waiting),
      running: running.length,
      failed: map.size(BY_ID, state.failed),
    }),
    get(id: string) {
      const started = jobOf(map.get(BY_ID, state.running, checkId(id)));
      if (started !== undefined) return infoOf(['running', started]);
      const failed = map.get(BY_ID, state.failed, id);
      if (failed !== undefined) return infoOf(['failed', failed]);
      const waiting = find(state, id);
      return waiting && infoOf(['waiting', waiting]);
    },
    list(status: JobStatus, page: PageOptions = {}) {
      const { offset = 0, limit = Infinity } = checkFields('page', page, ['offset', 'limit']);
      const jobs = pageOf(status, checkInteger('offset', offset, 0), checkCount('limit', limit));
      return Array.from(jobs, (job) => infoOf([status, job]));
    },
    diff(other: JobsSnapshot<T>) {
      const changes: JobChange<T>[] = [];
      const otherState = states.get(other) ?? refuse('The argument of diff', 'a snapshot', other);
      for (const [id, [before, after]] of differences(state, otherState)) {
        for (let i = 0; i < before.length || i < after.length; i++) {
          changes.push({ id, before: before[i] && infoOf(before[i]), after: after[i] && infoOf(after[i]) });
        }
      }
      return changes;
    },
  });
  states.set(snapshot, state);
  return snapshot;
}
