import { type ReactElement, useEffect, useState } from 'react';
import { useDispatch } from 'react-redux';
import { focusList } from './forms';
import { queried, selectCount, useBoard } from './store';
import { PRIORITIES } from './tasks';
import { COLUMNS, type Column, hoursOf, listingOf } from './views';

const TYPING_PAUSE = 150;
const format = (count: number): string => count.toLocaleString('en-US');

/** Waits for a pause in the typing, because each search builds a view. */
function Search(): ReactElement {
  const dispatch = useDispatch();
  const [search, setSearch] = useState('');
  const applied = useBoard((state) => state.view.query.search);
  useEffect(() => {
    if (search === applied) return;
    const timer = setTimeout(() => dispatch(queried({ search })), TYPING_PAUSE);
    return () => clearTimeout(timer);
  }, [dispatch, search, applied]);
  return (
    <input
      aria-label="Search"
      placeholder="Search titles…"
      value={search}
      onChange={(event) => setSearch(event.target.value)}
      onKeyDown={(event) => event.key === 'Enter' && focusList()}
    />
  );
}

export function Filters(): ReactElement {
  const dispatch = useDispatch();
  const query = useBoard((state) => state.view.query);
  const sizes = useBoard((state) => listingOf(state.view.query).view.selectGroupSizes(state.tasks.present));
  return (
    <div className="filters">
      <Search />
      {PRIORITIES.map((name, priority) => (
        <button
          key={name}
          type="button"
          className={`priority-${priority}`}
          aria-pressed={query.priority === priority}
          onClick={() => {
            dispatch(queried({ priority: query.priority === priority ? null : priority }));
            focusList();
          }}
        >
          {name} <small>{format(sizes.find(({ group }) => group === priority)?.size ?? 0)}</small>
        </button>
      ))}
    </div>
  );
}

export function Headings(): ReactElement {
  const dispatch = useDispatch();
  const { column, descending } = useBoard((state) => state.view.query);
  return (
    <div className="headings">
      {(Object.keys(COLUMNS) as Column[]).map((each) => (
        <button
          key={each}
          type="button"
          className={`by-${each}`}
          aria-pressed={each === column}
          onClick={() => {
            dispatch(queried({ column: each, descending: each === column && !descending }));
            focusList();
          }}
        >
          {COLUMNS[each]} {each === column && (descending ? '↓' : '↑')}
        </button>
      ))}
    </div>
  );
}

export function Summary(): ReactElement {
  const count = useBoard(selectCount);
  const hours = useBoard((state) => hoursOf(state.view.query, state.tasks.present));
  const saving = useBoard((state) => state.view.saving);
  return (
    <div className="summary quiet">
      <span className="sums">
        {format(count)} shown · {format(hours)} hours
      </span>
      <span className="saving">{saving}</span>
    </div>
  );
}
