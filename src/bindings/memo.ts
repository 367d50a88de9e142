/** Results that keep their identity, for the Redux selectors and the React hooks. */

interface Memo<Input, Result> {
  readonly input: Input;
  readonly result: Result;
}

/** Remembers the last input's result. A cache of all would keep a result for every version in an undo history. */
export function remembering<Input, Result>(
  compute: (input: Input, last: Memo<Input, Result> | undefined) => Result,
): (input: Input) => Result {
  let last: Memo<Input, Result> | undefined;
  return (input) => {
    if (last === undefined || !Object.is(last.input, input)) last = { input, result: compute(input, last) };
    return last.result;
  };
}

/** `previous` if it holds the same items as `next`, so that a view can skip its render. */
export function sameListOr<T>(previous: T[] | undefined, next: T[]): T[] {
  return previous?.length === next.length && next.every((item, i) => Object.is(item, previous[i])) ? previous : next;
}
