import type { Treap } from '../../base/types';
import type { Node } from '../../tree/node';
import { treeOf } from '../../tree/root';
import { elision, labelNodes, type PictureOptions } from './labels';

/** A drawing for the terminal, on its side: the top node is at the left, and keys rise downwards. O(maxNodes). */
export function toText<K, V, W>(root: Treap<K, V, W>, options: PictureOptions<K, V, W> = {}): string {
  const tree = treeOf(root);
  const labels = labelNodes([tree], options);
  const lines: string[] = [];

  function draw(node: Node, above: string, own: string, below: string): void {
    const label = labels.get(node);
    if (label !== undefined && node.left !== null) draw(node.left, `${above}   `, `${above}┌─ `, `${above}│  `);
    lines.push(own + (label ?? elision(node)));
    if (label !== undefined && node.right !== null) draw(node.right, `${below}│  `, `${below}└─ `, `${below}   `);
  }

  if (tree === null) return '(empty)';
  draw(tree, '', '', '');
  return lines.join('\n');
}
