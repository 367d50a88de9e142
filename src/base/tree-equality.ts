/**
 * Compares two roots, lists or texts by content, whatever shapes their edits gave them. It reads the stored layouts,
 * and so needs no comparator and bundles none of their code. Subtrees and runs that the two share are skipped.
 */

type Column = ArrayLike<unknown>;
type Same = (a: unknown, b: unknown) => boolean;

interface Run {
  readonly values: Column;
  readonly keys?: Column;
  readonly weights?: Column | null;
}

interface Node {
  readonly left: Node | null;
  readonly right: Node | null;
  readonly run: Run;
  readonly size: number;
}

/** Only a text has a pending splice: at `at`, `cut` values give way to `typed`. */
export interface StoredTree {
  readonly node: Node;
  readonly at?: number;
  readonly cut?: number;
  readonly typed?: string;
}

/** A span of a subtree, or else of a run. */
interface Span {
  readonly node?: Node;
  readonly run?: Run;
  from: number;
  readonly to: number;
}

/** Only a damaged tree, one with a cycle, leaves this many spans waiting. */
const MAX_SPANS = 1024;

function push(stack: Span[], span: Span): void {
  if (span.from < span.to && (span.node || span.run)) stack.push(span);
}

/** The content as a stack of spans, with the first on top. */
function spansOf({ node, at = 0, cut = 0, typed = '' }: StoredTree): Span[] {
  const stack: Span[] = [];
  push(stack, { node, from: at + cut, to: node.size });
  push(stack, { run: { values: typed }, from: 0, to: typed.length });
  push(stack, { node, from: 0, to: at });
  return stack;
}

/** Replaces the subtree on top with its three parts. */
function open(stack: Span[]): void {
  const { node, from, to } = stack.pop() as Required<Span>;
  const start = node.left?.size ?? 0;
  const end = start + node.run.values.length;
  if (node.right) push(stack, { node: node.right, from: Math.max(from - end, 0), to: to - end });
  push(stack, { run: node.run, from: Math.max(from - start, 0), to: Math.min(to, end) - start });
  if (node.left) push(stack, { node: node.left, from, to: Math.min(to, start) });
}

function sameEntries(a: Run, i: number, b: Run, j: number, count: number, same: Same): boolean {
  if (typeof a.values === 'string') return a.values.slice(i, i + count) === (b.values as string).slice(j, j + count);
  for (const end = i + count; i < end; i++, j++) {
    if (!same(a.values[i], b.values[j]) || !same(a.keys?.[i], b.keys?.[j])) return false;
    if (!same(a.weights?.[i] ?? null, b.weights?.[j] ?? null)) return false;
  }
  return true;
}

export const sizeOfTree = ({ node, cut = 0, typed = '' }: StoredTree): number => node.size - cut + typed.length;

/** The first `count` values, each after its key if it has one. */
export function leadingContent(tree: StoredTree, count: number): unknown[] {
  const content: unknown[] = [];
  const stack = spansOf(tree);
  for (let left = count; left > 0 && stack.length > 0 && stack.length < MAX_SPANS; ) {
    if (stack[stack.length - 1].node) {
      open(stack);
      continue;
    }
    const { run, from, to } = stack.pop() as Required<Span>;
    for (let i = from; i < to && left > 0; i++, left--) content.push(...(run.keys ? [run.keys[i]] : []), run.values[i]);
  }
  return content;
}

export function sameTrees(first: StoredTree, second: StoredTree, same: Same): boolean {
  if (sizeOfTree(first) !== sizeOfTree(second)) return false;
  const [left, right] = [spansOf(first), spansOf(second)];
  while (left.length > 0 && right.length > 0 && left.length + right.length < MAX_SPANS) {
    const [a, b] = [left[left.length - 1], right[right.length - 1]];
    const isShared = a.node === b.node && a.run === b.run && a.from === b.from;
    if (!isShared && (a.node || b.node)) {
      // Only the larger subtree can contain the other.
      open(a.node && (!b.node || a.node.size > b.node.size) ? left : right);
      continue;
    }
    const count = Math.min(a.to - a.from, b.to - b.from);
    if (!isShared && !sameEntries(a.run as Run, a.from, b.run as Run, b.from, count, same)) return false;
    a.from += count;
    b.from += count;
    if (a.from === a.to) left.pop();
    if (b.from === b.to) right.pop();
  }
  return left.length + right.length === 0;
}
