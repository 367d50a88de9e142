/** Saves what changed in each version, not the 100,000 tasks, so that a save is quick enough for every edit. */
import { commit, createHistory, type History, revisions, undo } from 'evertreap/history';
import { deserialize, serialize } from 'evertreap/persist';
import { adapter, select, type Task, type Tasks } from './tasks';

const KEY = 'evertreap-board';

interface Saved {
  readonly steps: readonly { readonly set: Task[]; readonly removed: number[]; readonly nextId: number }[];
  readonly undone: number;
}

const stepsByState = new WeakMap<Tasks, Saved['steps'][number]>();

function stepTo(state: Tasks, previous: Tasks): Saved['steps'][number] {
  const known = stepsByState.get(state);
  if (known !== undefined) return known;
  const changes = select.selectChanges(previous, state);
  const removed = changes.filter(({ after }) => after === undefined).map(({ id }) => id);
  const step = { set: changes.flatMap(({ after }) => after ?? []), removed, nextId: state.nextId };
  stepsByState.set(state, step);
  return step;
}

export function save(history: History<Tasks>): void {
  const all = revisions(history);
  const steps = all.slice(1).map(({ state }, index) => stepTo(state, all[index].state));
  const saved: Saved = { steps, undone: steps.length - all.findIndex(({ current }) => current) };
  localStorage.setItem(KEY, serialize(saved));
}

/** Throws if the saved text is damaged, after putting it where the next save will not overwrite it. */
export function load(sample: Tasks): History<Tasks> {
  let history = createHistory(sample);
  const text = localStorage.getItem(KEY);
  if (text === null) return history;
  try {
    const { steps, undone } = deserialize<Saved>(text);
    for (const { set, removed, nextId } of steps) {
      history = commit(history, { ...adapter.setMany(adapter.removeMany(history.present, removed), set), nextId });
    }
    return undo(history, undone);
  } catch (error) {
    localStorage.setItem(`${KEY}-damaged`, text);
    throw error;
  }
}
