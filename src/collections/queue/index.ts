/**
 * Jobs are keyed by arrival, so the tree's rule that equal weights pop in key order gives arrival order. A second
 * tree finds the arrival of a job that has an id.
 */
import { checkFields } from '../../base/arguments';
import { checkFormat } from '../../base/formats';
import { mapLazily } from '../../base/sequence';
import type { Comparator, Entry, Treap } from '../../base/types';
import { createHandle } from '../../handle/create';

/** A value in a queue. `id` is `undefined` for one pushed without. */
export interface Job<V, W, Id> {
  readonly id: Id | undefined;
  readonly value: V;
  readonly weight: W;
}

/** One version of a queue: plain data, and `null` when empty. */
export type Queue<V = unknown, W = number, Id = string | number> = {
  /** The version of the layout. */
  readonly queue: number;
  /** Exists only for the compiler. */
  readonly '~types': () => Job<V, W, Id>;
} | null;

export interface QueueOptions<W, Id> {
  /** The least weight leaves first; `reverse(compareNumbers)` makes a max-queue. Default: `compareNatural`. */
  readonly compareWeights?: Comparator<W> | undefined;
  /** Default: `compareNatural`. */
  readonly compareIds?: Comparator<Id> | undefined;
}

/** The functions of a queue. Each edit returns a new version, or the same one when nothing changes. */
export interface QueueHandle<V, W, Id> {
  /** The number of jobs. O(1). */
  readonly size: (queue: Queue<V, W, Id>) => number;
  /** Adds a job behind all of equal weight. A job with the same `id` is replaced and loses its place. O(log n). */
  readonly push: (queue: Queue<V, W, Id>, value: V, weight?: W, id?: Id) => Queue<V, W, Id>;
  /** The job that leaves next. O(log n). */
  readonly peek: (queue: Queue<V, W, Id>) => Job<V, W, Id> | undefined;
  /** The job that leaves next, and the queue without it. O(log n). */
  readonly pop: (queue: Queue<V, W, Id>) => [job: Job<V, W, Id> | undefined, rest: Queue<V, W, Id>];
  /** The k jobs due at or before `weight`, in leaving order, and the queue without them. O((k + 1) log n). */
  readonly popUpTo: (queue: Queue<V, W, Id>, weight: W) => [jobs: Job<V, W, Id>[], rest: Queue<V, W, Id>];
  /** Iterates the jobs lazily, in leaving order. O(log n) for each. */
  readonly byWeight: (queue: Queue<V, W, Id>) => IterableIterator<Job<V, W, Id>>;
  /** Whether a job has this id. O(log n). */
  readonly has: (queue: Queue<V, W, Id>, id: Id) => boolean;
  /** The job with this id. O(log n). */
  readonly getJob: (queue: Queue<V, W, Id>, id: Id) => Job<V, W, Id> | undefined;
  /** Reprioritises a job. Among its new equals, its first arrival still counts. O(log n). */
  readonly setWeight: (queue: Queue<V, W, Id>, id: Id, weight: W) => Queue<V, W, Id>;
  /** Removes a job. O(log n). */
  readonly delete: (queue: Queue<V, W, Id>, id: Id) => Queue<V, W, Id>;
}

/** Makes the stateless functions of a priority queue in which equal weights leave in arrival order. O(1). */
export function createQueue<V = unknown, W = number, Id = string | number>(
  options: QueueOptions<W, Id> = {},
): QueueHandle<V, W, Id> {
  type Stored = { readonly id?: Id; readonly value: V };
  type Parts = { readonly jobs: Treap<number, Stored, W>; readonly ids: Treap<Id, number> };
  type Version = Queue<V, W, Id>;

  const { compareWeights, compareIds } = checkFields('options', options, ['compareWeights', 'compareIds']);
  const jobs = createHandle<number, Stored, W>({ compareWeights });
  const ids = createHandle<Id, number>({ compareKeys: compareIds });

  const partsOf = (queue: Version): Parts =>
    queue === null ? { jobs: null, ids: null } : (checkFormat(queue, 'queue', 'null') as unknown as Parts);
  const queueOf = (parts: Parts): Version => parts.jobs && ({ queue: 1, ...parts } as unknown as Version);
  const jobOf = ({ value: { id, value }, weight }: Entry<number, Stored, W>): Job<V, W, Id> => ({ id, value, weight });
  const forget = (known: Parts['ids'], { id }: Job<V, W, Id>): Parts['ids'] =>
    id === undefined ? known : ids.delete(known, id);

  function remove(queue: Version, id: Id): Version {
    const parts = partsOf(queue);
    const arrival = ids.get(parts.ids, id);
    if (arrival === undefined) return queue;
    return queueOf({ jobs: jobs.delete(parts.jobs, arrival), ids: ids.delete(parts.ids, id) });
  }

  const handle: QueueHandle<V, W, Id> = {
    size: (queue) => jobs.size(partsOf(queue).jobs),
    push(queue, value, weight, id) {
      const parts = partsOf(id === undefined ? queue : remove(queue, id));
      const arrival = (jobs.last(parts.jobs)?.key ?? 0) + 1;
      return queueOf({
        jobs: jobs.insert(parts.jobs, arrival, id === undefined ? { value } : { id, value }, weight),
        ids: id === undefined ? parts.ids : ids.insert(parts.ids, id, arrival),
      });
    },
    peek(queue) {
      const entry = jobs.peek(partsOf(queue).jobs);
      return entry && jobOf(entry);
    },
    pop(queue) {
      const parts = partsOf(queue);
      const [entry, rest] = jobs.pop(parts.jobs);
      const job = entry && jobOf(entry);
      return [job, job ? queueOf({ jobs: rest, ids: forget(parts.ids, job) }) : queue];
    },
    popUpTo(queue, weight) {
      const parts = partsOf(queue);
      const [entries, rest] = jobs.popUpTo(parts.jobs, weight);
      const due = entries.map(jobOf);
      return [due, due.length > 0 ? queueOf({ jobs: rest, ids: due.reduce(forget, parts.ids) }) : queue];
    },
    byWeight: (queue) => mapLazily(jobs.byWeight(partsOf(queue).jobs), jobOf),
    has: (queue, id) => ids.has(partsOf(queue).ids, id),
    getJob(queue, id) {
      const parts = partsOf(queue);
      const arrival = ids.get(parts.ids, id);
      return arrival === undefined ? undefined : jobOf(jobs.getEntry(parts.jobs, arrival) as Entry<number, Stored, W>);
    },
    setWeight(queue, id, weight) {
      const parts = partsOf(queue);
      // No job has arrival 0, so an unknown id changes nothing, yet a bad weight is still refused.
      const next = jobs.setWeight(parts.jobs, ids.get(parts.ids, id) ?? 0, weight);
      return next === parts.jobs ? queue : queueOf({ jobs: next, ids: parts.ids });
    },
    delete: remove,
  };
  return Object.freeze(handle);
}
