/** The border between the roots that users hold and the nodes inside them. */
import { describe, TreapError } from '../base/errors';
import { refuseNewer } from '../base/formats';
import type { Treap } from '../base/types';
import type { Node, Tree } from './node';

export type AnyRoot = Treap<unknown, unknown, unknown>;

/** The version of the node layout: see docs/formats.md. */
const LAYOUT = 1;

/** Every immer draft answers to this registered symbol, so drafts can be told without importing immer. */
const IMMER_STATE = /* @__PURE__ */ Symbol.for('immer-state');

interface StoredRoot {
  readonly evertreap: number;
  readonly node: Node;
  readonly [IMMER_STATE]?: unknown;
}

/**
 * A field of an immer draft, as plain data. Reading it the usual way would wrap each node in a proxy that is slow
 * now and revoked later; its descriptor holds it bare, unless something has already walked into the draft.
 */
function undraftedField(draft: object, field: string): unknown {
  const value = Object.getOwnPropertyDescriptor(draft, field)?.value;
  if (value?.[IMMER_STATE] === undefined) return value;
  const fields = Object.keys(value).map((name) => [name, undraftedField(value, name)] as const);
  if (Array.isArray(value)) return fields.map(([, item]) => item);
  return Object.getPrototypeOf(value) === Object.prototype ? Object.fromEntries(fields) : value;
}

export function treeOf(root: AnyRoot): Tree {
  if (root === null) return null;
  const stored = root as unknown as StoredRoot | undefined;
  if (stored?.evertreap === LAYOUT) {
    const node = stored[IMMER_STATE] === undefined ? stored.node : (undraftedField(stored, 'node') as Node);
    if (node?.size > 0) return node;
  }
  return refuseRoot(stored);
}

function refuseRoot(stored: StoredRoot | undefined): never {
  if (typeof stored?.evertreap === 'number' && stored.evertreap > LAYOUT) refuseNewer('root', stored.evertreap);
  throw new TreapError(
    'INVALID_ROOT',
    `${describe(stored)} is not a root. Pass null for an empty tree, or a root that a Handle returned.`,
  );
}

export function rootOf(tree: Tree): AnyRoot {
  return tree && ({ evertreap: LAYOUT, node: tree } as unknown as AnyRoot);
}

/** The root for `after`: the very `root` that held `before`, when the two are one tree. */
export function nextRoot(root: AnyRoot, before: Tree, after: Tree): AnyRoot {
  return after === before ? root : rootOf(after);
}
