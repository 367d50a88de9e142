/** Results that keep their identity, for the Redux selectors and the React hooks. */
import { sameItems } from '../base/shallow';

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

/** `previous` if it holds the same items as `next`, so that a view can skip its render. */
export function sameListOr<T>(previous: T[] | undefined, next: T[]): T[] {
  return previous !== undefined && sameItems(previous, next) ? previous : next;
}
