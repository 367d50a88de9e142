/**
 * Edits of a run's arrays. Each gives a copy, unless the caller is a batch that `owns` the array.
 * docs/architecture.md explains the V8 behaviour that shapes them.
 */
export type Column = readonly unknown[];

/** `toSpliced` and `slice` are over twenty times slower on a frozen array; spreading one is not. */
export function thawed(column: Column): Column {
  return Object.isExtensible(column) ? column : [...column];
}

// Keys and values are copied by loops. V8 may mark any array that is indexed as having holes, and `toSpliced` is
// then seventeen times slower.

export function withInserted(column: Column, index: number, item: unknown, owns: boolean): Column {
  if (owns) {
    (column as unknown[]).splice(index, 0, item);
    return column;
  }
  const items = thawed(column);
  const copy = new Array(items.length + 1);
  for (let i = 0; i < index; i++) copy[i] = items[i];
  copy[index] = item;
  for (let i = index; i < items.length; i++) copy[i + 1] = items[i];
  return copy;
}

export function withRemoved(column: Column, index: number, owns: boolean): Column {
  if (owns) {
    const items = column as unknown[];
    for (let i = index + 1; i < items.length; i++) items[i - 1] = items[i];
    items.pop();
    return items;
  }
  const items = thawed(column);
  const copy = new Array(items.length - 1);
  for (let i = 0; i < index; i++) copy[i] = items[i];
  for (let i = index + 1; i < items.length; i++) copy[i - 1] = items[i];
  return copy;
}

export function withReplaced(column: Column, index: number, item: unknown, owns: boolean): Column {
  const result = owns ? (column as unknown[]) : [...column];
  result[index] = item;
  return result;
}

// Weights are never indexed, because V8 answers `[]` on arrays of mixed kinds by boxing every timestamp in them.

/** Puts `weight` at `index`, in place of `removed` others. */
export function withWeight(weights: Column, index: number, removed: 0 | 1, weight: unknown, owns: boolean): Column {
  if (!owns) return thawed(weights).toSpliced(index, removed, weight);
  (weights as unknown[]).splice(index, removed, weight);
  return weights;
}

export function withoutWeight(weights: Column, index: number, owns: boolean): Column {
  if (!owns) return thawed(weights).toSpliced(index, 1);
  (weights as unknown[]).splice(index, 1);
  return weights;
}

/** The same weights in V8's tightest kind of array, where a timestamp takes 8 bytes and not 24. */
export function unboxed(weights: Column): Column {
  return weights.length > 1024 ? weights : ([] as unknown[]).toSpliced(0, 0, ...weights);
}
