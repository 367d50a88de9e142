/** `toSpliced` and `slice` are over twenty times slower on a frozen array; spreading one is not. */
export function thawed<T>(items: readonly T[]): readonly T[] {
  return Object.isExtensible(items) ? items : [...items];
}

export function withInserted<T>(items: readonly T[], index: number, item: T): T[] {
  return thawed(items).toSpliced(index, 0, item);
}

export function withRemoved<T>(items: readonly T[], index: number): T[] {
  return thawed(items).toSpliced(index, 1);
}

export function withReplaced<T>(items: readonly T[], index: number, item: T): T[] {
  const copy = [...items];
  copy[index] = item;
  return copy;
}
