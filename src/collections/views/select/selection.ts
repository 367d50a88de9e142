/** The rows that a view has in one version: some spans of a tree, less those that a filter leaves out. */
import { checkCount, checkInteger } from '../../../base/arguments';
import { compareNatural } from '../../../base/comparators';
import type { Tree } from '../../../tree/node';
import { createOrder } from '../../../tree/order';
import { RANGE_FIELDS, type Span } from '../../../tree/read/range';
import { Scan } from '../../../tree/read/scan';
import type { Row } from '../indexes/rows';
import type { WindowOptions } from '../types';
import type { Filter } from './filter';
import { intersect } from './spans';

export interface Selection {
  readonly tree: Tree;
  /** In order, and not overlapping. */
  readonly spans: readonly Span[];
  readonly filter: Filter | undefined;
}

export const WINDOW_FIELDS = /* @__PURE__ */ RANGE_FIELDS.concat('offset', 'limit');

/** The part of a selection between two indexes of its tree. */
export const clip = ({ tree, spans, filter }: Selection, from: number, to: number): Selection => ({
  tree,
  spans: intersect(spans, [{ from, to }]),
  filter,
});

const inOrder = ({ spans }: Selection, reverse: boolean): readonly Span[] => (reverse ? [...spans].reverse() : spans);

/** The index in the tree of the row after `skip` others, or the complement (`~`) of the number of rows if it has too few. */
export function findRow(selection: Selection, skip: number, reverse = false): number {
  const { tree, filter } = selection;
  let seen = 0;
  for (const span of inOrder(selection, reverse)) {
    const { from, to } = span;
    const rest = skip - seen;
    if (filter === undefined && rest < to - from) return reverse ? to - 1 - rest : from + rest;
    const index = filter === undefined ? ~(to - from) : filter.find(tree, span, rest, reverse);
    if (index >= 0) return index;
    seen += ~index;
  }
  return ~seen;
}

export const countRows = (selection: Selection): number => ~findRow(selection, Infinity);

/** What `offset` and `limit` leave of a selection. In `reverse`, they count from its end. */
export function windowOf(selection: Selection, window: WindowOptions<unknown>, reverse = false): Selection {
  const { offset = 0, limit = Infinity } = window;
  checkInteger('offset', offset, 0);
  if (checkCount('limit', limit) === 0) return clip(selection, 0, 0);
  if (offset === 0 && limit === Infinity) return selection;
  const first = findRow(selection, offset, reverse);
  if (first < 0) return clip(selection, 0, 0);
  const last = limit === Infinity ? -1 : findRow(selection, offset + limit - 1, reverse);
  return reverse ? clip(selection, last, first + 1) : clip(selection, first, last < 0 ? Infinity : last + 1);
}

/** Rows have no weights, so a scan never uses this. */
const WEIGHTS = /* @__PURE__ */ createOrder(compareNatural);

class SpanScan<T> extends Scan {
  private readonly pick: (row: Row) => T;

  constructor(tree: Tree, { from, to }: Span, reverse: boolean, pick: (row: Row) => T) {
    super(WEIGHTS, tree, from, to, reverse);
    this.pick = pick;
  }

  next(): IteratorResult<T> {
    const index = this.advance();
    return {
      done: index < 0,
      value: index < 0 ? undefined : this.pick(this.run.keys[index] as Row),
    } as IteratorResult<T>;
  }
}

function* scanSpans<T>(selection: Selection, reverse: boolean, pick: (row: Row) => T): IterableIterator<T> {
  const { tree, filter } = selection;
  for (const span of inOrder(selection, reverse)) {
    if (filter === undefined) yield* new SpanScan(tree, span, reverse, pick);
    else for (const row of filter.scan(tree, span, reverse)) yield pick(row);
  }
}

/** Iterates `pick(row)` lazily. The usual selection, one whole span, does without a generator, which is slower. */
export function scanRows<T>(selection: Selection, reverse: boolean, pick: (row: Row) => T): IterableIterator<T> {
  const { tree, spans, filter } = selection;
  const isOneSpan = filter === undefined && spans.length === 1;
  return isOneSpan ? new SpanScan(tree, spans[0], reverse, pick) : scanSpans(selection, reverse, pick);
}
