/** What a total needs from each kind of source: a Handle, a view or the functions of `evertreap/list`. */
import { checkInteger, refuse } from '../../base/arguments';
import type { Entry, Range } from '../../base/types';
import { rulesOf } from '../../handle/options';
import type { Handle } from '../../handle/types';
import { sizeOf, type Tree } from '../../tree/node';
import { spanOf } from '../../tree/read/range';
import { entryAtIndex } from '../../tree/read/search';
import { type AnyRoot, treeOf } from '../../tree/root';
import { entryAt, type Run } from '../../tree/run';
import { at } from '../list/reads';
import { type List, nodeOfList } from '../list/state';
import { entryOf, type Row } from './rows';
import { type Stretch, WINDOW_FIELDS } from './spans';
import { STRETCH, type ViewInternals } from './view';

export interface Source {
  readonly stretchOf: (root: never, range: Range) => Stretch;
  /** What `measure` is given for an entry of a run. */
  readonly itemAt: (run: Run, index: number) => unknown;
  /** What `seek` gives for an index of the tree. */
  readonly found: (root: never, tree: Tree, index: number) => unknown;
}

function handleSource(compareKeys: Handle['compareKeys']): Source {
  const { keys } = rulesOf({ compareKeys });
  return {
    stretchOf(root: AnyRoot, range) {
      const tree = treeOf(root);
      const { from, to } = spanOf(keys, tree, range, WINDOW_FIELDS);
      return { tree, from, to };
    },
    itemAt: entryAt,
    found: (_, tree, index) => entryAtIndex(tree, index),
  };
}

const viewSource = (view: ViewInternals): Source => ({
  stretchOf: view[STRETCH],
  itemAt: (run, index) => entryOf(run.keys[index] as Row),
  found: (_, tree, index) => entryOf((entryAtIndex(tree, index) as Entry).key as Row),
});

function boundOf(name: string, index: unknown, open: number): number {
  if (index === undefined) return open;
  return index === Infinity || index === -Infinity ? index : checkInteger(name, index as number);
}

const LIST_SOURCE: Source = {
  stretchOf(list: List, { gt, gte, lt, lte, prefix }) {
    if (prefix !== undefined) refuse('prefix', 'left out of a range of indexes', prefix);
    // A list's nodes have all that summaries read: children, a size and a run of values.
    const tree = nodeOfList(list) as unknown as Tree;
    const from = Math.min(sizeOf(tree), Math.max(0, boundOf('gt', gt, -1) + 1, boundOf('gte', gte, 0)));
    const to = Math.min(sizeOf(tree), boundOf('lt', lt, Infinity), boundOf('lte', lte, Infinity) + 1);
    return { tree, from, to: Math.max(from, to) };
  },
  itemAt: (run, index) => run.values[index],
  found: (list: List, _, index) => ({ index, value: at(list, index) }),
};

export function sourceOf(source: unknown): Source {
  const fields = Object(source);
  if (STRETCH in fields) return viewSource(fields);
  if (typeof fields.compareKeys === 'function') return handleSource(fields.compareKeys);
  if (typeof fields.move === 'function' && typeof fields.splice === 'function') return LIST_SOURCE;
  return refuse('The source of a total', "a Handle, a view, or the functions of 'evertreap/list'", source);
}
