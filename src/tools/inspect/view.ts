import { checkFunction, checkInteger, refuse } from '../../base/arguments';
import { Sequence } from '../../base/sequence';
import type { Entry, Treap } from '../../base/types';
import { heightOf, type Node, type Tree } from '../../tree/node';
import { treeOf } from '../../tree/root';
import { entryAt } from '../../tree/run';

/** When a walk visits a node: before, between or after its subtrees. */
export type WalkOrder = 'pre' | 'in' | 'post';

/** A node, as reached by one path. Versions share nodes, so its parent and depth belong to that path. */
export interface NodeView<K, V, W> {
  readonly left: NodeView<K, V, W> | undefined;
  readonly right: NodeView<K, V, W> | undefined;
  readonly parent: NodeView<K, V, W> | undefined;
  /** The turns from the top, such as `"lr"`. */
  readonly path: string;
  /** The number of nodes above this one. */
  readonly depth: number;
  /** The number of nodes on the longest path down, this one included. O(nodes below). */
  readonly height: number;
  /** The number of entries in the subtree. */
  readonly size: number;
  /** The least weight in the subtree. */
  readonly leastWeight: W;
  /** What the balancing scheme keeps here: a treap's rank, or a height. */
  readonly rank: number;
  /** The node's own entries. O(runLength). */
  readonly entries: Entry<K, V, W>[];
  /** The nodes from the top down to this one. O(depth). */
  pathFromRoot(): NodeView<K, V, W>[];
  /** The node that a path such as `"lr"` leads to from here, or `undefined`. O(length of the path). */
  follow(path: string): NodeView<K, V, W> | undefined;
  /** The nodes `depth` levels below this one, left to right. O(nodes down to there). */
  nodesAtDepth(depth: number): NodeView<K, V, W>[];
  /** Iterates the subtree's nodes lazily; in-order by default. O(height) for each. */
  walk(order?: WalkOrder): IterableIterator<NodeView<K, V, W>>;
  /** Folds the subtree's nodes, in the order and at the cost of `walk`. */
  fold<R>(step: (result: R, node: NodeView<K, V, W>) => R, initial: R, order?: WalkOrder): R;
}

function* walkFrom<K, V, W>(
  view: NodeView<K, V, W> | undefined,
  order: WalkOrder,
): IterableIterator<NodeView<K, V, W>> {
  if (view === undefined) return;
  if (order === 'pre') yield view;
  yield* walkFrom(view.left, order);
  if (order === 'in') yield view;
  yield* walkFrom(view.right, order);
  if (order === 'post') yield view;
}

function createView<K, V, W>(node: Node, parent: NodeView<K, V, W> | undefined, path: string): NodeView<K, V, W> {
  const child = (tree: Tree, turn: string): NodeView<K, V, W> | undefined =>
    tree === null ? undefined : createView(tree, view, path + turn);
  const view: NodeView<K, V, W> = {
    parent,
    path,
    depth: path.length,
    size: node.size,
    leastWeight: node.least as W,
    rank: node.run.rank,
    get left() {
      return child(node.left, 'l');
    },
    get right() {
      return child(node.right, 'r');
    },
    get height() {
      return heightOf(node);
    },
    get entries() {
      return node.run.keys.map((_, index) => entryAt(node.run, index) as Entry<K, V, W>);
    },
    pathFromRoot: () => [...(parent?.pathFromRoot() ?? []), view],
    follow(turns) {
      if (typeof turns !== 'string' || /[^lr]/.test(turns)) refuse('A path', 'a string of "l" and "r"', turns);
      let reached: NodeView<K, V, W> | undefined = view;
      for (const turn of turns) reached = turn === 'l' ? reached?.left : reached?.right;
      return reached;
    },
    nodesAtDepth(depth) {
      if (checkInteger('depth', depth, 0) === 0) return [view];
      return [view.left, view.right].flatMap((below) => below?.nodesAtDepth(depth - 1) ?? []);
    },
    walk(order = 'in') {
      if (!['pre', 'in', 'post'].includes(order)) refuse('order', '"pre", "in" or "post"', order);
      return new Sequence(() => walkFrom(view, order));
    },
    fold(step, initial, order) {
      checkFunction('The callback', step);
      let result = initial;
      for (const each of view.walk(order)) result = step(result, each);
      return result;
    },
  };
  return view;
}

/** The top node of `root`, or `undefined` for an empty tree. O(1). */
export function viewOf<K, V, W>(root: Treap<K, V, W>): NodeView<K, V, W> | undefined {
  const tree = treeOf(root);
  return tree === null ? undefined : createView(tree, undefined, '');
}
