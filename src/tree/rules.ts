import type { Balance } from '../base/types';
import type { Node, Tree } from './node';
import type { Order } from './order';
import type { Run } from './run';

/** All that the tree knows of balancing. */
export interface Scheme extends Balance {
  /** A balanced tree of `left`, `run` and `right`, which are in key order and may differ in size by any amount. */
  readonly join: (weights: Order, left: Tree, run: Run, right: Tree) => Node;
  /** Whether a node keeps the scheme's invariant, given that its children do. */
  readonly holds: (node: Node) => boolean;
  /** Whether the invariant reads ranks alone, so that an edit which changes no rank can skip `join`. */
  readonly ranksSuffice: boolean;
}

/** A Handle's options, in the form that the algorithms use. */
export interface Rules {
  readonly keys: Order;
  readonly weights: Order;
  readonly maxRun: number;
  /** Every run but the first and the last of a tree has at least this many entries. */
  readonly minRun: number;
  readonly scheme: Scheme;
}
