/**
 * A tree under a batch of edits. A node is copied the first time an edit passes it and changed in place from
 * then on. Sizes, least weights, run lengths and balance are all put right once, by `settle`.
 */
import type { Entry } from '../types';
import type { RunEdit } from './edit';
import { lighterChild, peekLightest } from './heap';
import { glue } from './join';
import { assembleNode, leastOf, type Node, sizeOf, type Tree } from './node';
import { checkKey, precedes } from './order';
import type { Rules } from './rules';
import { EMPTY_RUN, entryAt, type Run, removeEntry } from './run';
import { searchKeys } from './search';

type OwnNode = { -readonly [Field in keyof Node]: Node[Field] };

// A negative size marks a node as the batch's own, so no owner field has to be removed afterwards.
const OWN = -1;
const OWN_WITH_LEAST = -2;

function own(node: Node): OwnNode {
  if (node.size > 0) return assembleNode(node.left, node.right, node.low, node.run, OWN, node.least);
  (node as OwnNode).size = OWN;
  return node;
}

function settle(rules: Rules, tree: Tree): Tree {
  if (tree === null || tree.size > 0) return tree;
  return glue(rules, settle(rules, tree.left), tree.run, settle(rules, tree.right));
}

function refreshLeast(rules: Rules, node: OwnNode | null): void {
  if (node === null || node.size !== OWN) return;
  refreshLeast(rules, node.left);
  refreshLeast(rules, node.right);
  node.least = leastOf(rules.weights, node.left, node.run, node.right);
  node.size = OWN_WITH_LEAST;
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
    return settle(this.rules, this.top);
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
      this.reset(glue(rules, null, edit(EMPTY_RUN, ~0), null));
      return this.top !== null;
    }
    const node = this.ownPathTo(key, this.top);
    const before = node.run;
    const run = edit(before, searchKeys(rules.keys, before.keys, key));
    this.setRun(node, run);
    return run !== before;
  }

  pop(): Entry | undefined {
    if (this.top === null) return undefined;
    const order = this.rules.weights;
    refreshLeast(this.rules, this.top);
    let node = own(this.top);
    this.top = node;
    for (let child = lighterChild(order, node); child !== null; child = lighterChild(order, node)) {
      if (child === node.left) node = node.left = own(child);
      else node = node.right = own(child);
    }
    const { run } = node;
    this.setRun(node, removeEntry(order, run, run.lightest));
    return entryAt(run, run.lightest);
  }

  private setRun(node: OwnNode, run: Run): void {
    const length = run.keys.length;
    this.size += length - node.run.keys.length;
    node.run = run;
    // A search cannot pass an empty run, and a very long one is slow to copy.
    if (length === 0 || length > 2 * this.rules.maxRun) this.top = this.snapshot();
    else node.low = run.keys[0];
  }

  private ownPathTo(key: unknown, top: Node): OwnNode {
    const order = this.rules.keys;
    let node = own(top);
    let found: OwnNode | undefined;
    this.top = node;
    for (;;) {
      if (precedes(order, key, node.low)) {
        if (node.left === null) return found ?? node;
        node = node.left = own(node.left);
      } else {
        found = node;
        if (node.right === null) return found;
        node = node.right = own(node.right);
      }
    }
  }
}
