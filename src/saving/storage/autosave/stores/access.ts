/** One way to read and replace the state of an evertreap, Redux or zustand store. */
import { refuse } from '../../../../base/arguments';
import type { Fields } from '../../../../base/structures';
import type { Store } from '../../../../versions/store';
import { initialStates } from '../../../../versions/store/initial';
import { isRecord } from '../fields';
import { accessToRedux } from './redux';
import type { LazySlices, ReduxStore } from './restorable';

export interface ZustandStore<S> {
  getState(): S;
  subscribe(listener: () => void): () => void;
  setState(state: never, replace: true): unknown;
}

export type AnyStore<S> = Store<S> | ReduxStore<S> | ZustandStore<S>;

/** What differs between the kinds of store. */
export interface StoreAccess {
  readonly get: () => unknown;
  readonly set: (state: unknown, lazy?: LazySlices) => void;
  /** The state that the store has before any edit or restore. */
  readonly initial: () => unknown;
  readonly reset: () => void;
  /** Whether the state holds the store's actions. */
  readonly hasActions: boolean;
  /** Notices a reducer that was replaced or extended. */
  readonly refresh?: () => void;
  /** The state that an injected slice was started from, if that was a stored one. */
  readonly startOf?: (name: string) => unknown;
  /** Makes a restored state one that the store can take, and sets aside the slices that it has no reducer for. */
  readonly fit?: (state: unknown, isFirst: boolean) => { readonly state: unknown; readonly lazy?: Fields | undefined };
  /** Makes a reducer's write to loaded data throw, as it does elsewhere in Redux. No save would notice that write. */
  readonly protect?: (loaded: unknown) => void;
  /** Lets reducers see the state that was first restored, which may be in a shape that they convert. */
  readonly announce?: () => void;
}

export interface Access extends StoreAccess {
  /** The initial state, with any further fields that the store was preloaded with. Those end with a reset. */
  readonly defaults: () => unknown;
}

/** The state that each store had when `autosave` first saw it, or last reset it. */
const firstStates = /* @__PURE__ */ new WeakMap<object, unknown>();

function settable(get: Access['get'], set: Access['set'], initial: unknown, hasActions: boolean): StoreAccess {
  return { get, set, initial: () => initial, reset: () => set(initial), hasActions };
}

function accessByKind<S>(store: AnyStore<S>, first: unknown): StoreAccess {
  if ('compareAndSet' in store) {
    const set = (state: unknown): unknown => store.compareAndSet(store.get(), state as S);
    return settable(() => store.get(), set, initialStates.get(store) ?? first, false);
  }
  if (!('setState' in store)) return accessToRedux(store, first);
  const set = (state: unknown): unknown => store.setState(state as never, true);
  const initial = (store as { getInitialState?: () => S }).getInitialState?.() ?? first;
  return settable(() => store.getState(), set, initial, true);
}

export function accessTo<S>(store: AnyStore<S>): Access {
  const isStore = typeof store?.subscribe === 'function';
  if (!isStore || !('compareAndSet' in store || 'setState' in store || 'dispatch' in store)) {
    refuse('store', 'an evertreap, Redux or zustand store', store);
  }
  if (!firstStates.has(store)) firstStates.set(store, 'compareAndSet' in store ? store.get() : store.getState());
  const access = accessByKind(store, firstStates.get(store));
  return {
    ...access,
    defaults() {
      const [first, initial] = [firstStates.get(store), access.initial()];
      return isRecord(initial) && isRecord(first) ? { ...first, ...initial } : initial;
    },
    reset() {
      access.reset();
      firstStates.set(store, access.initial());
    },
  };
}
