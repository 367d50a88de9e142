import { checkFields, refuse } from '../../../base/arguments';
import { createPacer } from '../pacer';
import { peersOf } from './peers';
import { type Backend, HEAD } from './types';

/** `localStorage`, React Native's AsyncStorage, or any engine of redux-persist. Each method may give a promise. */
export interface KeyValueEngine {
  getItem(key: string): string | null | undefined | PromiseLike<string | null | undefined>;
  setItem(key: string, text: string): unknown;
  removeItem(key: string): unknown;
}

export interface KeyValueOptions {
  /** What the keys start with, so that one engine can hold several states. Default: `'evertreap'`. */
  readonly name?: string | undefined;
}

/** Keeps records in an engine that has no transactions and cannot list its keys. O(1). */
export function keyValueBackend(engine: KeyValueEngine, options: KeyValueOptions = {}): Backend {
  const methods = [engine?.getItem, engine?.setItem, engine?.removeItem];
  if (methods.some((method) => typeof method !== 'function')) {
    refuse('engine', 'an object with getItem, setItem and removeItem', engine);
  }
  const { prefix, inTurn, watch, announce } = peersOf(engine, checkFields('options', options, ['name']).name);
  const get = async (key: string): Promise<string | undefined> => (await engine.getItem(prefix + key)) ?? undefined;

  return {
    atomic: false,
    read: (keys) => Promise.all(keys.map(get)),
    write: (expected, writes) =>
      inTurn(async () => {
        if ((await get(HEAD)) !== expected) return false;
        const pace = createPacer();
        for (const [key, text] of writes) {
          await (text === undefined ? engine.removeItem(prefix + key) : engine.setItem(prefix + key, text));
          await pace();
        }
        announce();
        return true;
      }),
    watch(listener) {
      // This is how a browser tells of another tab's write to localStorage.
      const onStorage = ({ key }: StorageEvent): void => {
        if (key === prefix + HEAD) listener();
      };
      const unwatch = watch(listener);
      globalThis.addEventListener?.('storage', onStorage);
      return () => {
        unwatch();
        globalThis.removeEventListener?.('storage', onStorage);
      };
    },
  };
}
