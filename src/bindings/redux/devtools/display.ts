/**
 * What Redux DevTools shows in place of a state or an action. Trees become flat lists, and a history shows its present
 * state and only the labels of the others. This is for the eye alone: time travel and export use the real state.
 */
import { isPlain } from '@reduxjs/toolkit';
import { type Fields, structureOf } from '../../../base/structures';
import type { Entry } from '../../../base/types';
import { lengthOf, readSpan, type TextState } from '../../../collections/text/state';
import { entriesOf } from './entries';

const valuesOf = (tree: unknown): unknown[] => entriesOf(tree).map(({ value }) => value);

/** Entries by key where the keys can be field names, since DevTools compares objects by name and arrays by position. */
function flatRoot(root: unknown): unknown {
  const entries = entriesOf(root);
  const isWeighted = entries.some(({ weight }) => weight !== null);
  if (!['string', 'number'].some((type) => entries.every(({ key }) => typeof key === type)))
    return isWeighted ? entries : entries.map(({ key, value }) => ({ key, value }));
  return Object.fromEntries(entries.map(({ key, value, weight }) => [key, isWeighted ? { value, weight } : value]));
}

/** The layout of Redux Toolkit's own adapter. An entry's weight is its place in the order. */
function flatAdapterState({ treap, ...extra }: Fields): Fields {
  const rows = entriesOf((treap as Fields).byId).sort((a, b) => (a.weight as number) - (b.weight as number));
  const entities = Object.fromEntries(rows.map(({ key, value }) => [key, value]));
  const flat = { ids: rows.map(({ key }) => key), entities };
  return 'ids' in extra || 'entities' in extra ? { treap: flat, ...extra } : { ...flat, ...extra };
}

/** The names are not redux-undo's, so that `undoable` could never take the labels for states. */
function flatHistory({ present, at, steps, line }: Fields): Fields {
  const labels = new Map(entriesOf(steps).map(({ key, value }) => [key, (value as Fields).label ?? `revision ${key}`]));
  const ids = entriesOf(line).map(({ key }) => key);
  const all = ids.map((id) => labels.get(id));
  const depth = ids.indexOf(at);
  return { present, undo: all.slice(1, depth + 1), redo: all.slice(depth + 1) };
}

/** In order of arrival: the order of leaving needs the queue's comparator. */
function flatQueue({ named, unnamed }: Fields): unknown[] {
  const withId = ({ key, value, weight }: Entry): Fields => ({ id: key, value, ...(weight as Fields) });
  const withoutId = ({ key, value, weight }: Entry): Fields => ({ value, weight, arrival: key });
  return [...entriesOf(named).map(withId), ...entriesOf(unnamed).map(withoutId)]
    .sort((a, b) => (a.arrival as number) - (b.arrival as number))
    .map(({ arrival: _, ...job }) => job);
}

/** One of our structures as plain data, or `undefined` for anything else. */
function flatten(value: Fields): unknown {
  switch (structureOf(value)) {
    case 'root':
      return flatRoot(value);
    case 'list':
      return valuesOf(value);
    case 'text':
      return readSpan(value as unknown as TextState, 0, lengthOf(value as unknown as TextState));
    case 'history':
      return flatHistory(value);
    case 'queue':
      return value.queue === 1 ? undefined : flatQueue(value);
    case 'calendar':
      return { bookings: valuesOf(value.bookings) };
    default:
      return structureOf(value.treap) === 'table' && (value.treap as Fields).collection !== 1
        ? flatAdapterState(value)
        : undefined;
  }
}

/**
 * Makes a sanitizer. What did not change since its last call is shown as the same object, which DevTools then sends
 * once. Data with none of our structures in it is given back as it is.
 */
export function createDisplay(): <T>(value: T) => T {
  let [previous, current] = [new Map<object, unknown>(), new Map<object, unknown>()];

  function displayFields(value: Fields): unknown {
    let copy: Fields | undefined;
    for (const name of Object.keys(value)) {
      const shown = display(value[name]);
      if (Object.is(shown, value[name])) continue;
      copy ??= (Array.isArray(value) ? [...value] : { ...value }) as Fields;
      copy[name] = shown;
    }
    return copy ?? value;
  }

  function display(value: unknown): unknown {
    if (typeof value !== 'object' || value === null) return value;
    const known =
      current.get(value) ?? (Object.isFrozen(value) || structureOf(value) ? previous.get(value) : undefined);
    // Until it is done, the value stands for itself, which ends a cycle.
    current.set(value, known ?? value);
    if (known !== undefined) return known;
    let shown: unknown = value;
    if (isPlain(value)) {
      const flat = flatten(value as Fields) ?? value;
      shown = typeof flat === 'string' ? flat : displayFields(flat as Fields);
    } else if (value instanceof Map) {
      shown = new Map(display([...value]) as [unknown, unknown][]);
    }
    current.set(value, shown);
    return shown;
  }

  return <T>(value: T) => {
    [previous, current] = [current, new Map()];
    return display(value) as T;
  };
}
