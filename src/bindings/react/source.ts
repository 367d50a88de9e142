import { useEffect, useRef, useSyncExternalStore } from 'react';
import { refuse } from '../../base/arguments';

/** Something that holds a state and says when it changes. A store from `evertreap/store` is one. */
export interface Source<T> {
  readonly get: () => T;
  readonly subscribe: (listener: () => void) => () => void;
  /** The state that the server rendered. It is needed only if the state may change before hydration. */
  readonly getServer?: (() => T) | undefined;
}

/** A Redux or zustand store. */
export interface StateStore<T> {
  readonly getState: () => T;
  /** The state that the server rendered, as a zustand store gives it. */
  readonly getInitialState?: (() => T) | undefined;
  readonly subscribe: (listener: () => void) => () => void;
}

type Subscribe = Source<unknown>['subscribe'];

/** Caches the last input's result, which is enough for one reader of one store. `compute` is also given that result. */
function memoizeLast<Input, Result>(
  compute: (input: Input, last: { readonly result: Result } | undefined) => Result,
): (input: Input) => Result {
  let last: { readonly input: Input; readonly result: Result } | undefined;
  return (input) => {
    if (last === undefined || !Object.is(last.input, input)) last = { input, result: compute(input, last) };
    return last.result;
  };
}

const subscribers = /* @__PURE__ */ new WeakMap<object, Subscribe>();

/** A plain object of functions keeps nothing in `this`, and may be written out anew in each render. */
const isStateless = (store: object): boolean =>
  Object.getPrototypeOf(store) === Object.prototype &&
  Object.values(store).every((field) => field === undefined || typeof field === 'function');

/** A store's `subscribe`, bound once, because React subscribes again whenever it is given another function. */
function subscribeOf(store: { readonly subscribe: Subscribe }): Subscribe {
  const owner = isStateless(store) ? store.subscribe : store;
  let subscribe = subscribers.get(owner);
  if (subscribe === undefined) {
    subscribe = (listener) => store.subscribe(listener);
    subscribers.set(owner, subscribe);
  }
  return subscribe;
}

/**
 * A source for one part of a store's state. It may be made during a render. O(1).
 * @example useEntry(tasks, sourceOf(reduxStore, (state) => state.tasks), id)
 */
export function sourceOf<State, T>(store: Source<State> | StateStore<State>, select: (state: State) => T): Source<T> {
  if (typeof store?.subscribe !== 'function') refuse('store', 'an evertreap, Redux or zustand store', store);
  const [get, getServer] = 'get' in store ? [store.get, store.getServer] : [store.getState, store.getInitialState];
  function reader(getState: () => State): () => T {
    // React needs one result for one state, even from a `select` that builds a new root each time.
    const partOf = memoizeLast((state: State) => select(state));
    return () => partOf(getState.call(store));
  }
  return { get: reader(get), subscribe: subscribeOf(store), getServer: getServer && reader(getServer) };
}

/** Renders again when `derive` gives another result. It is given its last result, to return if that is still right. */
export function useDerived<State, T>(source: Source<State>, derive: (state: State, last: T | undefined) => T): T {
  if (typeof source?.get !== 'function') refuse('source', 'a store or the result of sourceOf', source);
  const shown = useRef<T>(undefined);
  // This cache belongs to one render, so a render that React abandons leaves nothing behind.
  const read = memoizeLast<State, T>((state, last) => derive(state, last === undefined ? shown.current : last.result));
  const result = useSyncExternalStore(
    subscribeOf(source),
    () => read(source.get()),
    () => read((source.getServer ?? source.get).call(source)),
  );
  useEffect(() => {
    shown.current = result;
  }, [result]);
  return result;
}
