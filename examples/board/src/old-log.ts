/** Reads what the board's first release kept in `localStorage`: the changes of each version to the sample. */
import { commit, createHistory, type History, undo } from 'evertreap/history';
import { deserialize } from 'evertreap/persist';
import { adapter, sample, sampleHours, type Tasks } from './tasks';

export const OLD_KEY = 'evertreap-board';

interface Log {
  readonly steps: readonly { set: { id: number; title: string; priority: number }[]; removed: number[] }[];
  readonly undone: number;
}

/** Throws if the text is damaged. */
export function historyOfLog(text: string): History<Tasks> {
  const { steps, undone } = deserialize<Log>(text);
  let history = createHistory(sample);
  for (const { set, removed } of steps) {
    const estimated = set.map((task) => ({ ...task, hours: sampleHours(task.id) }));
    history = commit(history, adapter.setMany(adapter.removeMany(history.present, removed), estimated));
  }
  return undo(history, undone);
}
