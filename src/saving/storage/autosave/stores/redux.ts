import type { Fields } from '../../../../base/structures';
import { freezeDeeply } from '../../freeze';
import { fieldOf, isRecord, namesOf, withFields } from '../fields';
import type { StoreAccess } from './access';
import { isQueryCache, withSavedResults } from './query-cache';
import { lazySlices, PROBE, type Reducer, type ReduxStore, replaceState, rootReducerOf } from './restorable';

/** A reducer need not take states that it was not written for. */
function tryReduce(reduce: Reducer, state: unknown): unknown {
  try {
    return reduce(state, PROBE);
  } catch {
    return undefined;
  }
}

/** Whether the reducer drops the fields that it has no slice for, as `combineReducers` does. It warns of no symbol. */
function hasFixedSlices(reduce: Reducer): boolean {
  const marker = Symbol();
  const result = tryReduce(reduce, { [marker]: true });
  return isRecord(result) && !(marker in result) && Object.keys(result).length > 0;
}

/** For each store, the slices that were started from a stored state since it was last restored. */
const startsByStore = /* @__PURE__ */ new WeakMap<object, Map<string, unknown>>();

export function accessToRedux<S>(store: ReduxStore<S>, first: unknown): StoreAccess {
  let reduce = rootReducerOf(store);
  const get = (): unknown => store.getState();
  const initial = (): unknown => tryReduce(reduce, undefined) ?? first;
  const cacheNames = (): string[] => namesOf(get()).filter((name) => isQueryCache(fieldOf(get(), name)));
  const dispatch = (type: string): unknown => store.dispatch({ type } as never);

  return {
    get,
    initial,
    hasActions: false,
    refresh() {
      reduce = rootReducerOf(store);
    },
    fit(state, isFirst) {
      const current = get();
      if (!isRecord(state) || !isRecord(current)) return { state };
      const fitted = withFields(state, cacheNames(), (saved, name) =>
        withSavedResults(current[name] as never, isFirst ? saved : undefined),
      );
      if (!hasFixedSlices(reduce)) return { state: fitted };
      const unknown = Object.keys(fitted).filter((name) => !(name in current));
      const defaults = isFirst ? current : initial();
      return {
        state: withFields(fitted, [...Object.keys(current), ...unknown], (slice, name) => {
          if (!(name in current)) return undefined;
          return slice === undefined ? fieldOf(defaults, name) : slice;
        }),
        lazy: unknown.length > 0 ? Object.fromEntries(unknown.map((name) => [name, fitted[name]])) : undefined,
      };
    },
    startOf: (name) => startsByStore.get(store)?.get(name),
    set(state, lazy) {
      const starts = new Map<string, unknown>();
      startsByStore.set(store, starts);
      if (lazy === undefined) return replaceState(store, reduce, state);
      const payload = { ...(state as Fields) };
      lazySlices.set(payload, {
        stored: lazy.stored,
        start(name, stored, slice) {
          const start = lazy.start(name, isQueryCache(slice) ? withSavedResults(slice, stored) : stored, slice);
          starts.set(name, start);
          return start;
        },
      });
      replaceState(store, reduce, payload);
    },
    reset() {
      reduce = rootReducerOf(store);
      const [state, names] = [initial(), cacheNames()];
      // The middleware has registered itself in `config`, and has timers and requests of its own to drop.
      const keepConfig = (slice: unknown, name: string): unknown => ({
        ...(slice as Fields),
        config: fieldOf(fieldOf(get(), name), 'config'),
      });
      replaceState(store, reduce, withFields(state as Fields, names, keepConfig));
      for (const name of names) dispatch(`${name}/resetApiState`);
    },
    protect: freezeDeeply,
    announce: () => void dispatch('evertreap/restored'),
  };
}
