/** One way to read and replace the state of an evertreap, Redux or zustand store. */
import { checkFunction, refuse } from '../../../base/arguments';
import { TreapError } from '../../../base/errors';
import type { Store } from '../../../versions/store';
import { freezeDeeply } from './freeze';

export interface ReduxStore<S> {
  getState(): S;
  subscribe(listener: () => void): () => void;
  dispatch(action: never): unknown;
}

export interface ZustandStore<S> {
  getState(): S;
  subscribe(listener: () => void): () => void;
  setState(state: never, replace: true): unknown;
}

export type AnyStore<S> = Store<S> | ReduxStore<S> | ZustandStore<S>;

export interface Access<S> {
  readonly get: () => S;
  readonly set: (state: S) => void;
  /** Makes a reducer's write to loaded data throw, as it does elsewhere in Redux. No save would notice that write. */
  readonly protect?: (loaded: unknown) => void;
  /** Lets reducers see the state that was first restored, which may be in a shape that they convert. */
  readonly announce?: () => void;
}

const RESTORE = 'evertreap/restore';

/** The restoration under way. It shows whether its action reached `restorable`, even through middleware that copies actions. */
let restoration: { readonly root: unknown; hasArrived: boolean } | undefined;

/** A reducer around `restorable` may pass on a copy of the root state. */
const isRoot = (state: unknown, root: unknown): boolean =>
  Object.is(state, root) || Object.entries(Object(root)).some(([name, slice]) => Object(state)[name] === slice);

/** Wraps the root reducer of a Redux store, so that `autosave` can put a loaded state in it. O(1). */
export function restorable<R extends (state: never, action: never) => unknown>(reducer: R): R {
  const reduce = checkFunction('reducer', reducer) as unknown as (...parameters: unknown[]) => unknown;
  return ((state: unknown, action: { type: string; payload: unknown }, ...rest: unknown[]) => {
    if (action.type !== RESTORE) return reduce(state, action, ...rest);
    if (restoration !== undefined) {
      if (!isRoot(state, restoration.root)) return state;
      restoration.hasArrived = true;
    }
    return action.payload;
  }) as unknown as R;
}

export const isOwnStore = <S>(store: AnyStore<S>): store is Store<S> => 'compareAndSet' in store;

export function accessTo<S>(store: AnyStore<S>): Access<S> {
  if (typeof store?.subscribe === 'function') {
    if (isOwnStore(store)) return { get: store.get, set: (state) => store.compareAndSet(store.get(), state) };
    const get = (): S => store.getState();
    if ('setState' in store) return { get, set: (state) => store.setState(state as never, true) };
    if ('dispatch' in store)
      return {
        get,
        set: (state) => dispatchRestore(store, state),
        protect: freezeDeeply,
        announce: () => store.dispatch({ type: 'evertreap/restored' } as never),
      };
  }
  return refuse('store', 'an evertreap, Redux or zustand store', store);
}

function dispatchRestore<S>(store: ReduxStore<S>, payload: S): void {
  const attempt = { root: store.getState(), hasArrived: false };
  restoration = attempt;
  try {
    store.dispatch({ type: RESTORE, payload } as never);
  } finally {
    restoration = undefined;
  }
  if (attempt.hasArrived) return;
  throw new TreapError(
    'INVALID_ARGUMENT',
    'The Redux store ignored a restored state. Wrap its root reducer in restorable, and no slice.',
  );
}
