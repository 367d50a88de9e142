/**
 * A Redux store has no setter, so its root reducer is wrapped. The wrapper also keeps the stored slices that the
 * reducer does not have yet, outside the state, and starts each from its stored value when it is injected.
 */
import { checkFunction } from '../../../../base/arguments';
import { TreapError } from '../../../../base/errors';
import type { Fields } from '../../../../base/structures';
import { fieldOf, withFields } from '../fields';

export interface ReduxStore<S> {
  getState(): S;
  subscribe(listener: () => void): () => void;
  dispatch(action: never): unknown;
}

export type Reducer = (state: unknown, action: { type: string; payload?: unknown }, ...rest: unknown[]) => unknown;

export const RESTORE = 'evertreap/restore';

/** No reducer knows this action. */
export const PROBE = { type: 'evertreap/probe' };

export interface LazySlices {
  readonly stored: Fields;
  /** Gives the state that a slice starts from, once its initial state is known. */
  readonly start: (name: string, stored: unknown, initial: unknown) => unknown;
}

/** It is keyed by the root state, since several stores may share a reducer. */
export const lazySlices = /* @__PURE__ */ new WeakMap<object, LazySlices>();

/** While `rootReducerOf` runs: each wrapped reducer that its action reached, with the state that it gave. */
let reached: Map<Reducer, unknown> | undefined;

/** While `replaceState` runs: the reducer that it is meant for. */
let target: Reducer | undefined;

function reduceWithLazySlices(reduce: Reducer, lazy: LazySlices, ...[state, ...rest]: Parameters<Reducer>): unknown {
  let next = reduce(state, ...rest);
  let { stored } = lazy;
  const injected = Object.keys(stored).filter((name) => fieldOf(next, name) !== undefined);
  if (injected.length > 0) {
    const initial = reduce(undefined, PROBE);
    const start = (_: unknown, name: string): unknown => lazy.start(name, stored[name], fieldOf(initial, name));
    next = reduce(withFields(state as Fields, injected, start), ...rest);
    stored = withFields(stored, injected, () => undefined);
  }
  if (typeof next === 'object' && next !== null) lazySlices.set(next, { ...lazy, stored });
  return next;
}

/** Wraps the root reducer of a Redux store, so that `autosave` can put a loaded state in it. O(1). */
export function restorable<R extends (state: never, action: never) => unknown>(reducer: R): R {
  const reduce = checkFunction('reducer', reducer) as unknown as Reducer;
  const wrapped: Reducer = (state, action, ...rest) => {
    if (action.type === RESTORE) return (target ?? reduce) === reduce ? action.payload : state;
    const lazy = lazySlices.get(state as object);
    const next = lazy ? reduceWithLazySlices(reduce, lazy, state, action, ...rest) : reduce(state, action, ...rest);
    if (action.type === PROBE.type) reached?.set(reduce, next);
    return next;
  };
  return wrapped as unknown as R;
}

/** A reducer around `restorable` may pass on a copy of the root state. */
const isRoot = (state: unknown, root: unknown): boolean =>
  Object.is(state, root) || Object.entries(Object(root)).some(([name, slice]) => Object(state)[name] === slice);

/** The reducer that the store's `restorable` wraps now. It is found by an action, which middleware may copy. */
export function rootReducerOf<S>(store: ReduxStore<S>): Reducer {
  const found = new Map<Reducer, unknown>();
  reached = found;
  try {
    store.dispatch({ ...PROBE } as never);
  } finally {
    reached = undefined;
  }
  // The outermost reducer ends last.
  for (const [reduce, state] of [...found].reverse()) if (isRoot(state, store.getState())) return reduce;
  throw new TreapError(
    'INVALID_ARGUMENT',
    'The Redux store cannot be restored. Wrap its root reducer in restorable, and no slice.',
  );
}

export function replaceState<S>(store: ReduxStore<S>, reduce: Reducer, payload: unknown): void {
  target = reduce;
  try {
    store.dispatch({ type: RESTORE, payload } as never);
  } finally {
    target = undefined;
  }
}
