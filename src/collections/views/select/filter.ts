/**
 * A filter over the sorted rows of an index. It copies nothing and tests nothing in advance. As reads pass over the
 * tree, it caches which rows of each run passed, and how many in each subtree. Versions share most of their runs and
 * subtrees, so after an edit only the edited run is tested again. The caches are weak, and go with the filter.
 */
import { checkFunction, checkSynchronous } from '../../../base/arguments';
import type { Entry } from '../../../base/types';
import { type Node, sizeOf, type Tree } from '../../../tree/node';
import type { Span } from '../../../tree/read/range';
import type { Run } from '../../../tree/run';
import { entryOf, type Row } from '../indexes/rows';

/** One bit for each row of a run. A row outside a view's group or range is never shown to its predicate. */
interface Verdicts {
  tested: number;
  passed: number;
}

const bitsBelow = (count: number): number => (count <= 0 ? 0 : count >= 32 ? -1 : ~(-1 << count));

/** The bits of those rows of a run, which starts at index `start`, that are in a span. */
const bitsWithin = (run: Run, start: number, { from, to }: Span): number =>
  bitsBelow(Math.min(to - start, run.keys.length)) & ~bitsBelow(from - start);

export class Filter {
  private readonly verdicts = new WeakMap<Run, Verdicts>();
  private readonly counts = new WeakMap<Node, number>();
  private readonly predicate: (entry: Entry) => unknown;
  /** The filter that a row must pass first. */
  private readonly parent: Filter | undefined;

  constructor(predicate: Filter['predicate'], parent: Filter | undefined) {
    this.predicate = checkFunction('A filter', predicate);
    this.parent = parent;
  }

  /** Of the rows of a run whose bits are given, those that pass. */
  passing(run: Run, rows: number): number {
    const { predicate, parent } = this;
    const wanted = parent === undefined ? rows : parent.passing(run, rows);
    let verdicts = this.verdicts.get(run);
    if (verdicts === undefined) {
      verdicts = { tested: 0, passed: 0 };
      this.verdicts.set(run, verdicts);
    }
    for (let untested = wanted & ~verdicts.tested, i = 0; untested !== 0; untested >>>= 1, i++) {
      if (untested & 1 && checkSynchronous('A filter', predicate(entryOf(run.keys[i] as Row))))
        verdicts.passed |= 1 << i;
    }
    verdicts.tested |= wanted;
    return verdicts.passed & wanted;
  }

  /**
   * The index of the row of a span that passes after `skip` others have, or the complement (`~`) of the number that
   * pass if there are too few. It looks no further than that row's run.
   */
  find(tree: Tree, span: Span, skip: number, reverse = false): number {
    let seen = 0;
    const inRun = (run: Run, start: number): number => {
      const passed = this.passing(run, bitsWithin(run, start, span));
      for (let step = 0; passed !== 0 && step < run.keys.length; step++) {
        const i = reverse ? run.keys.length - 1 - step : step;
        if (passed & (1 << i) && seen++ === skip) return start + i;
      }
      return -1;
    };
    const inTree = (node: Tree, offset: number): number => {
      if (node === null || offset >= span.to || offset + node.size <= span.from) return -1;
      const isWhole = offset >= span.from && offset + node.size <= span.to;
      const before = seen;
      const count = isWhole ? this.counts.get(node) : undefined;
      if (count !== undefined && seen + count <= skip) {
        seen += count;
        return -1;
      }
      const end = offset + node.size - sizeOf(node.right);
      let index = reverse ? inTree(node.right, end) : inTree(node.left, offset);
      if (index < 0) index = inRun(node.run, offset + sizeOf(node.left));
      if (index < 0) index = reverse ? inTree(node.left, offset) : inTree(node.right, end);
      if (index < 0 && isWhole) this.counts.set(node, seen - before);
      return index;
    };
    const index = inTree(tree, 0);
    return index < 0 ? ~seen : index;
  }

  /** The rows of a span that pass, found one run at a time. */
  *scan(tree: Tree, span: Span, reverse: boolean): IterableIterator<Row> {
    for (let rest = span; ; ) {
      let index = this.find(tree, rest, 0, reverse);
      if (index < 0) return;
      const { run, start } = runAt(tree as Node, index);
      const passed = this.passing(run, bitsWithin(run, start, rest));
      for (; index >= start && index < start + run.keys.length; index += reverse ? -1 : 1)
        if (passed & (1 << (index - start))) yield run.keys[index - start] as Row;
      rest = reverse ? { from: span.from, to: start } : { from: index, to: span.to };
    }
  }
}

/** The run that has the row at an index, and the index of its first row. */
function runAt(node: Node, index: number, offset = 0): { run: Run; start: number } {
  const start = offset + sizeOf(node.left);
  const end = start + node.run.keys.length;
  if (index < start) return runAt(node.left as Node, index, offset);
  return index < end ? { run: node.run, start } : runAt(node.right as Node, index, end);
}
