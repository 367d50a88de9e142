/**
 * Union, intersection and difference. The larger tree is the frame: each of its runs splits the other tree, and
 * the results are joined again. The splits are spans of indexes, not new trees, so that a subtree which both
 * trees share is still the same object when the recursion meets it.
 */
import { refuse } from '../../base/arguments';
import type { Resolver } from '../../base/types';
import { withParts } from '../join/join';
import { type Node, sizeOf, type Tree } from '../node';
import { checkWeight, compare } from '../order';
import { rebuiltRun } from '../read/diff';
import { Scan } from '../read/scan';
import { countBelow, countThrough } from '../read/search';
import type { Rules } from '../rules';
import { entryAt, lastKey, type Run, RunBuilder, weightAt } from '../run';
import { sliceTree } from './cut';

/** Which keys a combination keeps, and whose entry stands for a key that both trees hold. */
export type Combination = readonly [onlyInA: boolean, onlyInB: boolean, inBoth: 'a' | 'b' | 'neither' | Resolver];

export function combine(rules: Rules, a: Tree, b: Tree, [onlyInA, onlyInB, inBoth]: Combination): Tree {
  const frameIsA = sizeOf(a) >= sizeOf(b);
  const keepsFrame = frameIsA ? onlyInA : onlyInB;
  const keepsOther = frameIsA ? onlyInB : onlyInA;

  function addCommon(into: RunBuilder, runA: Run, indexA: number, runB: Run, indexB: number): void {
    if (inBoth === 'a') {
      into.copy(runA, indexA);
    } else if (inBoth === 'b') {
      into.add(runA.keys[indexA], runB.values[indexB], weightAt(runB, indexB));
    } else if (inBoth !== 'neither') {
      const result = inBoth(entryAt(runA, indexA), entryAt(runB, indexB));
      if (!('value' in Object(result))) refuse('The result of resolve', '{ value, weight? }', result);
      checkWeight(rules.weights, result.weight);
      into.add(runA.keys[indexA], result.value, result.weight === undefined ? weightAt(runA, indexA) : result.weight);
    }
  }

  function combineRun(run: Run, other: Node, from: number, to: number): Run {
    if (from === to && keepsFrame) return run;
    const merged = new RunBuilder();
    const others = new Scan(rules.weights, other, from, to);
    const { keys } = run;
    let i = 0;
    // The span ends at the run's last key, so `i` stays inside the run.
    for (let j = others.advance(); j >= 0; j = others.advance()) {
      const key = others.run.keys[j];
      let order = compare(rules.keys, keys[i], key);
      for (; order < 0 && i + 1 < keys.length; order = compare(rules.keys, keys[++i], key)) {
        if (keepsFrame) merged.copy(run, i);
      }
      if (order !== 0) {
        if (keepsOther) merged.copy(others.run, j);
      } else if (frameIsA) {
        addCommon(merged, run, i++, others.run, j);
      } else {
        addCommon(merged, others.run, j, run, i++);
      }
    }
    for (; keepsFrame && i < keys.length; i++) merged.copy(run, i);
    return rebuiltRun(rules.weights, run, merged);
  }

  function combineTrees(frame: Tree, other: Tree, from: number, to: number): Tree {
    if (other === null || from === to) return keepsFrame ? frame : null;
    // A resolver must see every common key, or its result would depend on what happens to be shared.
    if (frame === other && to - from === frame.size && typeof inBoth === 'string') {
      return inBoth === 'neither' ? null : frame;
    }
    const start = sizeOf(other.left);
    const end = start + other.run.keys.length;
    if (to <= start) return combineTrees(frame, other.left, from, to);
    if (from >= end) return combineTrees(frame, other.right, from - end, to - end);
    if (frame === null) return keepsOther ? sliceTree(rules, other, from, to) : null;
    const below = countBelow(rules.keys, other, frame.low);
    const through = below === to ? to : countThrough(rules.keys, other, lastKey(frame.run));
    const left = combineTrees(frame.left, other, from, below);
    const run = combineRun(frame.run, other, below, through);
    return withParts(rules, frame, left, run, combineTrees(frame.right, other, through, to));
  }

  const result = frameIsA ? combineTrees(a, b, 0, sizeOf(b)) : combineTrees(b, a, 0, sizeOf(a));
  const onlyRemovesFromA = !onlyInB && typeof inBoth === 'string';
  return onlyRemovesFromA && sizeOf(result) === sizeOf(a) ? a : result;
}
