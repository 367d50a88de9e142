/** The border between the roots that users hold and the nodes inside them. */
import { describe, TreapError } from '../base/errors';
import { refuseNewer } from '../base/formats';
import type { Treap } from '../base/types';
import { isDraft, undraftedField } from './drafts';
import { MAX_HEIGHT, type Node, type Tree } from './node';

export type AnyRoot = Treap<unknown, unknown, unknown>;

/** The version of the node layout: see docs/formats.md. */
const LAYOUT = 1;

interface StoredRoot {
  readonly evertreap: number;
  readonly node: Node;
}

/** What a path that always takes one side ends in. A cycle is left for `verify` to name. */
function endOfPath(tree: Tree | undefined, side: 'left' | 'right'): Tree | undefined {
  for (let depth = 0; tree && depth < MAX_HEIGHT; depth++) tree = side === 'left' ? tree.left : tree.right;
  return tree;
}

/** `treeOf` without its walk, for a search that goes down to an end anyway and calls `refuseLostNulls` there. */
export function topOf(root: AnyRoot): Tree {
  if (root === null) return null;
  const stored = root as unknown as StoredRoot | undefined;
  if (stored?.evertreap === LAYOUT) {
    const node = isDraft(stored) ? (undraftedField(stored, 'node') as Node) : stored.node;
    if (node?.size > 0) return node;
  }
  return refuseRoot(stored);
}

export function treeOf(root: AnyRoot): Tree {
  const top = topOf(root);
  // Some databases drop every `null` field, which leaves a tree without its ends. One `null` proves that this one did not.
  if (top === null || top.least === null || endOfPath(top, 'left') !== undefined) return top;
  return endOfPath(top, 'right') !== undefined ? top : refuseLostNulls();
}

function refuse(problem: string): never {
  throw new TreapError(
    'INVALID_ROOT',
    `${problem}. Pass null, or a root that a Handle returned. If your store drops null fields, save with serialize.`,
  );
}

export function refuseLostNulls(): never {
  return refuse('This tree has lost its null fields');
}

function refuseRoot(stored: StoredRoot | undefined): never {
  if (typeof stored?.evertreap === 'number' && stored.evertreap > LAYOUT) refuseNewer('root', stored.evertreap);
  return refuse(`${describe(stored)} is not a root`);
}

export function rootOf(tree: Tree): AnyRoot {
  return tree && ({ evertreap: LAYOUT, node: tree } as unknown as AnyRoot);
}

/** The root for `after`: the very `root` that held `before`, when the two are one tree. */
export function nextRoot(root: AnyRoot, before: Tree, after: Tree): AnyRoot {
  return after === before ? root : rootOf(after);
}
