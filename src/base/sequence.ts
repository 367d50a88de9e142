/** A lazy result that every loop reads from its start. Once `next` is called directly, it is a plain iterator. */
export class Sequence<T> implements IterableIterator<T> {
  private pass: IterableIterator<T> | undefined;
  private readonly begin: () => IterableIterator<T>;

  constructor(begin: () => IterableIterator<T>) {
    this.begin = begin;
  }

  next(): IteratorResult<T> {
    this.pass ??= this.begin();
    return this.pass.next();
  }

  [Symbol.iterator](): IterableIterator<T> {
    return this.pass ?? this.begin();
  }
}

/** A sequence of `map(item)` for each item of another. */
export function mapLazily<T, U>(source: Iterable<T>, map: (item: T) => U): IterableIterator<U> {
  return new Sequence(function* () {
    for (const item of source) yield map(item);
  });
}
