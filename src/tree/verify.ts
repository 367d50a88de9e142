import { describe, TreapError } from '../base/errors';
import { createNode, MAX_HEIGHT, type Node, type Tree } from './node';
import { checkKey, checkWeight, compare, precedes } from './order';
import type { Rules } from './rules';
import { findLightest, weightAt } from './run';

function isNode(node: Node): boolean {
  const { keys, values, weights, rank } = node?.run ?? {};
  const fits = (column: unknown): boolean => Array.isArray(column) && column.length === keys.length;
  return Array.isArray(keys) && fits(values) && (weights === null || fits(weights)) && Number.isInteger(rank);
}

/** Trusts nothing. Keys must rise at every step, so a node that is reachable twice ends the walk at once. */
export function verifyTree(rules: Rules, tree: Tree): void {
  let previous: unknown;
  const ties = (cached: unknown, weight: unknown): boolean =>
    typeof weight === 'number'
      ? Object.is(cached, weight)
      : cached !== undefined && compare(rules.weights, cached, weight) === 0;

  function visit(node: Tree, depth: number, onRightEdge: boolean): void {
    if (node === null) return;
    const demand = (holds: boolean, invariant: string, problem: string): void => {
      if (holds) return;
      throw new TreapError(
        'BROKEN_INVARIANT',
        `Broken ${invariant} at key ${describe(node?.low)}: ${problem}. It is damaged, or was built with other options.`,
      );
    };
    demand(isNode(node), 'shape', 'this is not a node');
    demand(depth <= MAX_HEIGHT, 'shape', 'the tree is cyclic or too deep');
    visit(node.left, depth + 1, false);

    const { keys, weights, lightest } = node.run;
    const atEnd = previous === undefined || (onRightEdge && node.right === null);
    const fits = keys.length >= (atEnd ? 1 : rules.minRun) && keys.length <= rules.maxRun;
    demand(fits, 'run lengths', `a run holds ${keys.length} entries`);
    for (const key of keys) {
      checkKey(rules.keys, key);
      demand(previous === undefined || precedes(rules.keys, previous, key), 'order', 'keys do not rise');
      previous = key;
    }
    demand(compare(rules.keys, node.low, keys[0]) === 0, 'order', 'the cached first key is wrong');
    for (const weight of weights ?? []) checkWeight(rules.weights, weight);
    const marked = lightest === findLightest(rules.weights, weights);
    demand(
      marked && ties(node.run.least, weightAt(node.run, lightest)),
      'least weights',
      'the cached least weight is wrong',
    );
    visit(node.right, depth + 1, onRightEdge);

    const { size, least } = createNode(rules.weights, node.left, node.run, node.right);
    demand(node.size === size, 'sizes', `the size should be ${size}`);
    demand(ties(node.least, least), 'least weights', 'the cached least weight is wrong');
    demand(rules.scheme.holds(node), 'rank', `the ${rules.scheme.name} rule does not hold`);
  }

  visit(tree, 1, true);
}
