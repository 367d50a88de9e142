/** What a step changed. Most steps need not say, because they lead from their parent's state to their own. */
import { type Change, type HistoryState, idAt, type Step, stepOf } from './state';

/** The changes of the step into revision `id`, oldest first. The oldest revision has none. */
export function changesOf(history: HistoryState, id: number): readonly Change[] {
  if (id === idAt(history, 0)) return [];
  const { changes, parent, state } = stepOf(history, id);
  return changes ?? [[stepOf(history, parent as number).state, state]];
}

/** The changes of the present step and then one more, to `state`. Only someone else's change keeps two apart. */
export function changesWith(history: HistoryState, state: unknown): Change[] {
  const changes = changesOf(history, history.at).slice();
  const continues = changes.length > 0 && Object.is(changes[changes.length - 1][1], history.present);
  changes.push([continues ? (changes.pop() as Change)[0] : history.present, state]);
  return changes;
}

/** Whether the present is the very state that this step, the present one, committed. */
export const isAsCommitted = (history: HistoryState, step: Step): boolean =>
  step.changes === undefined && Object.is(step.state, history.present);
