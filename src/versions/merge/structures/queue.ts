/**
 * A job that either side took stays taken, and the jobs that either pushed all stay. The result is their queue with my
 * changes. Both sides number new jobs from the same count, so mine move behind theirs, whose numbers others may have seen.
 */
import { sameData } from '../../../base/equality';
import type { Treap } from '../../../base/types';
import type { JobChange, PlacedJob, Queue, QueueHandle } from '../../../collections/queue';
import * as map from '../../../handle/functions';
import { createInterner } from '../intern';
import type { MergePart, Site } from '../site';

type AnyQueue = Queue<unknown, unknown, unknown>;
type Job = PlacedJob<unknown, unknown, unknown>;
type Change = JobChange<unknown, unknown, unknown>;
type Intern = (value: unknown) => unknown;

/** What one side did. */
interface Side {
  /** Each job of the base that it touched, by `keyOf`. `after` is that same job as it is now, unless it was taken. */
  readonly touched: Map<unknown, { readonly before: Job; after?: Job }>;
  readonly pushed: Set<Job>;
  readonly isRenumbered: boolean;
}

function lastArrival(queue: AnyQueue): number {
  const stored = queue as { arrivals?: number; jobs?: Treap<unknown, unknown, unknown> } | null;
  // Format 1 has no count, and keys every job by its arrival.
  return stored?.arrivals ?? Number(map.last(map.rulesOf({}), stored?.jobs ?? null)?.key ?? 0);
}

const keyOf = (job: Job, intern: Intern): unknown => intern(job.id === undefined ? job.arrival : [job.id]);

/** A job's value never changes, and without an id neither does its weight. */
const contentOf = (job: Job): unknown =>
  job.id === undefined ? [job.value, job.weight] : { id: job.id, is: job.value };

/**
 * Finds the jobs that an earlier merge moved behind another writer's. Each looks like a job that was taken and pushed
 * again, but then no other job would have come in under the numbers that they had.
 */
function findRenumbered(touched: Side['touched'], pushed: Set<Job>, intern: Intern): boolean {
  const candidates = new Map<unknown, Job[]>();
  for (const job of pushed) {
    const content = intern(contentOf(job));
    if (!candidates.has(content)) candidates.set(content, []);
    candidates.get(content)?.push(job);
  }
  const pairs = [...touched.values()].reverse().flatMap((entry) => {
    const job = entry.after ? undefined : candidates.get(intern(contentOf(entry.before)))?.pop();
    return job && job.arrival > entry.before.arrival ? [{ entry, job }] : [];
  });
  const last = pairs.reduce((most, { entry }) => Math.max(most, entry.before.arrival), 0);
  if (![...pushed].some(({ arrival }) => arrival <= last)) return false;
  for (const { entry, job } of pairs) {
    entry.after = job;
    pushed.delete(job);
  }
  return true;
}

function sideOf(changes: Iterable<Change>, intern: Intern): Side {
  const touched: Side['touched'] = new Map();
  const pushed = new Set<Job>();
  for (const { before, after } of changes) {
    if (sameData(before, after)) continue;
    const stays = before && before.arrival === after?.arrival && sameData(contentOf(before), contentOf(after));
    if (before) touched.set(keyOf(before, intern), stays ? { before, after } : { before });
    if (after && !stays) pushed.add(after);
  }
  return { touched, pushed, isRenumbered: findRenumbered(touched, pushed, intern) };
}

function mergeWeights(site: Site, base: Job | undefined, mine: Job, theirs: Job): unknown {
  return site.child(mine.id).child('weight').merge(base?.weight, mine.weight, theirs.weight) ?? null;
}

export const mergeQueues =
  (queue: QueueHandle<unknown, unknown, unknown>): MergePart<AnyQueue> =>
  (base = null, mine, theirs, site) => {
    const intern = createInterner();
    const [own, other] = [mine, theirs].map((side) => sideOf(queue.diff(base, side), intern));
    const changes: Change[] = [];
    const replace = (before: Job | undefined, after: Job | undefined): number =>
      changes.push({ id: (before ?? after)?.id, before, after });

    for (const [key, { before, after }] of own.touched) {
      const current = other.touched.has(key) ? other.touched.get(key)?.after : before;
      if (current) replace(current, after && { ...current, weight: mergeWeights(site, before, after, current) });
    }

    const theirPushes = new Map(Array.from(other.pushed, (job) => [keyOf(job, intern), job]));
    const added: Job[] = [];
    for (const job of own.pushed) {
      // Their queue knows how its comparator spells the id.
      const id = job.id === undefined ? undefined : (queue.getJob(theirs, job.id)?.id ?? job.id);
      const twin = theirPushes.get(keyOf({ ...job, id }, intern));
      if (twin === undefined || (id === undefined && !sameData(job, twin))) {
        added.push(job);
        continue;
      }
      other.pushed.delete(twin);
      if (id === undefined) continue;
      const old = own.touched.get(keyOf(job, intern))?.before;
      const value = site.child(id).merge(old?.value, job.value, twin.value);
      const isRemoved = value === undefined && job.value !== undefined && twin.value !== undefined;
      replace(twin, isRemoved ? undefined : { ...twin, value, weight: mergeWeights(site, old, job, twin) });
    }

    added.sort((a, b) => a.arrival - b.arrival);
    const last = added[added.length - 1]?.arrival;
    const collides = other.isRenumbered || [...other.pushed].some(({ arrival }) => arrival <= last);
    const shift = collides && added.length > 0 ? Math.max(0, lastArrival(theirs) + 1 - added[0].arrival) : 0;
    for (const job of added) replace(undefined, { ...job, arrival: job.arrival + shift });
    return queue.applyChanges(theirs, changes);
  };
