/** One way to read and replace the state of an evertreap, Redux or zustand store. */
import { checkFunction, refuse } from '../../base/arguments';
import { TreapError, tagOf } from '../../base/errors';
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
}

const RESTORE = 'evertreap/restore';

const handledActions = /* @__PURE__ */ new WeakSet<object>();

/** Wraps the root reducer of a Redux store, so that `autosave` can put a loaded state in it. O(1). */
export function restorable<R extends (state: never, action: never) => unknown>(reducer: R): R {
  const reduce = checkFunction('reducer', reducer) as unknown as (...parameters: unknown[]) => unknown;
  return ((state: unknown, action: { type: string; payload: unknown }, ...rest: unknown[]) => {
    if (action.type !== RESTORE) return reduce(state, action, ...rest);
    handledActions.add(action);
    return action.payload;
  }) as unknown as R;
}

export const isOwnStore = <S>(store: AnyStore<S>): store is Store<S> => 'compareAndSet' in store;

export function accessTo<S>(store: AnyStore<S>): Access<S> {
  if (typeof store?.subscribe === 'function') {
    if (isOwnStore(store)) return { get: store.get, set: (state) => store.compareAndSet(store.get(), state) };
    const get = (): S => store.getState();
    if ('setState' in store) return { get, set: (state) => store.setState(state as never, true) };
    if ('dispatch' in store) return { get, set: (state) => dispatchRestore(store, state) };
  }
  return refuse('store', 'an evertreap, Redux or zustand store', store);
}

function dispatchRestore<S>(store: ReduxStore<S>, payload: S): void {
  const action = { type: RESTORE, payload };
  store.dispatch(action as never);
  if (handledActions.has(action) || store.getState() === payload) return;
  throw new TreapError('INVALID_ARGUMENT', 'The Redux store ignored a restored state. Wrap its reducer in restorable.');
}

const isRecord = (value: unknown): value is Record<string, unknown> =>
  tagOf(value) === 'Object' && Object.getPrototypeOf(Object.getPrototypeOf(value) ?? Object.prototype) === null;

const isAction = ([, value]: [string, unknown]): boolean => typeof value === 'function';

/** A zustand store keeps its actions in its state. */
export function withoutActions(state: unknown): unknown {
  if (!isRecord(state) || !Object.entries(state).some(isAction)) return state;
  return Object.fromEntries(Object.entries(state).filter((field) => !isAction(field)));
}

export function withActions(state: unknown, saved: unknown): unknown {
  const actions = isRecord(state) && isRecord(saved) ? Object.entries(state).filter(isAction) : [];
  return actions.length === 0 ? saved : { ...(saved as object), ...Object.fromEntries(actions) };
}

/** A slice that was added to the program since the save keeps its initial state. */
export function withNewFields(state: unknown, saved: unknown): unknown {
  if (!isRecord(state) || !isRecord(saved)) return saved;
  return Object.keys(state).every((name) => name in saved) ? saved : { ...state, ...saved };
}

/** Whether two selections hold the same things, though `select` may build a new object each time. */
export function sameFields(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (!(isRecord(a) && isRecord(b)) && !(Array.isArray(a) && Array.isArray(b) && a.length === b.length)) return false;
  const [fields, others] = [Object.entries(a), Object.entries(b)];
  return (
    fields.length === others.length &&
    fields.every(([name, value]) => name in b && Object.is(value, (b as Record<string, unknown>)[name]))
  );
}
