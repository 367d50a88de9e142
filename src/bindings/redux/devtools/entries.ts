/** Reads roots and lists by their stored layout, since a store's settings know no comparators: see docs/formats.md. */
import type { Entry } from '../../../base/types';

/** A node of a root or of a list. A list's runs have no keys. */
interface AnyNode {
  readonly left: AnyNode | null;
  readonly right: AnyNode | null;
  readonly run: {
    readonly keys?: readonly unknown[];
    readonly values: readonly unknown[];
    readonly weights?: readonly unknown[] | null;
  };
}

/** The entries of a root, or the items of a list, in order. It leaves out each subtree that `enters` refuses. */
export function entriesOf(tree: unknown, enters: (node: AnyNode) => boolean = () => true): Entry[] {
  const entries: Entry[] = [];
  function visit(node: AnyNode | null | undefined): void {
    if (!node || !enters(node)) return;
    visit(node.left);
    const { keys, values, weights } = node.run;
    for (let i = 0; i < values.length; i++)
      entries.push({ key: keys?.[i], value: values[i], weight: weights?.[i] ?? null });
    visit(node.right);
  }
  visit((tree as { readonly node?: AnyNode } | null)?.node);
  return entries;
}
