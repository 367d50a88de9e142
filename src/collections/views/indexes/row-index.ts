/** A view's index of one version. It is persistent, so an update that throws half way leaves nothing behind. */
import type { Change } from '../../../base/types';
import { type Column, withInserted, withRemoved, withReplaced } from '../../../tree/arrays';
import { isDraft } from '../../../tree/drafts';
import { freshRunLength, joinRuns } from '../../../tree/join/join';
import type { Tree } from '../../../tree/node';
import { forEachEntry } from '../../../tree/read/scan';
import type { Rules } from '../../../tree/rules';
import { assembleRun, entryAt, type Run, withValues } from '../../../tree/run';
import { insertEntry, removeEntry } from '../../../tree/run-edits';
import { editTree } from '../../../tree/write/edit';
import { membersOf, type Plan, type Row } from './rows';
import { groupRows, sortRows } from './sort-rows';

export interface RowIndex {
  /** From each key to its row. */
  readonly byKey: Tree;
  /** The rows in the view's order. Each is both the key and the value of its entry. */
  readonly sorted: Tree;
  /** Whether a row's value is an immer draft, which will be revoked, so that the index must not be kept. */
  readonly hasDraft: boolean;
}

export const EMPTY_INDEX: RowIndex = { byKey: null, sorted: null, hasDraft: false };

const hasDraft = (row: Row | undefined): boolean => isDraft(row?.value);

const runOfRows = (rows: Column, rank: number): Run => assembleRun(rows, rows, null, 0, rank);

const runByKey = (rows: readonly Row[], rank: number): Run => {
  const keys = rows.map(({ key }) => key);
  return assembleRun(keys, rows, null, 0, rank);
};

function treeOfRows(rules: Rules, rows: readonly Row[], runOf: (rows: Row[], rank: number) => Run): Tree {
  const length = freshRunLength(rules);
  const runAt = (index: number, rank: number): Run => runOf(rows.slice(index * length, (index + 1) * length), rank);
  return joinRuns(rules, rows.length, runAt, 0, Math.ceil(rows.length / length));
}

function collectRows(plan: Plan, tree: Tree, rows: Row[]): Row[] {
  for (; tree !== null; tree = tree.right) {
    collectRows(plan, tree.left, rows);
    for (let i = 0; i < tree.run.keys.length; i++) {
      const row = plan.rowOf(entryAt(tree.run, i));
      if (row !== undefined) rows.push(row);
    }
  }
  return rows;
}

export function buildIndex(plan: Plan, source: Tree): RowIndex {
  const rows = collectRows(plan, source, []);
  return {
    byKey: treeOfRows(plan.byKey, rows, runByKey),
    sorted: treeOfRows(plan.sorted, sortRows(rows, plan.sorting), runOfRows),
    hasDraft: rows.some(hasDraft),
  };
}

export function buildGroups(plan: Plan, index: RowIndex): Tree {
  const rows: Row[] = [];
  forEachEntry(index.sorted, (row) => {
    for (const member of membersOf(row as Row)) rows.push(member);
  });
  return treeOfRows(plan.grouped, groupRows(rows, plan.grouping), runOfRows);
}

/** Gives `undefined` if `before` is not where it belongs, as when a comparator has changed its mind. */
function replaceRow(rules: Rules, tree: Tree, before: Row | undefined, after: Row | undefined): Tree | undefined {
  const stays = before !== undefined && after !== undefined && rules.keys.comparator(before, after) === 0;
  let isSound = true;
  if (before !== undefined) {
    tree = editTree(rules, tree, before, (run, index) => {
      isSound = index >= 0 && run.keys[index] === before;
      if (!isSound) return run;
      return runOfRows(stays ? withReplaced(run.keys, index, after) : withRemoved(run.keys, index), run.rank);
    });
  }
  if (after !== undefined && !stays) {
    tree = editTree(rules, tree, after, (run, index) => {
      isSound &&= index < 0;
      return isSound ? runOfRows(withInserted(run.keys, ~index, after), run.rank) : run;
    });
  }
  return isSound ? tree : undefined;
}

/** The index after a change to its source, or `undefined` if it has to be built again. */
export function updateIndex(plan: Plan, index: RowIndex, change: Change): RowIndex | undefined {
  const after = change.after && plan.rowOf(change.after);
  const { weights } = plan.byKey;
  let before: Row | undefined;
  const byKey = editTree(plan.byKey, index.byKey, change.key, (run, at) => {
    if (at < 0) return after === undefined ? run : insertEntry(weights, run, ~at, after.key, after, null);
    before = run.values[at] as Row;
    return after === undefined ? removeEntry(weights, run, at) : withValues(run, withReplaced(run.values, at, after));
  });
  if (before === after) return index;
  const sorted = replaceRow(plan.sorted, index.sorted, before, after);
  return sorted === undefined ? undefined : { byKey, sorted, hasDraft: index.hasDraft || hasDraft(after) };
}

/** The tree of groups after a change to `byKey`, or `undefined` if it has to be built again. */
export function updateGroups(plan: Plan, tree: Tree, change: Change): Tree | undefined {
  const before = membersOf(change.before?.value as Row | undefined);
  const after = membersOf(change.after?.value as Row | undefined);
  if (before.length === 1 && after.length === 1) return replaceRow(plan.grouped, tree, before[0], after[0]);
  let updated: Tree | undefined = tree;
  for (const row of before) if (updated !== undefined) updated = replaceRow(plan.grouped, updated, row, undefined);
  for (const row of after) if (updated !== undefined) updated = replaceRow(plan.grouped, updated, undefined, row);
  return updated;
}
