/** Hooks for what sums up a view: its totals and its groups. */
import { sameData } from '../../base/equality';
import type { Uninferred } from './entries';
import { type Source, useDerived } from './source';

/** Renders again when the content of a result changes, since a Date, a tuple or a summary may be a new object each time. */
const useContent = <Root, T>(source: Source<Root>, read: (root: Root) => T): T =>
  useDerived<Root, T>(source, (root, last) => {
    const result = read(root);
    return sameData(last, result) ? (last as T) : result;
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
