/**
 * A worker is one loop. Each round is one update, which stores the results of finished jobs, renews the worker's
 * leases, expires those of dead workers and claims jobs for the free places. What to start or abort is then read from
 * the stored state, so a round that fails, or is applied without the worker hearing so, is put right by the next.
 */
import type { Entry } from '../../base/types';
import * as map from '../../handle/functions';
import { nextTask } from '../storage/pacer';
import { Attempt } from './attempt';
import type { WorkerSettings } from './options';
import { attemptKey, BY_DUE, BY_ID, dueBy, type Lease, type State, type StoredJob } from './state';
import { claim, expire, finish, renew } from './transitions';

/** The pause after a round that failed. */
const RETRY_MS = 250;

export interface WorkerContext {
  /** Unique among all workers, past and present. */
  readonly name: string;
  readonly update: (change: (state: State) => State) => Promise<State>;
  readonly handle: (job: StoredJob, signal: AbortSignal) => unknown;
  /** The longest sleep, in case a change goes unannounced. */
  readonly pollInterval: number;
}

export class Worker {
  /** Resolves once the worker has stopped. */
  readonly stopped: Promise<void>;
  /** By `attemptKey`. An attempt stays until its handler has ended and its result is stored. */
  private readonly attempts = new Map<string, Attempt>();
  private isStopping = false;
  private isWoken = false;
  private interrupt: (() => void) | undefined;

  constructor(
    private readonly context: WorkerContext,
    private readonly settings: WorkerSettings,
  ) {
    this.stopped = this.loop();
  }

  /** Asks for another round. */
  wake(): void {
    this.isWoken = true;
    this.interrupt?.();
  }

  stop(): Promise<void> {
    this.isStopping = true;
    this.wake();
    return this.stopped;
  }

  private async loop(): Promise<void> {
    for (;;) {
      // Jobs that end together share a round, and timers get their turn beside a synchronous database.
      await nextTask();
      if (this.isDone()) return;
      this.isWoken = false;
      let wakeAt: number;
      try {
        wakeAt = await this.round();
      } catch (error) {
        // An update has retried for some time before it fails, so a worker that is stopping gives up.
        if (this.isStopping && this.attempts.size > 0 && this.ended().length === this.attempts.size) throw error;
        this.settings.report(error);
        wakeAt = Date.now() + RETRY_MS;
      }
      if (!this.isWoken && !this.isDone()) await this.sleepUntil(wakeAt);
    }
  }

  private isDone(): boolean {
    return this.isStopping && this.attempts.size === 0;
  }

  private ended(): Attempt[] {
    return [...this.attempts.values()].filter(({ result }) => result !== undefined);
  }

  private sleepUntil(time: number): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, Math.min(time - Date.now(), this.context.pollInterval));
      this.interrupt = () => resolve(clearTimeout(timer));
    });
  }

  /** Gives the time at which the next round is needed, unless something happens sooner. */
  private async round(): Promise<number> {
    let now = 0;
    const state = await this.context.update((stored) => {
      // The wait for the database may have been long.
      now = Date.now();
      return this.step(stored, now);
    });
    const renewal = this.follow(state);
    if (this.isStopping) return renewal;
    return Math.min(renewal, this.nextDue(state, now), map.peek(BY_ID, state.running)?.weight ?? Infinity);
  }

  private leasesIn({ running }: State): Entry<string, Lease, number>[] {
    return [...map.entries(BY_ID, running)].filter(({ value }) => value.worker === this.context.name);
  }

  /** When a third of a lease has passed. */
  private renewalOf(expiry: number): number {
    return expiry - (2 / 3) * this.settings.lease;
  }

  private step(stored: State, now: number): State {
    const { attempts, settings } = this;
    const ended = this.ended();
    const expiry = now + settings.lease;
    let state = ended.reduce((next, { lease, result }) => finish(next, lease, result ?? null, now, settings), stored);
    const held = this.leasesIn(state).filter(({ value }) => !attempts.get(attemptKey(value.job))?.isLost);
    if (held.some(({ weight }) => this.renewalOf(weight) <= now)) {
      state = held.reduce((next, { key }) => renew(next, key, expiry), state);
    }
    if (this.isStopping) return state;
    const unstarted = held.filter(({ value }) => !attempts.has(attemptKey(value.job)));
    const busy = attempts.size - ended.length + unstarted.length;
    return claim(expire(state, now, settings), this.context.name, settings.concurrency - busy, now, expiry);
  }

  /** Starts and aborts handlers to match the stored leases, and gives the time of the next renewal. */
  private follow(state: State): number {
    const unleased = new Set(this.attempts.values());
    const leases = this.leasesIn(state).sort(
      ({ value: a }, { value: b }) => a.job.priority - b.job.priority || BY_DUE.keys.comparator(a.job, b.job),
    );
    let renewal = Infinity;
    for (const { value: lease, weight: expiry } of leases) {
      // After a pause, the lease may be another's by now. The next round renews it first, if it is not.
      const attempt = this.attempts.get(attemptKey(lease.job)) ?? (expiry > Date.now() ? this.start(lease) : undefined);
      if (!attempt?.isLost) renewal = Math.min(renewal, this.renewalOf(expiry));
      if (attempt === undefined) continue;
      unleased.delete(attempt);
      attempt.extendTo(expiry);
      if (lease.status === 'cancelled') attempt.abort('The job was cancelled.');
    }
    for (const attempt of unleased) {
      if (attempt.result === undefined) attempt.lose();
      else this.attempts.delete(attemptKey(attempt.lease.job));
    }
    return renewal;
  }

  private start(lease: Lease): Attempt {
    const { job, status } = lease;
    const attempt = new Attempt(lease);
    this.attempts.set(attemptKey(job), attempt);
    const handle = (signal: AbortSignal): unknown => status === 'cancelled' || this.context.handle(job, signal);
    attempt.run(handle, (error) => this.settings.report(error, job.id)).then(() => this.wake());
    return attempt;
  }

  private nextDue({ waiting }: State, now: number): number {
    if (this.attempts.size >= this.settings.concurrency) return Infinity;
    return map.higher(BY_DUE, waiting, dueBy(now))?.key.due ?? Infinity;
  }
}
