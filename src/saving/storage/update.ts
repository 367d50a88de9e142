/** Applies the changes of several `update` calls in one write, each exactly once. */
import { checkSynchronous, refuse } from '../../base/arguments';
import { TreapError } from '../../base/errors';
import { structureOf } from '../../base/structures';
import { freezeDeeply } from './freeze';
import type { Log } from './log/log';

export interface Update<T> {
  readonly change: (state: T | undefined) => T;
  readonly resolve: (state: T) => void;
  readonly reject: (error: unknown) => void;
}

/** A backend that answers reads but fails this many writes, as a full disk does, is not waited for any longer. */
const MAX_FAILED_WRITES = 8;

const pause = (failures: number): Promise<void> =>
  new Promise((resolve) => setTimeout(resolve, Math.min(5 * 2 ** failures, 1000)));

/** Gives the state after all the changes, and for each a function that tells its caller how it went. */
function apply<T>(updates: readonly Update<T>[], start: T | undefined): [T | undefined, (() => void)[]] {
  let state = start;
  const replies = updates.map(({ change, resolve, reject }) => {
    try {
      // No save would notice a change in place. Our own structures are edited only through their functions.
      freezeDeeply(state, (value) => structureOf(value) !== undefined);
      const next = checkSynchronous('change', change(state));
      // A forgotten `return` must not wipe the state.
      if (next === undefined && state !== undefined) refuse('The result of change', 'the next state', next);
      state = next;
      return () => resolve(next);
    } catch (error) {
      return () => reject(error);
    }
  });
  return [state, replies];
}

const unknownOutcome = (cause: unknown): TreapError =>
  new TreapError('DISCONNECTED', 'The backend failed, and this update may or may not be stored. Load to see.', {
    cause,
  });

/** Gives the functions that resolve or reject the calls. `onDone` is called when some are known to be stored. */
export async function runUpdates<T>(
  log: Log<T>,
  updates: readonly Update<T>[],
  retryFor: number,
  onDone: () => void,
): Promise<(() => void)[]> {
  const rejectAll = (error: unknown) =>
    updates.map(
      ({ reject }) =>
        () =>
          reject(error),
    );
  let replies: (() => void)[] = [];
  let outcome: 'stored' | 'unknown' | undefined;
  let failure: unknown;
  let deadline: number | undefined;
  /** The writes of these updates that were started. */
  const attempts = new Set<unknown>();
  const failedWrites = () => log.unconfirmed.filter(({ onStored }) => attempts.has(onStored)).length;

  function plan() {
    if (outcome !== undefined) return undefined;
    const [state, planned] = apply(updates, log.entry.data);
    replies = planned;
    if (Object.is(state, log.entry.data)) return undefined;
    const onStored = (): void => {
      outcome = 'stored';
      replies = planned;
    };
    const onUnknown = (): void => {
      outcome ??= 'unknown';
    };
    attempts.add(onStored);
    return { state: state as T, onStored, onUnknown };
  }

  for (let failures = 0; outcome === undefined; failures++) {
    try {
      await log.transact(plan);
      break;
    } catch (error) {
      failure = error;
    }
    // Waiting cures a lost connection, but not a state that cannot be read or saved.
    const isTransient = !(failure instanceof TreapError || log.isDataError(failure));
    deadline ??= Date.now() + retryFor;
    if (isTransient && Date.now() < deadline && failedWrites() < MAX_FAILED_WRITES) {
      await pause(failures);
      continue;
    }
    const isSure =
      failedWrites() === 0 ||
      (await log.catchUp().then(
        () => true,
        () => false,
      ));
    if (outcome !== undefined) break;
    if (!isSure) return rejectAll(unknownOutcome(failure));
    if (isTransient || updates.length === 1) return rejectAll(failure);
    // One of the changes may have given something that cannot be saved. Halving finds it.
    const half = updates.length >> 1;
    const first = await runUpdates(log, updates.slice(0, half), retryFor, onDone);
    return [...first, ...(await runUpdates(log, updates.slice(half), retryFor, onDone))];
  }
  if (outcome === 'unknown') return rejectAll(unknownOutcome(failure));
  onDone();
  return replies;
}
