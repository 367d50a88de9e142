/**
 * Finds waiting jobs by id. The index is not stored: it would double each write, and workers never need it. It is
 * built at the first search, and moves from one version of the tree to another by their difference.
 */
import * as map from '../../handle/functions';
import { attemptKey, BY_DUE, type State, type StoredJob } from './state';

export type FindWaiting = (state: State, id: string) => StoredJob | undefined;

export function createIdIndex(): FindWaiting {
  const jobs = new Map<string, StoredJob>();
  let indexed: State['waiting'] = null;
  return ({ waiting }, id) => {
    for (const { key: job, after } of map.diff(BY_DUE, indexed, waiting)) {
      const known = jobs.get(job.id);
      if (after !== undefined) jobs.set(after.key.id, after.key);
      // A job that moved to an earlier time has been set already.
      else if (known && attemptKey(known) === attemptKey(job)) jobs.delete(job.id);
    }
    indexed = waiting;
    return jobs.get(id);
  };
}
