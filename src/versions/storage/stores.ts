/** One way to read and replace the state of an evertreap, Redux or zustand store. */
import { checkFunction, refuse } from '../../base/arguments';
import { TreapError } from '../../base/errors';
import type { Store } from '../store';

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
  /** Lets reducers see the state that was first restored, which may be in a shape that they convert. */
  readonly announce?: () => void;
}

const RESTORE = 'evertreap/restore';

/** Shows whether an action reached `restorable`, even through middleware that copies actions. */
let restorations = 0;

/** Wraps the root reducer of a Redux store, so that `autosave` can put a loaded state in it. O(1). */
export function restorable<R extends (state: never, action: never) => unknown>(reducer: R): R {
  const reduce = checkFunction('reducer', reducer) as unknown as (...parameters: unknown[]) => unknown;
  return ((state: unknown, action: { type: string; payload: unknown }, ...rest: unknown[]) => {
    if (action.type !== RESTORE) return reduce(state, action, ...rest);
    restorations++;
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
        announce: () => store.dispatch({ type: 'evertreap/restored' } as never),
      };
  }
  return refuse('store', 'an evertreap, Redux or zustand store', store);
}

function dispatchRestore<S>(store: ReduxStore<S>, payload: S): void {
  const before = restorations;
  store.dispatch({ type: RESTORE, payload } as never);
  if (restorations > before) return;
  throw new TreapError('INVALID_ARGUMENT', 'The Redux store ignored a restored state. Wrap its reducer in restorable.');
}
