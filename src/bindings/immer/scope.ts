/**
 * Drafts of any number of values, all in one immer scope. With a scope each, a part of one value that is moved into
 * another would be left there as a revoked proxy.
 */
import { produce } from 'immer';

/** immer drafts only what it finds in the base, so the base is a tree of cells, each filled just before it is read. */
interface Cell {
  value?: unknown;
  next?: [Cell, Cell];
  results?: unknown[];
}

/** Runs `work` with a function that drafts a value, and gives the values that `work` returns, finished. */
export function withDrafts(work: (draftOf: (value: unknown) => unknown) => unknown[]): unknown[] {
  const top: Cell = { next: [{}, {}] };
  const finished = produce(top, (topDraft) => {
    const bases = [top];
    const drafts: Cell[] = [topDraft];
    const childOf = (cells: Cell[], index: number): Cell => (cells[(index - 1) >> 1].next as Cell[])[index % 2];
    topDraft.results = work((value) => {
      const index = bases.length;
      bases.push(Object.assign(childOf(bases, index), { value, next: [{}, {}] }));
      drafts.push(childOf(drafts, index));
      return drafts[index].value;
    });
  });
  return finished.results as unknown[];
}
