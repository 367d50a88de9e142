/**
 * A tree under a batch of edits. A node is copied the first time an edit passes it and changed in place from
 * then on. Sizes, least weights, run lengths and balance are all put right once, by `settle`.
 */
import type { Entry } from '../base/types';
import { editTree } from './edit';
import { lighterChild, peekLightest } from './heap';
import { fitsInPlace, glue } from './join';
import { assembleNode, leastOf, type Node, sizeOf, type Tree } from './node';
import { checkKey, precedes } from './order';
import type { Rules } from './rules';
import { entryAt } from './run';
import { freshColumns, type RunEdit, removeEntry } from './run-edits';
import { searchKeys } from './search';

type OwnNode = { -readonly [Field in keyof Node]: Node[Field] };

// A negative size marks a node as the batch's own, so no owner field has to be removed afterwards. Its low bits say
// which of the run's arrays are the batch's own too, and whether the node's least weight is out of date.
const OWN = -16;
const STALE = 8;

function own(node: Node): OwnNode {
  if (node.size > 0) return assembleNode(node.left, node.right, node.low, node.run, OWN | STALE, node.least);
  (node as OwnNode).size |= STALE;
  return node;
}

function ownChild(parent: OwnNode, child: Node): OwnNode {
  const owned = own(child);
  // Most of a path is owned already, and writing a pointer has a cost even when it changes nothing.
  if (owned !== child) {
    if (child === parent.left) parent.left = owned;
    else parent.right = owned;
  }
  return owned;
}

/** Whether a child, now that it is settled, still fits under its parent. */
function stillFits(rules: Rules, before: Tree, after: Tree): boolean {
  return after === before || fitsInPlace(rules, before as Node, after);
}

function settle(rules: Rules, node: OwnNode | null): Tree {
  if (node === null || node.size > 0) return node;
  const { run } = node;
  const { length } = run.keys;
  const left = settle(rules, node.left);
  const right = settle(rules, node.right);
  const isSound = length >= rules.minRun && length <= rules.maxRun && rules.scheme.ranksSuffice;
  if (!isSound || !stillFits(rules, node.left, left) || !stillFits(rules, node.right, right))
    return glue(rules, left, run, right);
  node.left = left;
  node.right = right;
  node.size = sizeOf(left) + length + sizeOf(right);
  node.least = leastOf(rules.weights, left, run, right);
  return node;
}

function refreshLeast(rules: Rules, node: OwnNode | null): void {
  if (node === null || node.size > 0 || (node.size & STALE) === 0) return;
  refreshLeast(rules, node.left);
  refreshLeast(rules, node.right);
  node.least = leastOf(rules.weights, node.left, node.run, node.right);
  node.size &= ~STALE;
}

export class Transient {
  /** Fit for searching by key, and for nothing else. */
  top: Tree;
  size: number;
  private readonly rules: Rules;

  constructor(rules: Rules, tree: Tree) {
    this.rules = rules;
    this.top = tree;
    this.size = sizeOf(tree);
  }

  /** An ordinary tree of the present entries, which later edits leave alone. */
  snapshot(): Tree {
    this.top = settle(this.rules, this.top);
    return this.top;
  }

  reset(tree: Tree): void {
    this.top = tree;
    this.size = sizeOf(tree);
  }

  peek(): Entry | undefined {
    refreshLeast(this.rules, this.top);
    return peekLightest(this.rules.weights, this.top);
  }

  /** Gives whether the edit changed anything. */
  edit(key: unknown, edit: RunEdit): boolean {
    const { rules } = this;
    checkKey(rules.keys, key);
    if (this.top === null) {
      this.reset(editTree(rules, null, key, edit));
      return this.top !== null;
    }
    const node = this.ownPathTo(key, this.top);
    return this.editRun(node, searchKeys(rules.keys, node.run.keys, key), edit);
  }

  pop(): Entry | undefined {
    if (this.top === null) return undefined;
    const order = this.rules.weights;
    refreshLeast(this.rules, this.top);
    let node = own(this.top);
    this.top = node;
    for (let child = lighterChild(order, node); child !== null; child = lighterChild(order, node)) {
      node = ownChild(node, child);
    }
    const entry = entryAt(node.run, node.run.lightest);
    this.editRun(node, node.run.lightest, (run, index, owned) => removeEntry(order, run, index, owned));
    return entry;
  }

  private editRun(node: OwnNode, index: number, edit: RunEdit): boolean {
    const before = node.run;
    const lengthBefore = before.keys.length;
    const run = edit(before, index, node.size);
    const { length } = run.keys;
    this.size += length - lengthBefore;
    node.size |= freshColumns(before, run);
    node.run = run;
    // A search cannot pass an empty run, and a very long one is slow to copy.
    if (length === 0 || length > 2 * this.rules.maxRun) this.snapshot();
    else node.low = run.keys[0];
    return run !== before;
  }

  private ownPathTo(key: unknown, top: Node): OwnNode {
    const order = this.rules.keys;
    let node = own(top);
    let found: OwnNode | undefined;
    this.top = node;
    for (;;) {
      const goesLeft = precedes(order, key, node.low);
      if (!goesLeft) found = node;
      const child = goesLeft ? node.left : node.right;
      if (child === null) return found ?? node;
      node = ownChild(node, child);
    }
  }
}
