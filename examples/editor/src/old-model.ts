/** What this example saved before it was built on `undoTree`. */
import type { UndoTree } from 'evertreap/codemirror';
import { amend, type History, mapStates } from 'evertreap/history';
import type { Text } from 'evertreap/text';

interface Selection {
  readonly anchor: number;
  readonly head: number;
}

interface OldModel {
  readonly steps: History<{ readonly text: Text; readonly before: Selection; readonly after: Selection }>;
  readonly selection: Selection;
}

const offsetsOf = ({ anchor, head }: Selection): number[] => [anchor, head];

/** Every step, branch and time is kept. */
export function fromOldModel(saved: unknown): UndoTree {
  const { steps, selection } = saved as OldModel;
  return mapStates(amend(steps, { ...steps.present, after: selection }), ({ text, before, after }) => ({
    codemirror: 1,
    text,
    before: offsetsOf(before),
    after: offsetsOf(after),
  }));
}
