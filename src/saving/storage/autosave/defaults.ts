/**
 * Gives a stored state the fields that the app's initial state has gained since. A field that the state lacks may be
 * new, or may have been deleted by the user, so the outline of the initial state is stored too, as the base of a
 * three-way comparison. Values take no part in it: an initial value may be a random id or the time, and must not
 * replace the stored one at each start.
 */
import { type Fields, isPlainObject, structureOf } from '../../../base/structures';
import { mapStates } from '../../../versions/history/map';
import type { History } from '../../../versions/history/state';
import { fieldOf, hasField, isRecord, namesOf, withFields } from './fields';

/** The field names of a plain object, each with its own outline if it has fields. A history has that of its present. */
export type Outline = ReadonlyMap<string, Outline | undefined>;

const isHistory = (value: unknown): value is History<unknown> => structureOf(value) === 'history';

const presentOf = (value: unknown): unknown => (isHistory(value) ? value.present : value);

/** An entity under its id, or a table of them, is sample data and not a part of the state's shape. */
const isSample = (value: unknown, name: string): boolean =>
  structureOf(value) === 'table' || (isPlainObject(value) && 'id' in value && String(value.id) === name);

/** `outline` with the fields of `initial` too. If it has them all, it is `outline` itself. */
export function extendOutline(
  outline: Outline | undefined,
  initial: unknown,
  ancestors: readonly unknown[] = [],
): Outline | undefined {
  const record = presentOf(initial);
  if (!isRecord(record) || ancestors.includes(record)) return outline;
  let copy: Map<string, Outline | undefined> | undefined;
  const path = [...ancestors, record];
  for (const [name, value] of Object.entries(record)) {
    if (value === undefined || isSample(value, name)) continue;
    const inner = extendOutline(outline?.get(name), value, path);
    if (outline?.has(name) && inner === outline.get(name)) continue;
    copy ??= new Map(outline);
    copy.set(name, inner);
  }
  return copy ?? outline;
}

/**
 * `outline` without the fields that went between `before` and `after`, unless they are in `known`. Code that does not
 * know a field drops it by accident, so the release that does know it must add it again.
 */
export function pruneOutline(
  outline: Outline | undefined,
  known: Outline | undefined,
  before: unknown,
  after: unknown,
): Outline | undefined {
  if (outline === undefined || outline === known || before === after || before === undefined) return outline;
  let copy: Map<string, Outline | undefined> | undefined;
  for (const [name, inner] of outline) {
    const [old, value] = [fieldOf(presentOf(before), name), fieldOf(presentOf(after), name)];
    const isDropped = old !== undefined && value === undefined && !known?.has(name);
    const pruned = value === undefined ? inner : pruneOutline(inner, known?.get(name), old, value);
    if (!isDropped && pruned === inner) continue;
    copy ??= new Map(outline);
    if (isDropped) copy.delete(name);
    else copy.set(name, pruned);
  }
  return copy ?? outline;
}

/** Whether it has the shape of redux-undo, which `undoable` converts once it is in the store. */
const isOldHistory = (value: unknown): value is Fields =>
  isRecord(value) && 'present' in value && Array.isArray(value.past) && Array.isArray(value.future);

function addFields(
  state: unknown,
  stored: unknown,
  initial: unknown,
  all: Outline | undefined,
  seen: Outline | undefined,
): unknown {
  if (all === undefined || all === seen) return state;
  const add = (revision: unknown): unknown => addFields(revision, revision, presentOf(initial), all, seen);
  // An undo must not take a new field away again.
  if (isHistory(state)) return mapStates(state, add);
  if (isHistory(initial) && isOldHistory(state)) {
    return withFields(state, ['past', 'present', 'future'], (value, name) =>
      name === 'present' ? add(value) : (value as unknown[]).map(add),
    );
  }
  if (!isRecord(state)) return state;
  const record = presentOf(initial);
  const names = namesOf(record).filter((name) => all.has(name));
  return withFields(state, names, (value, name) => {
    if (value !== undefined)
      return addFields(value, fieldOf(stored, name), fieldOf(record, name), all.get(name), seen?.get(name));
    return seen?.has(name) || hasField(stored, name) ? undefined : fieldOf(record, name);
  });
}

/**
 * `state` with each field of `initial` that it lacks, unless `seen` shows that it had it once, or it was set to
 * `undefined` in `stored`, from which `state` was restored. O(`initial`).
 */
export const withDefaults = (state: unknown, initial: unknown, seen: Outline | undefined, stored = state): unknown =>
  addFields(state, stored, initial, extendOutline(seen, initial), seen);
