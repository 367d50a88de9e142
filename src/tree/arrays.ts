/** Edited copies of a run's arrays. docs/architecture.md explains the V8 behaviour that shapes them. */

/** `toSpliced` and `slice` are over twenty times slower on a frozen array; spreading one is not. */
export function thawed<T>(items: readonly T[]): readonly T[] {
  return Object.isExtensible(items) ? items : [...items];
}

// Keys and values are copied by loops. V8 may mark any array that is indexed as having holes, and `toSpliced` is
// then seventeen times slower.

export function withInserted(column: readonly unknown[], index: number, item: unknown): unknown[] {
  const items = thawed(column);
  const copy = new Array(items.length + 1);
  for (let i = 0; i < index; i++) copy[i] = items[i];
  copy[index] = item;
  for (let i = index; i < items.length; i++) copy[i + 1] = items[i];
  return copy;
}

export function withRemoved(column: readonly unknown[], index: number): unknown[] {
  const items = thawed(column);
  const copy = new Array(items.length - 1);
  for (let i = 0; i < index; i++) copy[i] = items[i];
  for (let i = index; i < copy.length; i++) copy[i] = items[i + 1];
  return copy;
}

export function withReplaced(items: readonly unknown[], index: number, item: unknown): unknown[] {
  const copy = [...items];
  copy[index] = item;
  return copy;
}

/** The same weights in V8's tightest kind of array, where a timestamp takes 8 bytes and not 24. */
export function unboxed(weights: readonly unknown[]): readonly unknown[] {
  return weights.length > 1024 ? weights : ([] as unknown[]).toSpliced(0, 0, ...weights);
}
