import { type ReactElement, useEffect } from 'react';
import { Filters, Headings, Summary } from './filters';
import { AddForm, Editor, focusList } from './forms';
import { board, redo, store, undo, useBoard } from './store';
import { TaskList } from './task-list';
import { finished } from './tasks';
import { Versions } from './versions';

const KEYS = {
  '↑ ↓': 'select',
  Enter: 'edit',
  '1–4': 'priority',
  Del: 'done',
  N: 'new',
  D: 'do next',
  'Ctrl Z': 'undo',
  'Ctrl ⇧ Z': 'redo',
};

function doNext(): void {
  const next = board.selectFirst(store.getState());
  if (next !== undefined) store.dispatch(finished(next.id));
  focusList();
}

function onShortcut(event: KeyboardEvent): void {
  // A text field keeps its letters and its own undo.
  if (event.altKey || (event.target instanceof HTMLInputElement && event.target.type === 'text')) return;
  const isCommand = event.ctrlKey || event.metaKey;
  const key = event.key.toLowerCase();
  if (isCommand && (key === 'y' || key === 'z')) store.dispatch(key === 'y' || event.shiftKey ? redo() : undo());
  else if (isCommand || event.target instanceof HTMLSelectElement) return;
  else if (key === 'n') document.getElementById('new')?.focus();
  else if (key === 'd') doNext();
  else return;
  event.preventDefault();
}

export function App(): ReactElement {
  const total = useBoard(board.selectTotal);
  const next = useBoard(board.selectFirst);
  const notice = useBoard((state) => state.view.notice);

  useEffect(() => {
    focusList();
    addEventListener('keydown', onShortcut);
    return () => removeEventListener('keydown', onShortcut);
  }, []);

  return (
    <>
      <header>
        <h1>evertreap board</h1>
        <p role="status">{total.toLocaleString('en-US')} tasks</p>
        <span className="next">{next?.title}</span>
        <button type="button" className="primary" disabled={next === undefined} onClick={doNext}>
          Do next
        </button>
      </header>
      {notice && <p role="alert">{notice}</p>}
      <main>
        <section className="card tasks">
          <AddForm />
          <Filters />
          <Headings />
          <TaskList />
          <Summary />
        </section>
        <aside>
          <Editor />
          <Versions />
        </aside>
      </main>
      <footer>
        {Object.entries(KEYS).map(([key, meaning]) => (
          <span key={key}>
            <kbd>{key}</kbd> {meaning}
          </span>
        ))}
      </footer>
    </>
  );
}
