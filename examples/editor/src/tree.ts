/** Draws the history as a tree, newest at the top, with a button for each revision. */
import type { DocumentVersion, UndoTree } from 'evertreap/codemirror';
import { type Revision, revisions } from 'evertreap/history';
import { diff, read, type Text } from 'evertreap/text';
import { assignLanes } from './lanes';

const ROW = 34;
const LANE = 18;
const EXCERPT = 60;
const clock = new Intl.DateTimeFormat(undefined, { timeStyle: 'short' });

function element(tag: string, className: string, ...children: (Node | string)[]): HTMLElement {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}

/** What a step removed and added, in brief. */
function summarise(before: Text, after: Text): (Node | string)[] {
  const spans: { from: number; to: number; at: number; end: number }[] = [];
  for (const { at, deleted, inserted } of diff(before, after)) {
    const last = spans[spans.length - 1];
    const from = last ? last.to + at - last.end : at;
    const span = { from, to: from + deleted, at, end: at + inserted.length };
    // A word and the one that replaces it often have a letter or two in common.
    if (last && at - last.end <= 3) Object.assign(last, { to: span.to, end: span.end });
    else if (spans.push(span) > 8) break;
  }
  const excerpt = (tag: string, text: Text, from: number, to: number): Node[] =>
    from < to ? [element(tag, '', read(text, from, Math.min(to, from + EXCERPT)).replace(/\n/g, '↵'))] : [];
  const parts = spans.flatMap(({ from, to, at, end }) => [
    ...excerpt('del', before, from, to),
    ...excerpt('ins', after, at, end),
  ]);
  return parts.length > 0 ? parts : ['No change'];
}

function createRow({ id, state, time }: Revision<DocumentVersion>, parent: DocumentVersion | undefined): HTMLElement {
  const summary = element('span', 'summary', ...(parent ? summarise(parent.text, state.text) : ['Start']));
  const button = element('button', '', summary, element('time', '', time === undefined ? '' : clock.format(time)));
  button.dataset.id = String(id);
  return element('li', '', button);
}

const idOf = (row: Element | undefined): number => Number(row?.querySelector('button')?.dataset.id);

/** Gives the function that brings the drawing up to date. */
export function mountTree(container: Element, onPick: (id: number) => void): (tree: UndoTree) => number {
  const list = container.querySelector('ol') as HTMLElement;
  const [branches, trail] = Array.from(container.querySelectorAll('path'));
  const rows = new WeakMap<DocumentVersion, HTMLElement>();
  list.addEventListener('click', ({ target }) => {
    const id = (target as Element).closest('button')?.dataset.id;
    if (id !== undefined) onPick(Number(id));
  });

  return (tree) => {
    const all = revisions(tree);
    const lanes = assignLanes(all);
    const newestFirst = all.reverse();
    const places = new Map<number | undefined, { x: number; y: number; state: DocumentVersion }>(
      newestFirst.map(({ id, state }, row) => [
        id,
        { x: ((lanes.get(id) ?? 0) + 1) * LANE, y: (row + 0.5) * ROW, state },
      ]),
    );
    const paths = { branches: '', trail: '' };
    /** The next revision on the way from the present one back to the start. */
    let ancestor = newestFirst.find(({ current }) => current)?.id;
    let widest = 0;

    for (const [index, revision] of newestFirst.entries()) {
      const { x, y } = places.get(revision.id) as { x: number; y: number };
      const parent = places.get(revision.parent);
      const isOnTrail = revision.id === ancestor;
      if (isOnTrail) ancestor = revision.parent;
      if (parent)
        paths[isOnTrail ? 'trail' : 'branches'] +=
          `M${x} ${y}V${parent.y - LANE}Q${x} ${parent.y} ${parent.x} ${parent.y}`;
      widest = Math.max(widest, x);

      // A merge with another tab may give a version a new id.
      const known = rows.get(revision.state);
      const row = known && idOf(known) === revision.id ? known : createRow(revision, parent?.state);
      rows.set(revision.state, row);
      row.style.setProperty('--x', `${x}px`);
      row.classList.toggle('on-trail', isOnTrail);
      row.firstElementChild?.setAttribute('aria-current', String(revision.current));
      // Rows that are already in place stay there, which keeps the focus.
      const present = list.children[index];
      if (idOf(present) !== revision.id) list.insertBefore(row, present ?? null);
      else if (present !== row) present.replaceWith(row);
    }
    while (list.children.length > all.length) list.lastElementChild?.remove();

    list.style.setProperty('--indent', `${widest + LANE}px`);
    branches.setAttribute('d', paths.branches);
    trail.setAttribute('d', paths.trail);
    list.querySelector('[aria-current=true]')?.scrollIntoView({ block: 'nearest' });
    return all.length;
  };
}
