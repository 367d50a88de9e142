/** What a total needs from each kind of source: a Handle, a view or the functions of `evertreap/list`. */
import { checkInteger, refuse } from '../../../base/arguments';
import type { Range } from '../../../base/types';
import type { Handle } from '../../../handle/types';
import { sizeOf, type Tree } from '../../../tree/node';
import { createOrder } from '../../../tree/order';
import { spanOf } from '../../../tree/read/range';
import { entryAtIndex } from '../../../tree/read/search';
import { type AnyRoot, treeOf } from '../../../tree/root';
import { entryAt, type Run } from '../../../tree/run';
import { at } from '../../list/reads';
import { type List, nodeOfList } from '../../list/state';
import { entryOf, type Row } from '../indexes/rows';
import { type Query, select } from '../select/query';
import { type Selection, WINDOW_FIELDS } from '../select/selection';
import { rowAt } from '../select/spans';
import { QUERY } from '../view';
import { NOTHING } from './summaries';

export interface Source {
  readonly select: (root: never, range: Range) => Selection;
  /** What `measure` is given for an entry of a run, or `NOTHING` if a filter leaves it out. */
  readonly itemAt: (run: Run, index: number) => unknown;
  /** What `seek` gives for an index of the tree. */
  readonly found: (root: never, tree: Tree, index: number) => unknown;
}

function handleSource(compareKeys: Handle['compareKeys']): Source {
  const keys = createOrder(compareKeys);
  return {
    select(root: AnyRoot, range) {
      const tree = treeOf(root);
      return { tree, spans: [spanOf(keys, tree, range, WINDOW_FIELDS)], filter: undefined };
    },
    itemAt: entryAt,
    found: (_, tree, index) => entryAtIndex(tree, index),
  };
}

export function viewSource(view: object): Source {
  const query = (view as { readonly [QUERY]: Query })[QUERY];
  return {
    select: (root: AnyRoot, range) => select(query, root, range),
    itemAt: (run, index) => (query.filter?.passing(run, 1 << index) === 0 ? NOTHING : entryOf(run.keys[index] as Row)),
    found: (_, tree, index) => entryOf(rowAt(tree, index)),
  };
}

function boundOf(name: string, index: unknown, open: number): number {
  if (index === undefined) return open;
  return index === Infinity || index === -Infinity ? index : checkInteger(name, index as number);
}

const LIST_SOURCE: Source = {
  select(list: List, { gt, gte, lt, lte, prefix }) {
    if (prefix !== undefined) refuse('prefix', 'left out of a range of indexes', prefix);
    // A list's nodes have all that summaries read: children, a size and a run of values.
    const tree = nodeOfList(list) as unknown as Tree;
    const from = Math.min(sizeOf(tree), Math.max(0, boundOf('gt', gt, -1) + 1, boundOf('gte', gte, 0)));
    const to = Math.min(sizeOf(tree), boundOf('lt', lt, Infinity), boundOf('lte', lte, Infinity) + 1);
    return { tree, spans: [{ from, to: Math.max(from, to) }], filter: undefined };
  },
  itemAt: (run, index) => run.values[index],
  found: (list: List, _, index) => ({ index, value: at(list, index) }),
};

/** The source of anything but a view. */
export function sourceOf(source: unknown): Source {
  const fields = Object(source);
  if (typeof fields.compareKeys === 'function') return handleSource(fields.compareKeys);
  if (typeof fields.move === 'function' && typeof fields.splice === 'function') return LIST_SOURCE;
  return refuse('The source of a total', "a Handle, a view, or the functions of 'evertreap/list'", source);
}
