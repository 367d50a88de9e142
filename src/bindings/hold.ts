/**
 * Keeps a result for only as long as a caller does, since nobody else can notice its identity. A `WeakRef` does that,
 * but pins its target until the running task ends, so a long loop could fill the memory. Past an allowance for each
 * task, and on engines without `WeakRef`, the latest results are kept instead, up to a total size.
 */

export interface Hold<T> {
  deref(): T | undefined;
}

interface Engine {
  readonly WeakRef?: new <T extends object>(target: T) => Hold<T>;
  readonly setTimeout?: (callback: () => void) => unknown;
}

/** Sizes count the items of arrays. */
const PINNED_PER_TASK = 2 ** 22;
const KEPT = 2 ** 20;
const OVERHEAD = 256;

class Kept<T extends object> implements Hold<T> {
  target: T | undefined;
  weak: Hold<T> | undefined;
  readonly size: number;

  constructor(target: T, size: number) {
    this.target = target;
    this.size = size;
  }

  deref(): T | undefined {
    return this.target ?? this.weak?.deref();
  }
}

/** Two generations: when the newer is full, the older is let go. */
let newer: Kept<object>[] = [];
let older: Kept<object>[] = [];
let newerSize = 0;
let pinned = 0;
let isWaiting = false;

function keep<T extends object>(target: T, size: number): Hold<T> {
  if (newerSize > KEPT) {
    for (const kept of older) kept.target = undefined;
    [older, newer, newerSize] = [newer, [], 0];
  }
  const kept = new Kept(target, size);
  newer.push(kept);
  newerSize += size;
  return kept;
}

function startNextTask(Weak: NonNullable<Engine['WeakRef']>): void {
  for (const kept of older.concat(newer)) {
    kept.weak = new Weak(kept.target as object);
    kept.target = undefined;
  }
  [older, newer, newerSize, pinned, isWaiting] = [[], [], 0, 0, false];
}

export function hold<T extends object>(target: T, items: number): Hold<T> {
  const { WeakRef: Weak, setTimeout } = globalThis as Engine;
  const size = items + OVERHEAD;
  if (Weak === undefined || setTimeout === undefined) return keep(target, size);
  pinned += size;
  // No timer runs until a good part of the allowance is used.
  if (pinned > PINNED_PER_TASK / 8 && !isWaiting) {
    isWaiting = true;
    setTimeout(() => startNextTask(Weak));
  }
  return pinned > PINNED_PER_TASK ? keep(target, size) : new Weak(target);
}
