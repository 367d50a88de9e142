import { type KeyboardEvent, memo, type ReactElement, useLayoutEffect, useRef, useState } from 'react';
import { useDispatch } from 'react-redux';
import { selectCount, selected, selectPosition, selectRows, selectTask, useBoard } from './store';
import { edited, finished, PRIORITIES, shortId, type Task } from './tasks';

const ROW_HEIGHT = 44;
const SPARE_ROWS = 5;

interface RowProps {
  readonly task: Task;
  readonly index: number;
  readonly total: number;
  readonly isSelected: boolean;
}

const Row = memo(function Row({ task, index, total, isSelected }: RowProps): ReactElement {
  const dispatch = useDispatch();
  return (
    // biome-ignore lint/a11y/useFocusableInteractive: the list keeps the focus, and names its active row
    // biome-ignore lint/a11y/useKeyWithClickEvents: the list handles the keys
    <div
      id={`row-${index}`}
      className="row"
      role="option"
      aria-selected={isSelected}
      aria-posinset={index + 1}
      aria-setsize={total}
      style={{ top: index * ROW_HEIGHT, height: ROW_HEIGHT }}
      onClick={() => dispatch(selected(index))}
    >
      <span className="position">{(index + 1).toLocaleString('en-US')}</span>
      <span className={`badge priority-${task.priority}`}>{PRIORITIES[task.priority]}</span>
      <span className="title">{task.title}</span>
      <span className="hours">{task.hours} h</span>
      <span className="id">{shortId(task)}</span>
    </div>
  );
});

/** Renders only the rows in view: a page by offset costs O(log n). */
export function TaskList(): ReactElement {
  const dispatch = useDispatch();
  const list = useRef<HTMLDivElement>(null);
  const [firstInView, setFirstInView] = useState(0);
  const offset = Math.max(0, firstInView - SPARE_ROWS);
  const rowsInView = Math.ceil(Math.max(screen.height, innerHeight) / ROW_HEIGHT);
  const page = useBoard((state) => selectRows(state, offset, rowsInView + 2 * SPARE_ROWS));
  const total = useBoard(selectCount);
  const position = useBoard(selectPosition);
  const task = useBoard(selectTask);

  const query = useBoard((state) => state.view.query);

  useLayoutEffect(() => {
    const box = list.current as HTMLDivElement;
    const top = position * ROW_HEIGHT;
    box.scrollTop = Math.min(top, Math.max(box.scrollTop, top + ROW_HEIGHT - box.clientHeight));
    setFirstInView(Math.floor(box.scrollTop / ROW_HEIGHT));
  }, [position, query]);

  function onKeyDown(event: KeyboardEvent<HTMLElement>): void {
    if (task === undefined || event.ctrlKey || event.metaKey || event.altKey) return;
    const screenful = Math.floor(event.currentTarget.clientHeight / ROW_HEIGHT);
    const moves = { ArrowUp: -1, ArrowDown: 1, PageUp: -screenful, PageDown: screenful, Home: -total, End: total };
    const priority = Number(event.key) - 1;
    if (event.key in moves) dispatch(selected(position + moves[event.key as keyof typeof moves]));
    else if (priority in PRIORITIES) dispatch(edited({ id: task.id, changes: { priority } }));
    else if (event.key === 'Delete') dispatch(finished(task.id));
    else if (event.key === 'Enter') document.querySelector<HTMLInputElement>('#title')?.select();
    else return;
    event.preventDefault();
  }

  return (
    <div
      ref={list}
      id="list"
      className="list"
      role="listbox"
      aria-label="Tasks"
      aria-activedescendant={task && `row-${position}`}
      tabIndex={0}
      onKeyDown={onKeyDown}
      onScroll={(event) => setFirstInView(Math.floor(event.currentTarget.scrollTop / ROW_HEIGHT))}
    >
      {total === 0 && <p className="empty quiet">No task matches.</p>}
      <div style={{ height: total * ROW_HEIGHT }}>
        {page.map((each, i) => (
          <Row key={each.id} task={each} index={offset + i} total={total} isSelected={offset + i === position} />
        ))}
      </div>
    </div>
  );
}
