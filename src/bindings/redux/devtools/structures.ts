/** Recognises our structures in any state, by the field that holds each one's format version: see docs/formats.md. */
import type { Entry } from '../../../base/types';

export type Fields = Record<string, unknown>;

/** A node of a root or of a list. A list's runs have no keys. */
export interface AnyNode {
  readonly left: AnyNode | null;
  readonly right: AnyNode | null;
  readonly run: {
    readonly keys?: readonly unknown[];
    readonly values: readonly unknown[];
    readonly weights?: readonly unknown[] | null;
  };
}

/** Whether `value` has a version under the name `kind`, and all the fields that this kind has. */
export function isKind(value: unknown, kind: string, ...fields: string[]): value is Fields {
  return Number.isInteger((value as Fields | undefined)?.[kind]) && fields.every((name) => name in (value as object));
}

/** Every other structure is a few plain fields around these three kinds of tree. */
export const isTree = (value: unknown): value is Fields & { readonly node: AnyNode } =>
  ['evertreap', 'list', 'text'].some((kind) => isKind(value, kind, 'node')) &&
  Boolean((value as { node?: AnyNode }).node?.run);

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
  if (isTree(tree)) visit(tree.node);
  return entries;
}
