import { checkFields, checkFunction, refuse } from '../../base/arguments';
import { TreapError } from '../../base/errors';
import { initialStates } from './initial';

export type Listener<T> = (state: T, previous: T) => void;

export interface StoreOptions {
  /** Receives what a listener throws. Default: `console.error`. */
  readonly onError?: ((error: unknown) => void) | undefined;
}

/** A cell that holds the current version of an immutable state. Its methods may be destructured. */
export interface Store<T> {
  /** The current state, which stays a valid snapshot for ever. O(1). */
  readonly get: () => T;
  /** Sets the state if it is still `expected`, by `Object.is`, and says whether it was. O(listeners). */
  readonly compareAndSet: (expected: T, next: T) => boolean;
  /**
   * Sets the state to `change(state)`, and gives the new state. An async `change` gives a promise, and is run again
   * whenever another writer got in first. O(listeners), plus `change` for each attempt.
   */
  readonly update: {
    (change: (state: T) => PromiseLike<T>): Promise<T>;
    (change: (state: T) => T): T;
  };
  /** Calls `listener` after every change, in order, until the returned function is called. O(1). */
  readonly subscribe: (listener: Listener<T>) => () => void;
}

/** Ends a callback that writes to its own store, which loses every race. */
const MAX_ATTEMPTS = 100_000;

const isPromise = <T>(value: T | PromiseLike<T>): value is PromiseLike<T> =>
  typeof (value as PromiseLike<T> | undefined)?.then === 'function';

/** Makes a store. O(1). */
export function createStore<T>(initial: T, options: StoreOptions = {}): Store<T> {
  const { onError = console.error } = checkFields('options', options, ['onError']);
  checkFunction('onError', onError);
  const subscriptions = new Set<{ readonly listener: Listener<T> }>();
  const announcements: (() => void)[] = [];
  let state = initial;

  function announce(next: T, previous: T): void {
    const audience = [...subscriptions];
    announcements.push(() => {
      for (const subscription of audience) {
        try {
          const result: unknown = subscriptions.has(subscription) && subscription.listener(next, previous);
          if (isPromise(result)) result.then(undefined, onError);
        } catch (error) {
          onError(error);
        }
      }
    });
    // A write made by a listener waits its turn, so that every listener hears the changes in order.
    if (announcements.length > 1) return;
    try {
      for (const announcement of announcements) announcement();
    } finally {
      announcements.length = 0;
    }
  }

  function compareAndSet(expected: T, next: T): boolean {
    if (!Object.is(state, expected)) return false;
    state = next;
    if (!Object.is(expected, next)) announce(next, expected);
    return true;
  }

  function finish(seen: T, next: T): boolean {
    // A forgotten `return` must not wipe the state.
    if (next === undefined && seen !== undefined) refuse("The result of an update's callback", 'the next state', next);
    return compareAndSet(seen, next);
  }

  async function retry(change: (state: T) => T | PromiseLike<T>, seen: T, attempt: PromiseLike<T>): Promise<T> {
    let next: T = await attempt;
    for (let attempts = 1; !finish(seen, next); attempts++) {
      if (attempts === MAX_ATTEMPTS) {
        throw new TreapError(
          'LIMIT_EXCEEDED',
          `An update lost ${MAX_ATTEMPTS} races. Its callback must not write to its own store.`,
        );
      }
      seen = state;
      next = await change(seen);
    }
    return next;
  }

  function update(change: (state: T) => T | PromiseLike<T>): T | Promise<T> {
    const seen = state;
    const next = checkFunction('The callback', change)(seen);
    if (isPromise(next)) return retry(change, seen, next);
    if (finish(seen, next)) return next;
    throw new TreapError(
      'INVALID_ARGUMENT',
      "An update's callback wrote to its own store. Return the new state instead.",
    );
  }

  const store: Store<T> = Object.freeze({
    get: () => state,
    compareAndSet,
    update: update as Store<T>['update'],
    subscribe(listener: Listener<T>) {
      const subscription = { listener: checkFunction('listener', listener) };
      subscriptions.add(subscription);
      return () => void subscriptions.delete(subscription);
    },
  });
  initialStates.set(store, initial);
  return store;
}
