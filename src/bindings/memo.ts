/** Results that keep their identity, for the Redux selectors and the React hooks. */

interface Memo<Input, Result> {
  readonly input: Input;
  readonly result: Result;
}

/** Remembers the last input's result, which is enough for one reader of one store. Shared selectors use `answers.ts`. */
export function remembering<Input, Result>(
  compute: (input: Input, last: Memo<Input, Result> | undefined) => Result,
): (input: Input) => Result {
  let last: Memo<Input, Result> | undefined;
  return (input) => {
    if (last === undefined || !Object.is(last.input, input)) last = { input, result: compute(input, last) };
    return last.result;
  };
}

export function sameItems<T>(a: readonly T[], b: readonly T[]): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (!Object.is(a[i], b[i])) return false;
  return true;
}

/** `previous` if it holds the same items as `next`, so that a view can skip its render. */
export function sameListOr<T>(previous: T[] | undefined, next: T[]): T[] {
  return previous !== undefined && sameItems(previous, next) ? previous : next;
}
