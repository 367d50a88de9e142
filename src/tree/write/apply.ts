/** Many changes in one pass, which copies each node and run that they touch once. */
import type { Change } from '../../base/types';
import { glue, withChild, withParts } from '../join/join';
import type { Tree } from '../node';
import { compare, precedes } from '../order';
import { rebuiltRun } from '../read/diff';
import { searchKeys } from '../read/search';
import type { Rules } from '../rules';
import { EMPTY_RUN, lastKey, type Run, RunBuilder } from '../run';

/** The keys of `changes` must rise. */
export function applyInOrder(rules: Rules, tree: Tree, changes: readonly Change[]): Tree {
  const changedKeys = changes.map(({ key }) => key);

  function applyToRun(run: Run, from: number, to: number): Run {
    if (from === to) return run;
    const { keys } = run;
    const merged = new RunBuilder();
    let i = 0;
    for (let next = from; next < to; next++) {
      const { key, after } = changes[next];
      for (; i < keys.length && precedes(rules.keys, keys[i], key); i++) merged.copy(run, i);
      const kept = i < keys.length && compare(rules.keys, keys[i], key) === 0 ? keys[i++] : key;
      if (after) merged.add(kept, after.value, after.weight ?? null);
    }
    for (; i < keys.length; i++) merged.copy(run, i);
    return rebuiltRun(rules.weights, run, merged);
  }

  function applyToTree(node: Tree, from: number, to: number): Tree {
    if (from === to) return node;
    if (node === null) return glue(rules, null, applyToRun(EMPTY_RUN, from, to), null);
    const first = searchKeys(rules.keys, changedKeys, node.low, from, to);
    const start = first < 0 ? ~first : first;
    const last = searchKeys(rules.keys, changedKeys, lastKey(node.run), start, to);
    const end = last < 0 ? ~last : last + 1;
    const left = applyToTree(node.left, from, start);
    const right = applyToTree(node.right, end, to);
    if (start === to && node.left !== null) return withChild(rules, node, left, right, node.left, left);
    if (end === from && node.right !== null) return withChild(rules, node, left, right, node.right, right);
    return withParts(rules, node, left, applyToRun(node.run, start, end), right);
  }

  return applyToTree(tree, 0, changes.length);
}
