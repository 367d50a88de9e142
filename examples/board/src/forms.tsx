import { type ReactElement, type SubmitEvent, useState } from 'react';
import { flushSync } from 'react-dom';
import { useDispatch } from 'react-redux';
import { selectTask, useBoard } from './store';
import { added, edited, finished, HOURS, PRIORITIES, shortId, type Task } from './tasks';

export const focusList = (): void => document.getElementById('list')?.focus();

const options = PRIORITIES.map((name, priority) => (
  <option key={name} value={priority}>
    {name}
  </option>
));

export function AddForm(): ReactElement {
  const dispatch = useDispatch();
  const [title, setTitle] = useState('');
  const [priority, setPriority] = useState(1);

  function onSubmit(event: SubmitEvent): void {
    event.preventDefault();
    dispatch(added({ title: title.trim(), priority }));
    setTitle('');
    focusList();
  }

  return (
    <form className="add" onSubmit={onSubmit}>
      <input
        id="new"
        aria-label="New task"
        placeholder="Add a task…"
        required
        pattern=".*\S.*"
        autoComplete="off"
        value={title}
        onChange={(event) => setTitle(event.target.value)}
      />
      <select
        aria-label="Priority of the new task"
        value={priority}
        onChange={(event) => setPriority(Number(event.target.value))}
      >
        {options}
      </select>
      <button type="submit">Add</button>
    </form>
  );
}

function TitleField({ task }: { readonly task: Task }): ReactElement {
  const dispatch = useDispatch();
  // `undefined` while nothing is being typed, so that an undo shows through.
  const [typed, setTyped] = useState<string>();

  function finish(): void {
    if (typed?.trim()) dispatch(edited({ id: task.id, changes: { title: typed.trim() } }));
    setTyped(undefined);
  }

  return (
    <input
      id="title"
      aria-label="Title"
      autoComplete="off"
      value={typed ?? task.title}
      onChange={(event) => setTyped(event.target.value)}
      onBlur={finish}
      onKeyDown={(event) => {
        if (event.key === 'Enter') focusList();
        if (event.key !== 'Escape') return;
        // Leaving the field saves it, so the typed text must be gone first.
        flushSync(() => setTyped(undefined));
        focusList();
      }}
    />
  );
}

export function Editor(): ReactElement | undefined {
  const dispatch = useDispatch();
  const task = useBoard(selectTask);
  return (
    task && (
      <section className="card">
        <h2>Task {shortId(task)}</h2>
        <TitleField key={task.id} task={task} />
        <div className="line">
          <select
            aria-label="Priority"
            value={task.priority}
            onChange={(event) => dispatch(edited({ id: task.id, changes: { priority: Number(event.target.value) } }))}
          >
            {options}
          </select>
          <select
            aria-label="Estimate"
            value={task.hours}
            onChange={(event) => dispatch(edited({ id: task.id, changes: { hours: Number(event.target.value) } }))}
          >
            {HOURS.map((hours) => (
              <option key={hours} value={hours}>
                {hours} h
              </option>
            ))}
          </select>
          <button
            type="button"
            onClick={() => {
              dispatch(finished(task.id));
              focusList();
            }}
          >
            Mark done
          </button>
        </div>
      </section>
    )
  );
}
