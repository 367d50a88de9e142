import { canRedo, canUndo, revisions } from 'evertreap/history';
import type { EntityChange } from 'evertreap/redux';
import { type ReactElement, useMemo, useState } from 'react';
import { useDispatch } from 'react-redux';
import { jump, redo, undo, useBoard } from './store';
import { PRIORITIES, select, type Task } from './tasks';

const MOST_SHOWN = 50;

type Line = [kind: string, detail: string];

function describe({ before, after }: EntityChange<Task, Task['id']>): Line[] {
  if (before === undefined) return [['Added', after?.title ?? '']];
  if (after === undefined) return [['Done', before.title]];
  const lines: Line[] = [];
  if (before.title !== after.title) lines.push(['Renamed', `${before.title} → ${after.title}`]);
  if (before.priority !== after.priority) {
    lines.push(['Moved', `${after.title}: ${PRIORITIES[before.priority]} → ${PRIORITIES[after.priority]}`]);
  }
  if (before.hours !== after.hours) lines.push(['Resized', `${after.title}: ${before.hours} h → ${after.hours} h`]);
  return lines;
}

/** A slider over the history. What changed is a diff of two whole versions, which skips all that they share. */
export function Versions(): ReactElement {
  const dispatch = useDispatch();
  const history = useBoard((state) => state.tasks);
  const [sinceStart, setSinceStart] = useState(true);
  const all = useMemo(() => revisions(history), [history]);
  const index = all.findIndex(({ current }) => current);
  const changes = select.selectChanges(all[sinceStart ? 0 : Math.max(0, index - 1)].state, history.present);

  return (
    <section className="card versions">
      <h2>
        Version {index} of {all.length - 1}
      </h2>
      <div className="line travel">
        <button type="button" disabled={!canUndo(history)} onClick={() => dispatch(undo())}>
          Undo
        </button>
        <input
          type="range"
          aria-label="Version"
          min={0}
          max={all.length - 1}
          value={index}
          onChange={(event) => dispatch(jump(Number(event.target.value) - index))}
        />
        <button type="button" disabled={!canRedo(history)} onClick={() => dispatch(redo())}>
          Redo
        </button>
      </div>
      <select
        aria-label="Changes to show"
        value={String(sinceStart)}
        onChange={(event) => setSinceStart(event.target.value === 'true')}
      >
        <option value="true">Changes since the start</option>
        <option value="false">Changes in this version</option>
      </select>
      <ul aria-label="Changes" aria-live="polite">
        {changes.slice(0, MOST_SHOWN).flatMap((change) =>
          describe(change).map(([kind, detail]) => (
            <li key={`${change.id} ${kind}`}>
              <b className={kind.toLowerCase()}>{kind}</b> <span>{detail}</span>
            </li>
          )),
        )}
        {changes.length > MOST_SHOWN && <li className="quiet">and {changes.length - MOST_SHOWN} more</li>}
        {changes.length === 0 && <li className="quiet">Nothing has changed.</li>}
      </ul>
    </section>
  );
}
