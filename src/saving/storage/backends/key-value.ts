import { checkFields, checkFunction, refuse } from '../../../base/arguments';
import { describe, TreapError } from '../../../base/errors';
import { createPacer } from '../pacer';
import { peersOf } from './peers';
import { type Backend, HEAD, type RecordWrite } from './types';

/** `localStorage`, React Native's AsyncStorage, or an engine of redux-persist. Each method may give a promise. */
export interface KeyValueEngine {
  getItem(key: string): string | null | undefined | PromiseLike<string | null | undefined>;
  setItem(key: string, text: string): unknown;
  removeItem(key: string): unknown;
}

export interface KeyValueOptions {
  /** What the keys start with, so that one engine can hold several states. Default: `'evertreap'`. */
  readonly name?: string | undefined;
  /** Whether a failure of `getItem` only means that the key is absent. Default: the error says that no such file exists. */
  readonly isMissing?: ((error: unknown) => boolean) | undefined;
}

/** AsyncStorage removes many keys at once by the first name up to version 2, and by the second since. */
interface AsyncStorage {
  multiRemove?(keys: string[]): unknown;
  removeMany?(keys: string[]): unknown;
}

/** On iOS, AsyncStorage keeps all values up to this length in one file, which it rewrites at each change. */
const LONGEST_INLINE_VALUE = 1024;

function isMissingFile(error: unknown): boolean {
  const { code, message } = Object(error);
  return /ENOENT|no such file|\bFile .* does not exist/i.test(`${code} ${message}`);
}

/** Keeps records in an engine that has no transactions and cannot list its keys. O(1). */
export function keyValueBackend(engine: KeyValueEngine, options: KeyValueOptions = {}): Backend {
  const methods = [engine?.getItem, engine?.setItem, engine?.removeItem];
  if (methods.some((method) => typeof method !== 'function')) {
    refuse('engine', 'an object with getItem, setItem and removeItem', engine);
  }
  const { name, isMissing = isMissingFile } = checkFields('options', options, ['name', 'isMissing']);
  checkFunction('isMissing', isMissing);
  const { prefix, mutex, watch, announce } = peersOf(engine, name);
  const { multiRemove, removeMany } = engine as AsyncStorage;
  const removeAll = [multiRemove, removeMany].find((method) => typeof method === 'function');

  async function get(key: string): Promise<string | undefined> {
    try {
      return (await engine.getItem(prefix + key)) ?? undefined;
    } catch (error) {
      if (isMissing(error)) return undefined;
      throw error;
    }
  }

  /** Some engines resolve although they failed, so only reading back shows that a record is stored. */
  async function set(key: string, text: string): Promise<void> {
    await engine.setItem(prefix + key, text);
    if ((await get(key)) === text) return;
    throw new TreapError(
      'OUT_OF_SPACE',
      `The engine reported no error, but did not keep ${describe(prefix + key)}. It may be full, switched off, or limited to short values.`,
    );
  }

  /** An engine that writes files in place leaves the head cut off when the disk is full, which would lose the state. */
  async function setHead(text: string, previous: string | undefined): Promise<void> {
    try {
      await set(HEAD, text);
    } catch (error) {
      const found = await get(HEAD);
      const isCutOff = found !== undefined && found !== text && found !== previous && text.startsWith(found);
      if (isCutOff) await (previous === undefined ? engine.removeItem(prefix + HEAD) : set(HEAD, previous));
      throw error;
    }
  }

  async function apply(writes: readonly RecordWrite[], head: string | undefined): Promise<void> {
    const pace = createPacer();
    // The head goes by itself, so that a crash cannot take it before the records that it names.
    const isRemoval = (at: number): boolean =>
      at < writes.length && writes[at][0] !== HEAD && writes[at][1] === undefined;
    for (let at = 0; at < writes.length; await pace()) {
      if (removeAll !== undefined && isRemoval(at)) {
        const keys: string[] = [];
        while (isRemoval(at)) keys.push(prefix + writes[at++][0]);
        await removeAll.call(engine, keys);
        continue;
      }
      const [key, text] = writes[at++];
      if (text === undefined) await engine.removeItem(prefix + key);
      else await (key === HEAD ? setHead(text, head) : set(key, text));
    }
  }

  return {
    atomic: false,
    minRecordLength: removeAll && LONGEST_INLINE_VALUE + 1,
    read: (keys) => Promise.all(keys.map(get)),
    write: (expected, writes) =>
      mutex(async () => {
        if ((await get(HEAD)) !== expected) return false;
        await apply(writes, expected);
        announce();
        return true;
      }),
    watch(listener) {
      // This is how a browser tells of another tab's write to localStorage. A null key means that it was cleared.
      const onStorage = ({ key }: StorageEvent): void => {
        if (key === prefix + HEAD || key === null) listener();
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
