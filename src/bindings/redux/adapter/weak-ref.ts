/**
 * A cached result need live only as long as a caller keeps it, since nobody else can notice its identity. A `WeakRef`
 * does that, but engines keep its target until the running task ends, so one long loop could fill the memory. Each task
 * therefore has a budget. Past it, and on engines without `WeakRef`, only the newest results are kept.
 */

export interface Ref<T> {
  deref(): T | undefined;
}

interface Engine {
  readonly WeakRef?: new <T extends object>(target: T) => Ref<T>;
  readonly setTimeout?: (callback: () => void) => unknown;
}

/** The budget, in items of arrays. Each result also counts for `OVERHEAD` items. */
const BUDGET = 2 ** 21;
const OVERHEAD = 128;

let spent = 0;
/** The results that are kept, oldest first. */
const kept = /* @__PURE__ */ new Set<{ target: object | undefined; readonly size: number }>();
let keptSize = 0;

function keep<T extends object>(target: T, size: number): Ref<T> {
  if (keptSize > BUDGET) {
    for (const oldest of kept) {
      oldest.target = undefined;
      kept.delete(oldest);
      keptSize -= oldest.size;
      if (keptSize < BUDGET / 2) break;
    }
  }
  const entry = { target: target as T | undefined, size, deref: () => entry.target };
  kept.add(entry);
  keptSize += size;
  return entry;
}

export function weakRef<T extends object>(target: T): Ref<T> {
  const { WeakRef: Weak, setTimeout } = globalThis as Engine;
  const size = OVERHEAD + (Array.isArray(target) ? target : Object.keys(target)).length;
  if (Weak === undefined || setTimeout === undefined || spent > BUDGET) return keep(target, size);
  spent += size;
  // A promise would not do: it resolves within the task.
  if (spent > BUDGET) setTimeout(() => (spent = 0));
  return new Weak(target);
}
