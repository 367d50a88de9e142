/**
 * A stored state may hold fields that never reach this tab's store: a slice that is not loaded yet, or one of a newer
 * release. They are found by comparing what was stored with what the store made of it, and are saved back unchanged.
 */
import type { Outline } from './defaults';
import { fieldOf, isRecord, namesOf, withFields } from './fields';

/**
 * `mine` with the fields of `stored` that `seen` lacked, which is the store's selection just after it took `stored` in.
 * Below the top, only a field that some release had in its initial state counts.
 */
export function withUnknownFields(
  mine: unknown,
  seen: unknown,
  stored: unknown,
  outline: Outline | undefined,
  isTop = true,
): unknown {
  if (seen === stored || !isRecord(mine) || !isRecord(seen) || !isRecord(stored)) return mine;
  return withFields(mine, isTop ? Object.keys(stored) : (outline?.keys() ?? []), (value, name) => {
    const [own, other] = [fieldOf(seen, name), fieldOf(stored, name)];
    if (own === undefined && value === undefined) return other;
    return withUnknownFields(value, own, other, outline?.get(name), false);
  });
}

/**
 * `stored` without the objects that a `restore` has converted, which shows in a field that it made. Their old fields
 * are not unknown but obsolete, and if they were kept, it would convert them again over later edits.
 */
export function withoutConverted(
  stored: unknown,
  seen: unknown,
  before: unknown,
  outline: Outline | undefined,
): unknown {
  if (seen === stored || !isRecord(seen) || !isRecord(stored)) return stored;
  const isMade = (name: string): boolean =>
    fieldOf(stored, name) === undefined && (outline === undefined || !Object.is(seen[name], fieldOf(before, name)));
  if (namesOf(seen).some((name) => seen[name] !== undefined && isMade(name))) return seen;
  return withFields(stored, outline?.keys() ?? [], (value, name) =>
    withoutConverted(value, fieldOf(seen, name), fieldOf(before, name), outline?.get(name)),
  );
}
