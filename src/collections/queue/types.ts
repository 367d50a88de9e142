import type { Comparator } from '../../base/types';

/** A value in a queue. `id` is `undefined` for one pushed without. */
export interface Job<V, W, Id> {
  readonly id: Id | undefined;
  readonly value: V;
  readonly weight: W;
}

/** A job with the number that orders it among equal weights, and that identifies it if it has no id. */
export interface PlacedJob<V, W, Id> extends Job<V, W, Id> {
  readonly arrival: number;
}

/** What happened to one job between two versions. A side is `undefined` where the job is absent. */
export interface JobChange<V, W, Id> {
  readonly id: Id | undefined;
  readonly before: PlacedJob<V, W, Id> | undefined;
  readonly after: PlacedJob<V, W, Id> | undefined;
}

/** One version of a queue: plain data, and `null` when empty. */
export type Queue<V = unknown, W = number, Id = string | number> = {
  /** The version of the layout. */
  readonly queue: number;
  /** Exists only for the compiler. */
  readonly '~types': () => Job<V, NonNullable<W>, Id>;
  /** The same. It remembers `null` in `W`, yet lets a queue that may hold weightless jobs stand in for one that does not. */
  readonly '~weights'?: [W] | unknown[];
} | null;

export interface QueueOptions<W, Id> {
  /** The least weight leaves first; `reverse(compareNumbers)` makes a max-queue. Default: `compareNatural`. */
  readonly compareWeights?: Comparator<W> | undefined;
  /** Default: `compareNatural`. */
  readonly compareIds?: Comparator<Id> | undefined;
}

// A call takes the first overload that fits. Inference, as in `usePeek(handle, …)` or `ReturnType`, takes the last. All
// declare `Held`, or the parameters of a function that wraps one would get no types.

/**
 * The functions of a queue. Each edit returns a new version, or the same one when nothing changes. `Held` is the type of
 * a queue's weights: `W`, and `null` too once a job was pushed without one.
 */
export interface QueueHandle<V, W, Id> {
  /** The number of jobs. O(1). */
  readonly size: (queue: Queue<V, W | null, Id>) => number;
  /**
   * Adds a job behind all of equal weight. A job with the same `id` is replaced and loses its place. An omitted weight
   * is `null`, which the built-in comparators put before every other. O(log n).
   */
  readonly push: {
    <Held extends W | null = W>(queue: Queue<V, Held, Id>, value: V, weight: W, id?: Id): Queue<V, Held | W, Id>;
    <_Held extends W | null = W>(queue: Queue<V, W | null, Id>, value: V, weight?: W, id?: Id): Queue<V, W | null, Id>;
    <_Held extends W | null = W>(queue: Queue<V, W, Id>, value: V, weight?: W, id?: Id): Queue<V, W, Id>;
  };
  /** The job that leaves next. O(log n). */
  readonly peek: {
    <Held extends W | null = W>(queue: Queue<V, Held, Id>): Job<V, Held, Id> | undefined;
    <_Held extends W | null = W>(queue: Queue<V, W, Id>): Job<V, W, Id> | undefined;
  };
  /** The job that leaves next, and the queue without it. O(log n). */
  readonly pop: {
    <Held extends W | null = W>(
      queue: Queue<V, Held, Id>,
    ): [job: Job<V, Held, Id> | undefined, rest: Queue<V, Held, Id>];
    <_Held extends W | null = W>(queue: Queue<V, W, Id>): [job: Job<V, W, Id> | undefined, rest: Queue<V, W, Id>];
  };
  /** The k jobs due at or before `weight`, in leaving order, and the queue without them. O((k + 1) log n). */
  readonly popUpTo: {
    <Held extends W | null = W>(
      queue: Queue<V, Held, Id>,
      weight: W,
    ): [jobs: Job<V, Held, Id>[], rest: Queue<V, Held, Id>];
    <_Held extends W | null = W>(queue: Queue<V, W, Id>, weight: W): [jobs: Job<V, W, Id>[], rest: Queue<V, W, Id>];
  };
  /** Iterates the jobs lazily, in leaving order. O(log n) for each. */
  readonly byWeight: {
    <Held extends W | null = W>(queue: Queue<V, Held, Id>): IterableIterator<Job<V, Held, Id>>;
    <_Held extends W | null = W>(queue: Queue<V, W, Id>): IterableIterator<Job<V, W, Id>>;
  };
  /** Whether a job has this id. O(log n). */
  readonly has: (queue: Queue<V, W | null, Id>, id: Id) => boolean;
  /** The job with this id. O(log n). */
  readonly getJob: {
    <Held extends W | null = W>(queue: Queue<V, Held, Id>, id: Id): Job<V, Held, Id> | undefined;
    <_Held extends W | null = W>(queue: Queue<V, W, Id>, id: Id): Job<V, W, Id> | undefined;
  };
  /** Reprioritises a job. Among its new equals, its first arrival still counts. O(log n). */
  readonly setWeight: {
    <Held extends W | null = W>(queue: Queue<V, Held, Id>, id: Id, weight: W): Queue<V, Held | W, Id>;
    <_Held extends W | null = W>(queue: Queue<V, W, Id>, id: Id, weight: W): Queue<V, W, Id>;
  };
  /** Removes a job. O(log n). */
  readonly delete: {
    <Held extends W | null = W>(queue: Queue<V, Held, Id>, id: Id): Queue<V, Held, Id>;
    <_Held extends W | null = W>(queue: Queue<V, W, Id>, id: Id): Queue<V, W, Id>;
  };
  /** Iterates the jobs that came, went or changed: by id, then those without one. O(d log n) for versions d edits apart. */
  readonly diff: {
    <Held extends W | null = W>(
      before: Queue<V, Held, Id>,
      after: Queue<V, Held, Id>,
    ): IterableIterator<JobChange<V, Held, Id>>;
    <_Held extends W | null = W>(
      before: Queue<V, W, Id>,
      after: Queue<V, W, Id>,
    ): IterableIterator<JobChange<V, W, Id>>;
  };
  /**
   * Sets each changed job to its `after`, place included, or removes it. Throws if a job without an id would take the place
   * of a different one. O(log n) for each change.
   */
  readonly applyChanges: {
    <Held extends W | null = W>(
      queue: Queue<V, Held, Id>,
      changes: Iterable<JobChange<V, Held, Id>>,
    ): Queue<V, Held, Id>;
    <_Held extends W | null = W>(queue: Queue<V, W, Id>, changes: Iterable<JobChange<V, W, Id>>): Queue<V, W, Id>;
  };
  /** Throws an error that names the first damage, or an order other than this one. Safe on any input. O(n). */
  readonly verify: (queue: Queue<V, W | null, Id>) => void;
}
