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

/** A smaller subtree is quicker to count again from its runs than to put in a `WeakMap`. */
const LEAST_COUNTED = 256;

const bitsBelow = (count: number): number => (count <= 0 ? 0 : count >= 32 ? -1 : ~(-1 << count));

/** The bits of those rows of a run, which starts at index `start`, that are in a span. */
const bitsWithin = (run: Run, start: number, { from, to }: Span): number =>
  bitsBelow(Math.min(to - start, run.values.length)) & ~bitsBelow(from - start);

export class Filter {
  private readonly verdicts = new WeakMap<Run, Verdicts>();
  private readonly counts = new WeakMap<Node, number>();
  /** Written only so that the engine does not drop the reads in `test`. */
  protected touched = false;
  private readonly predicate: (entry: Entry) => unknown;
  /** The filter that a row must pass first. */
  private readonly parent: Filter | undefined;

  constructor(predicate: Filter['predicate'], parent: Filter | undefined) {
    this.predicate = checkFunction('A filter', predicate);
    this.parent = parent;
  }

  /** Of the rows of a run whose bits are given, those that pass. */
  passing(run: Run, rows: number): number {
    const { parent } = this;
    const wanted = parent === undefined ? rows : parent.passing(run, rows);
    let verdicts = this.verdicts.get(run);
    if (verdicts === undefined) {
      verdicts = { tested: 0, passed: 0 };
      this.verdicts.set(run, verdicts);
    }
    const untested = wanted & ~verdicts.tested;
    if (untested !== 0) verdicts.passed |= this.test(run, untested);
    verdicts.tested |= untested;
    return verdicts.passed & wanted;
  }

  private test({ keys, values }: Run, untested: number): number {
    const { predicate } = this;
    const rows = values as readonly Row[];
    // Sorted rows lie all over the memory. Touching them in a tight loop first lets their cache misses overlap.
    if (keys === values) for (let i = 0; i < rows.length; i++) this.touched = typeof rows[i].value === 'object';
    let passed = 0;
    for (let i = 0; i < rows.length; i++)
      if (untested & (1 << i) && checkSynchronous('A filter', predicate(entryOf(rows[i])))) passed |= 1 << i;
    return passed;
  }

  /**
   * The index of the row of a span that passes after `skip` others have, or the complement (`~`) of the number that
   * pass if there are too few. It looks no further than that row's run.
   */
  find(tree: Tree, span: Span, skip: number, reverse = false): number {
    let seen = 0;
    const inRun = (run: Run, start: number): number => {
      // Each turn takes the lowest bit that is left, or the highest.
      for (let rest = this.passing(run, bitsWithin(run, start, span)); rest !== 0; seen++) {
        const i = 31 - Math.clz32(reverse ? rest : rest & -rest);
        if (seen === skip) return start + i;
        rest ^= 1 << i;
      }
      return -1;
    };
    const inTree = (node: Tree, offset: number): number => {
      if (node === null || offset >= span.to || offset + node.size <= span.from) return -1;
      const isCached = node.size >= LEAST_COUNTED && offset >= span.from && offset + node.size <= span.to;
      const before = seen;
      const count = isCached ? this.counts.get(node) : undefined;
      if (count !== undefined && seen + count <= skip) {
        seen += count;
        return -1;
      }
      const end = offset + node.size - sizeOf(node.right);
      let index = reverse ? inTree(node.right, end) : inTree(node.left, offset);
      if (index < 0) index = inRun(node.run, offset + sizeOf(node.left));
      if (index < 0) index = reverse ? inTree(node.left, offset) : inTree(node.right, end);
      if (index < 0 && isCached) this.counts.set(node, seen - before);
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
      for (; index >= start && index < start + run.values.length; index += reverse ? -1 : 1)
        if (passed & (1 << (index - start))) yield run.values[index - start] as Row;
      rest = reverse ? { from: span.from, to: start } : { from: index, to: span.to };
    }
  }
}

/** The run that has the row at an index, and the index of its first row. */
function runAt(node: Node, index: number, offset = 0): { run: Run; start: number } {
  const start = offset + sizeOf(node.left);
  const end = start + node.run.values.length;
  if (index < start) return runAt(node.left as Node, index, offset);
  return index < end ? { run: node.run, start } : runAt(node.right as Node, index, end);
}
