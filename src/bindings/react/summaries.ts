/** Hooks for what sums up a view: its totals and its groups. */
import { sameItems } from '../../base/shallow';
import type { Uninferred } from './entries';
import { type Source, useDerived } from './source';

type Fields = Readonly<Record<string, unknown>>;

const isPlain = (value: unknown): value is Fields => Array.isArray(value) || (value as object)?.constructor === Object;

/** Looks as deep as a list of groups that are tuples. A full comparison by content would add a kilobyte to an app. */
function sameContent(a: unknown, b: unknown, depth = 3): boolean {
  if (Object.is(a, b) || (a instanceof Date && b instanceof Date && +a === +b)) return true;
  if (depth === 0 || !isPlain(a) || !isPlain(b) || !sameItems(Object.keys(a), Object.keys(b))) return false;
  return Object.keys(a).every((name) => sameContent(a[name], b[name], depth - 1));
}

/** Renders again when the content of a result changes, since a Date, a tuple or a summary may be a new object each time. */
const useContent = <Root, T>(source: Source<Root>, read: (root: Root) => T): T =>
  useDerived<Root, T>(source, (root, last) => {
    const result = read(root);
    return sameContent(last, result) ? (last as T) : result;
  });

/**
 * A total of all rows, or of those in a range or a window. O(log n).
 * @example useTotal(cost.group(owner), store)
 */
export function useTotal<Root, Range, T>(
  total: { readonly get: (root: Root, range?: Range) => T },
  source: Source<Root>,
  range?: Uninferred<Range>,
): T {
  return useContent(source, (root) => total.get(root, range));
}

/** The groups of a view that have rows, in order, as `{ group, size }`. O(log n) for each. */
export function useGroupSizes<Root, Size>(
  view: { readonly groupSizes: (root: Root) => Size[] },
  source: Source<Root>,
): readonly Size[] {
  return useContent(source, (root) => view.groupSizes(root));
}
