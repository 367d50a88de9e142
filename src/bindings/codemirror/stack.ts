/**
 * The steps that undo, or redo, would take in turn. Only the nearest are in memory, with what the tree does not store:
 * their effects, and the moves of the cursor between them. The others are read from the tree when their turn comes.
 * An external change rebases only the top step, which hands it down when it is taken.
 */
import type { ChangeDesc, EditorSelection } from '@codemirror/state';
import { findStep, readStep, rebase, type Step } from './steps';
import { type Direction, hasVersion, type Tree } from './version';

export interface Level {
  /** `null` at the end of the history. */
  readonly step: Step | null;
  /** The selections that the cursor has left since, oldest first. */
  readonly selections: readonly EditorSelection[];
}

/** Never empty. The top is last. */
export type Stack = readonly Level[];

const NO_SELECTIONS: readonly EditorSelection[] = [];
const MAX_SELECTIONS = 200;

export const levelOf = (step: Step | null): Level => ({ step, selections: NO_SELECTIONS });

export const EMPTY_STACK: Stack = [{ step: null, selections: NO_SELECTIONS }];

export const topOf = (stack: Stack): Level => stack[stack.length - 1];

/** The next step, unless the tree's limit has dropped where it leads. */
export function nextStep(tree: Tree, stack: Stack): Step | null {
  const { step } = topOf(stack);
  return step !== null && hasVersion(tree, step.target) ? step : null;
}

export function withTop(stack: Stack, level: Level): Stack {
  const copy = stack.slice();
  copy[copy.length - 1] = level;
  return copy;
}

/** It keeps at least `depth` steps in memory. */
export function push(stack: Stack, step: Step, depth: number): Stack {
  return [...(stack.length > 2 * depth + 1 ? stack.slice(-depth - 1) : stack), levelOf(step)];
}

export function pushSelection(stack: Stack, selection: EditorSelection): Stack {
  const { step, selections } = topOf(stack);
  if (selections[selections.length - 1]?.eq(selection)) return stack;
  return withTop(stack, { step, selections: [...selections.slice(-MAX_SELECTIONS), selection] });
}

/** The stack of a version. It passes over steps that change no text, whose effects were not stored. */
export function readStack(tree: Tree, direction: Direction, id: number): Stack {
  let step = readStep(tree, direction, id);
  while (step?.changes.empty) {
    const { target, mapping } = step;
    step = readStep(tree, direction, target);
    if (step && mapping) step = rebase(step, mapping);
  }
  return [levelOf(step)];
}

const below = (tree: Tree, direction: Direction, stack: Stack, top: Step): Stack =>
  stack.length > 1 ? stack.slice(0, -1) : readStack(tree, direction, top.target);

/** The stack after an external change. A step that has nothing left to change is dropped. */
export function rebaseStack(tree: Tree, direction: Direction, stack: Stack, external: ChangeDesc): Stack {
  for (let selections = NO_SELECTIONS; ; ) {
    selections = [...topOf(stack).selections.map((selection) => selection.map(external)), ...selections];
    const top = nextStep(tree, stack);
    if (top === null) return [{ step: null, selections }];
    const step = rebase(top, external);
    if (!step.changes.empty || step.effects.length > 0) return withTop(stack, { step, selections });
    stack = below(tree, direction, stack, step);
    external = step.mapping as ChangeDesc;
  }
}

/** The stack once its top step is taken. */
export function pop(tree: Tree, direction: Direction, stack: Stack, top: Step): Stack {
  const rest = below(tree, direction, stack, top);
  return top.mapping ? rebaseStack(tree, direction, rest, top.mapping) : rest;
}

/** A toolbar asks for the depth on every keystroke, and the lowest step in memory seldom changes. */
const depthsBelow = /* @__PURE__ */ new WeakMap<Step, number>();

export function depthOf(tree: Tree, direction: Direction, stack: Stack): number {
  const inMemory = stack.filter(({ step }) => step !== null && hasVersion(tree, step.target)).length;
  const lowest = stack[0].step;
  if (lowest === null || inMemory < stack.length) return inMemory;
  let depth = tree.limit === null ? depthsBelow.get(lowest) : undefined;
  if (depth === undefined) {
    depth = 0;
    for (let found = findStep(tree, direction, lowest.target); found; found = findStep(tree, direction, found.target))
      depth++;
    depthsBelow.set(lowest, depth);
  }
  return inMemory + depth;
}
