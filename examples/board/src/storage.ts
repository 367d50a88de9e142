/** Keeps the tasks and their undo history in IndexedDB, where every tab can edit them. */
import { commit, createHistory, type History, revisions } from 'evertreap/history';
import { autosave, indexedDbBackend, openStorage } from 'evertreap/storage';
import { historyOfLog, OLD_KEY } from './old-log';
import { noticed, type State, savingChanged, store, withTasks } from './store';
import { adapter, sample, select, type Tasks } from './tasks';

type Saved = History<Tasks>;

/** Replays my new versions after theirs. Where both changed one field, mine wins and theirs is an undo away. */
function merge(base: Saved | undefined, mine: Saved, theirs: Saved): Saved {
  const known = new Set(revisions(base ?? mine).map(({ state }) => state));
  const all = revisions(mine);
  const past = all
    .slice(
      0,
      all.findIndex(({ current }) => current),
    )
    .map(({ state }) => state);
  let [from, merged] = [base?.present ?? sample, theirs];
  for (const to of [...past.filter((state) => !known.has(state)), mine.present]) {
    const { state } = adapter.reconcile(from, to, merged.present);
    if (select.selectChanges(merged.present, state).length > 0) merged = commit(merged, state);
    from = to;
  }
  return merged;
}

function report(problem: string, error: unknown): void {
  store.dispatch(noticed(`${problem} ${(error as Error).message}`));
}

function readOldLog(): Saved | undefined {
  try {
    const text = localStorage.getItem(OLD_KEY);
    return text === null ? undefined : historyOfLog(text);
  } catch (error) {
    report('The changes that an earlier board saved could not be opened, and are kept in localStorage.', error);
    return undefined;
  }
}

async function connect(): Promise<void> {
  const storage = await openStorage<Saved>(indexedDbBackend('evertreap-board'), { merge });
  const isEmpty = (await storage.load()) === undefined;
  const old = readOldLog();
  if (isEmpty) {
    await storage.save(old ?? createHistory(sample));
    if (old !== undefined) localStorage.removeItem(OLD_KEY);
  } else if (old !== undefined) {
    store.dispatch(noticed('An earlier board also left changes. They are not shown, and are kept in localStorage.'));
  }

  const { status } = await autosave(storage, store, {
    select: (state: State) => state.tasks,
    restore: withTasks,
    onError: (error) => report('A save failed.', error),
  });
  const showStatus = (): void => void store.dispatch(savingChanged(status.get().unsaved ? 'Saving…' : 'Saved'));
  status.subscribe(showStatus);
  showStatus();
  addEventListener('beforeunload', (event) => {
    if (status.get().unsaved) event.preventDefault();
  });
}

/** Restores the store and keeps it saved. If that fails, the board works unsaved, and what is stored stays as it is. */
export const startSaving = (): Promise<void> =>
  connect().catch((error) => report('The saved board could not be opened, so changes are not being saved.', error));
