/** What the two kinds of picture have in common: their options, their labels, and which nodes they leave out. */
import { checkCount, checkFields, checkFunction } from '../../base/arguments';
import { describe } from '../../base/errors';
import type { Entry } from '../../base/types';
import type { Node, Tree } from '../../tree/node';
import { entryAt } from '../../tree/run';

export interface PictureOptions<K, V, W> {
  /** The most nodes to draw, nearest the top first. The rest are summed up. Default: 63. */
  readonly maxNodes?: number | undefined;
  /** The text for an entry. Default: its key, and its weight if it has one. */
  readonly label?: ((entry: Entry<K, V, W>) => string) | undefined;
}

const defaultLabel = ({ key, weight }: Entry): string =>
  weight === null ? describe(key) : `${describe(key)} (${describe(weight)})`;

/**
 * Spells out controls, line separators, bidirectional marks and lone surrogates, which would move a terminal's cursor
 * or break a line of DOT. Hermes has no `\p{…}` to name them by.
 */
export const printable = (text: string): string =>
  text.replace(
    /[\ud800-\udbff][\udc00-\udfff]|[^ -~\xa0-\u061b\u061d-\u200d\u2010-\u2027\u202f-\u2065\u206a-\ud7ff\ue000-\uffff]/g,
    (unit) => (unit.length === 2 ? unit : `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`),
  );

export const elision = (node: Node): string => `… ${node.size} more`;

/** The nodes to draw, each with its label. */
export function labelNodes<K, V, W>(trees: readonly Tree[], options: PictureOptions<K, V, W>): Map<Node, string> {
  const { maxNodes = 63, label = defaultLabel } = checkFields('options', options, ['maxNodes', 'label']);
  checkCount('maxNodes', maxNodes, 1);
  checkFunction('label', label);

  function labelOf({ run }: Node): string {
    const text = (index: number): string => printable(String(label(entryAt(run, index) as Entry<K, V, W>)));
    const { length } = run.keys;
    return length > 3 ? `${text(0)} … ${text(length - 1)} [${length}]` : run.keys.map((_, i) => text(i)).join(', ');
  }

  const labels = new Map<Node, string>();
  const queue = [...trees];
  for (const node of queue) {
    if (node === null || labels.has(node) || labels.size >= maxNodes) continue;
    labels.set(node, labelOf(node));
    queue.push(node.left, node.right);
  }
  return labels;
}
