import type { ReactElement } from 'react';
import { useDispatch } from 'react-redux';
import { focusList } from './forms';
import { queried, selectCount, useBoard } from './store';
import { HOURS, PRIORITIES } from './tasks';
import { COLUMNS, type Column, hoursOf, listingOf } from './views';

const format = (count: number): string => count.toLocaleString('en-US');

function HoursLimit({
  field,
  label,
}: {
  readonly field: 'minHours' | 'maxHours';
  readonly label: string;
}): ReactElement {
  const dispatch = useDispatch();
  const limit = useBoard((state) => state.view.query[field]);
  return (
    <select
      aria-label={label}
      value={limit ?? ''}
      onChange={(event) => dispatch(queried({ [field]: Number(event.target.value) || null }))}
    >
      <option value="">{label}…</option>
      {HOURS.map((hours) => (
        <option key={hours} value={hours}>
          {label} {hours} h
        </option>
      ))}
    </select>
  );
}

export function Filters(): ReactElement {
  const dispatch = useDispatch();
  const query = useBoard((state) => state.view.query);
  const sizes = useBoard((state) => listingOf(state.view.query).view.selectGroupSizes(state.tasks.present));
  // The chosen tag keeps its button when no task has it any more, so that it can be turned off.
  const groups = new Set([...PRIORITIES.keys(), ...sizes.map(({ group }) => group), query.group ?? 0]);
  return (
    <div className="filters">
      <div className="line">
        <input
          aria-label="Search"
          placeholder="Search titles…"
          value={query.search}
          onChange={(event) => dispatch(queried({ search: event.target.value }))}
          onKeyDown={(event) => event.key === 'Enter' && focusList()}
        />
        {query.column === 'hours' && <HoursLimit field="minHours" label="From" />}
        {query.column === 'hours' && <HoursLimit field="maxHours" label="To" />}
      </div>
      <div className="line groups">
        {[...groups].map((group) => (
          <button
            key={group}
            type="button"
            className={typeof group === 'number' ? `priority-${group}` : 'tag'}
            aria-pressed={query.group === group}
            onClick={() => {
              dispatch(queried({ group: query.group === group ? null : group }));
              focusList();
            }}
          >
            {typeof group === 'number' ? PRIORITIES[group] : group}{' '}
            <small>{format(sizes.find((each) => each.group === group)?.size ?? 0)}</small>
          </button>
        ))}
      </div>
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
