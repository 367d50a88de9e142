/** Copies of a run's arrays with one change, which are fast once thawed. docs/architecture.md explains the V8 behaviour that shapes them. */
export type Column = readonly unknown[];

/** Methods that are faster where they exist. Hermes and Safari 15 lack them. */
interface NewerMethods {
  at?(index: number): unknown;
  toSpliced?(start: number, removed: number, ...added: unknown[]): unknown[];
}

/** `toSpliced` and `slice` are over twenty times slower on a frozen array; spreading one is not. */
export function thawed(column: Column): Column {
  return Object.isExtensible(column) ? column : [...column];
}

// Keys and values avoid `toSpliced`, which is seventeen times slower on an array that V8 has marked as having holes,
// as it may any that is indexed.

export function withInserted(items: Column, index: number, item: unknown): Column {
  const copy = new Array(items.length + 1);
  // One loop without a branch, because the end of each loop is mispredicted.
  for (let i = 0; i < items.length; i++) copy[i + Number(i >= index)] = items[i];
  copy[index] = item;
  return copy;
}

export function withRemoved(items: Column, index: number): Column {
  // `slice` copies in bulk, which leaves only the shorter side to mend.
  const inFront = 2 * index < items.length;
  const copy = inFront ? items.slice(1) : items.slice(0, -1);
  if (inFront) for (let i = 0; i < index; i++) copy[i] = items[i];
  else for (let i = index; i < copy.length; i++) copy[i] = items[i + 1];
  return copy;
}

export function withReplaced(items: Column, index: number, item: unknown): Column {
  const copy = items.slice();
  copy[index] = item;
  return copy;
}

// Weights are not indexed here, because V8 answers `[]` on arrays of mixed kinds by boxing every timestamp in them.

export function readWeight(weights: Column & NewerMethods, index: number): unknown {
  return weights.at === undefined ? weights[index] : weights.at(index);
}

/** Puts `weight` at `index`, in place of `removed` others. */
export function withWeight(items: Column & NewerMethods, index: number, removed: 0 | 1, weight: unknown): Column {
  return items.toSpliced?.(index, removed, weight) ?? (removed ? withReplaced : withInserted)(items, index, weight);
}

export function withoutWeight(items: Column & NewerMethods, index: number): Column {
  return items.toSpliced?.(index, 1) ?? withRemoved(items, index);
}

/** The same weights in V8's tightest kind of array, where a timestamp takes 8 bytes and not 24. */
export function unboxed(weights: Column): Column {
  return weights.length > 1024 ? weights : (([] as NewerMethods).toSpliced?.(0, 0, ...weights) ?? weights);
}
