/** Keeps the tasks and their undo history in IndexedDB, where every tab can edit them. */
import { createHistory, type History } from 'evertreap/history';
import { createMerge } from 'evertreap/merge';
import { autosave, indexedDbBackend, openStorage } from 'evertreap/storage';
import { historyOfLog, OLD_KEY } from './old-log';
import { noticed, type State, savingChanged, store, withTasks } from './store';
import { adapter, sample, type Tasks } from './tasks';

type Saved = History<Tasks>;

/** Where two tabs changed one field, the one that saves later wins, and the other's value is an undo away. */
const merge = createMerge<Saved>(adapter);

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
  const old = readOldLog();
  // Of two tabs that start at once, only one finds the storage empty.
  const first = await storage.update((saved) => saved ?? old ?? createHistory(sample));
  if (first === old) localStorage.removeItem(OLD_KEY);
  else if (old !== undefined)
    store.dispatch(noticed('An earlier board also left changes. They are not shown, and are kept in localStorage.'));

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
