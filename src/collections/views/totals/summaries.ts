/** Summaries of subtrees and runs. They are cached weakly, so versions share them and the state holds none. */
import { type Node, sizeOf, type Tree } from '../../../tree/node';
import type { Span } from '../../../tree/read/range';
import type { Run } from '../../../tree/run';

/** The summary of no rows. It never reaches `combine`, so a total needs no identity. */
export const NOTHING = /* @__PURE__ */ Symbol('nothing');

export class Summaries {
  private readonly cache = new WeakMap<Node | Run, unknown>();
  private readonly measure: (run: Run, index: number) => unknown;
  private readonly combine: (left: unknown, right: unknown) => unknown;

  constructor(measure: Summaries['measure'], combine: Summaries['combine']) {
    this.measure = measure;
    this.combine = combine;
  }

  private join(left: unknown, right: unknown): unknown {
    return left === NOTHING ? right : right === NOTHING ? left : this.combine(left, right);
  }

  ofSpans(tree: Tree, spans: readonly Span[]): unknown {
    let summary: unknown = NOTHING;
    for (const { from, to } of spans) summary = this.join(summary, this.ofSpan(tree, from, to));
    return summary;
  }

  /** The summary of a span, which may reach past either end of the tree. */
  private ofSpan(tree: Tree, from: number, to: number): unknown {
    if (tree === null || to <= 0 || from >= tree.size || from >= to) return NOTHING;
    if (from <= 0 && to >= tree.size) return this.ofTree(tree);
    const start = sizeOf(tree.left);
    const end = tree.size - sizeOf(tree.right);
    const own = from <= start && to >= end ? this.ofRun(tree.run) : this.ofPart(tree.run, from - start, to - start);
    const front = this.join(this.ofSpan(tree.left, from, to), own);
    return this.join(front, this.ofSpan(tree.right, from - end, to - end));
  }

  /** The index of the first row of these spans at which the running summary passes, or -1. */
  seek(tree: Tree, spans: readonly Span[], passes: (summary: unknown) => boolean): number {
    let running: unknown = NOTHING;
    const skips = (summary: unknown): boolean => {
      const next = this.join(running, summary);
      if (passes(next)) return false;
      running = next;
      return true;
    };
    const search = (node: Tree, offset: number, from: number, to: number): number => {
      if (node === null || offset >= to || offset + node.size <= from) return -1;
      if (offset >= from && offset + node.size <= to && skips(this.ofTree(node))) return -1;
      const inLeft = search(node.left, offset, from, to);
      if (inLeft >= 0) return inLeft;
      const start = offset + sizeOf(node.left);
      const end = offset + node.size - sizeOf(node.right);
      if (start < from || end > to || !skips(this.ofRun(node.run))) {
        for (let i = Math.max(start, from); i < Math.min(end, to); i++)
          if (!skips(this.measure(node.run, i - start))) return i;
      }
      return search(node.right, end, from, to);
    };
    for (const { from, to } of spans) {
      const index = search(tree, 0, from, to);
      if (index >= 0) return index;
    }
    return -1;
  }

  private ofTree(tree: Tree): unknown {
    if (tree === null) return NOTHING;
    let summary = this.cache.get(tree);
    if (summary === undefined) {
      summary = this.join(this.join(this.ofTree(tree.left), this.ofRun(tree.run)), this.ofTree(tree.right));
      this.cache.set(tree, summary);
    }
    return summary;
  }

  private ofRun(run: Run): unknown {
    let summary = this.cache.get(run);
    if (summary === undefined) {
      summary = this.ofPart(run, 0, run.values.length);
      this.cache.set(run, summary);
    }
    return summary;
  }

  private ofPart(run: Run, from: number, to: number): unknown {
    let summary: unknown = NOTHING;
    const end = Math.min(to, run.values.length);
    for (let i = Math.max(from, 0); i < end; i++) summary = this.join(summary, this.measure(run, i));
    return summary;
  }
}
