/**
 * Edits of a run's arrays. Each gives a copy, unless the caller is a batch that `owns` the array.
 * docs/architecture.md explains the V8 behaviour that shapes them.
 */
export type Column = readonly unknown[];

/** `toSpliced` and `slice` are over twenty times slower on a frozen array; spreading one is not. */
export function thawed(column: Column): Column {
  return Object.isExtensible(column) ? column : [...column];
}

// Keys and values avoid `toSpliced`, which is seventeen times slower on an array that V8 has marked as having holes,
// as it may any that is indexed.

/** `owns` only for an item that goes at the end. */
export function withInserted(column: Column, index: number, item: unknown, owns: boolean): Column {
  if (owns) {
    (column as unknown[]).push(item);
    return column;
  }
  const items = thawed(column);
  const copy = new Array(items.length + 1);
  // One loop without a branch, because the end of each loop is mispredicted.
  for (let i = 0; i < items.length; i++) copy[i + Number(i >= index)] = items[i];
  copy[index] = item;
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
  // `slice` copies in bulk, which leaves only the shorter side to mend.
  const inFront = 2 * index < items.length;
  const copy = inFront ? items.slice(1) : items.slice(0, -1);
  if (inFront) for (let i = 0; i < index; i++) copy[i] = items[i];
  else for (let i = index; i < copy.length; i++) copy[i] = items[i + 1];
  return copy;
}

export function withReplaced(column: Column, index: number, item: unknown, owns: boolean): Column {
  const result = owns ? (column as unknown[]) : thawed(column).slice();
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
