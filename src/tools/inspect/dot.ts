import { refuse } from '../../base/arguments';
import type { Treap } from '../../base/types';
import type { Node } from '../../tree/node';
import { treeOf } from '../../tree/root';
import { elision, labelNodes, type PictureOptions, printable } from './labels';
import { survey } from './sharing';

/** Graphviz reads backslash escapes and HTML entities even in a quoted label. */
const quoted = (text: string): string => `"${text.replace(/["\\]/g, '\\$&').replace(/&/g, '&amp;')}"`;

const SHARED = '#e5e7eb';
const OWN = ['#bfdbfe', '#fed7aa', '#bbf7d0', '#e9d5ff', '#fecaca'];

/**
 * Graphviz DOT for one root, an array of versions, or an object of named versions. A shared node is drawn once, in
 * grey; the others take their version's colour. O(distinct nodes).
 * @example toDot({ before, after })
 */
export function toDot<K, V, W>(
  roots: Treap<K, V, W> | readonly Treap<K, V, W>[] | Readonly<Record<string, Treap<K, V, W>>>,
  options: PictureOptions<K, V, W> = {},
): string {
  if (typeof roots !== 'object') refuse('roots', 'a root, or an array or object of roots', roots);
  const isOne = roots === null || typeof (roots as Record<string, unknown>).evertreap === 'number';
  const named = Object.entries(isOne ? { root: roots } : roots) as [string, Treap<K, V, W>][];
  const trees = named.map(([, root]) => treeOf(root));
  const labels = labelNodes(trees, options);
  const { shared } = survey(trees);
  const ids = new Map<Node, string>();
  const lines: string[] = [];

  function draw(node: Node, colour: string): string {
    const known = ids.get(node);
    if (known !== undefined) return known;
    const id = `n${ids.size}`;
    ids.set(node, id);
    const label = labels.get(node);
    const outline = label === undefined ? ', style="rounded,filled,dashed"' : '';
    lines.push(
      `${id} [label=${quoted(label ?? elision(node))}, fillcolor="${shared.has(node) ? SHARED : colour}"${outline}];`,
    );
    if (label === undefined) return id;
    if (node.left !== null) lines.push(`${id}:sw -> ${draw(node.left, colour)};`);
    if (node.right !== null) lines.push(`${id}:se -> ${draw(node.right, colour)};`);
    return id;
  }

  trees.forEach((tree, index) => {
    const name = Array.isArray(roots) ? `version ${index}` : printable(named[index][0]);
    lines.push(`v${index} [label=${quoted(tree === null ? `${name} (empty)` : name)}, shape=plaintext, style=""];`);
    if (tree !== null) lines.push(`v${index} -> ${draw(tree, OWN[index % OWN.length])};`);
  });
  const style = ['node [shape=box, style="rounded,filled", fontname="Helvetica"];', 'edge [arrowsize=0.6];'];
  return `digraph evertreap {\n${[...style, ...lines].map((line) => `  ${line}\n`).join('')}}\n`;
}
