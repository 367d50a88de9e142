import { checkFunction, refuse } from '../../../base/arguments';
import { TreapError } from '../../../base/errors';
import { checks } from './checks';
import { type Backend, HEAD, type RecordWrite } from './types';

const WRITERS = 4;

/** A backend that notes each key that it is asked to write, and closes only once. */
function tracked(backend: Backend, keys: Set<string>): Backend {
  const isBackend = typeof backend?.read === 'function' && typeof backend.write === 'function';
  if (!isBackend || typeof backend.atomic !== 'boolean') refuse('What open gives', '{ atomic, read, write }', backend);
  let closing: Promise<void> | undefined;
  const { watch, lock } = backend;
  return {
    atomic: backend.atomic,
    read: async (wanted) => backend.read(wanted),
    async write(expected, writes) {
      for (const [key] of writes) keys.add(key);
      return backend.write(expected, writes);
    },
    ...(watch && { watch: watch.bind(backend) }),
    ...(lock && { lock: lock.bind(backend) }),
    close() {
      closing ??= Promise.resolve(backend.close?.());
      return closing;
    },
  };
}

async function removeAll(backend: Backend, keys: ReadonlySet<string>): Promise<void> {
  const [head] = await backend.read([HEAD]);
  await backend.write(
    head,
    Array.from(keys, (key): RecordWrite => [key, undefined]),
  );
}

/**
 * Checks that a backend of your own keeps the contract, writers that race included. It rejects with `BROKEN_INVARIANT`
 * at the first rule that is broken, and works in any test framework or none.
 * @param open Gives a new backend on the same records at each call, on a connection of its own where there are such.
 * There must be no records at first, and none are left.
 * @example await verifyBackend(() => myBackend(pool));
 */
export async function verifyBackend(open: () => Backend | PromiseLike<Backend>): Promise<void> {
  checkFunction('open', open);
  for (const [rule, check] of Object.entries(checks)) {
    const keys = new Set<string>();
    const backends: Backend[] = [];
    try {
      while (backends.length < WRITERS) backends.push(tracked(await open(), keys));
      // All at once, in case each sets up a table at its first use.
      const [[head]] = await Promise.all(backends.map((backend) => backend.read([HEAD])));
      if (head !== undefined) refuse('The head of a backend to verify', 'undefined, as in an empty one', head);
      const cleanUp = () => removeAll(backends[WRITERS - 1], keys);
      await check(...backends).then(cleanUp, async (cause) => {
        await cleanUp().catch(() => {});
        const message = `The backend breaks the rule that ${rule}. ${cause?.message ?? cause}`;
        throw new TreapError('BROKEN_INVARIANT', message, { cause });
      });
    } finally {
      for (const backend of backends) await backend.close?.();
    }
  }
}
