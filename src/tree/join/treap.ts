import { createNode, type Node } from '../node';
import type { Order } from '../order';
import type { Scheme } from '../rules';
import { withRank } from '../run';
import { createRankedJoin, outranksChildren } from './ranked-join';

/** The default scheme: every node outranks its children. */
export const treap: Scheme = {
  name: 'treap',
  join: /* @__PURE__ */ createRankedJoin<Order, Node>(createNode, withRank),
  holds: outranksChildren,
  ranksSuffice: true,
};
