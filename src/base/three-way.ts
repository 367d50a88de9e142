/**
 * The rule of every three-way merge: a side that left a value alone gives way to the side that changed it. `reconcile`,
 * `revert`, the adapter and `createMerge` differ only in what they do where both sides changed one value.
 */
import { ownField, sameData } from './equality';
import type { Fields } from './structures';
import type { Entry } from './types';

/** Gives the value to keep, of three versions of one. */
export type MergeValues<T = unknown> = (base: T, mine: T, theirs: T) => T;

/** Merges the part under a field, id or key. `undefined` stands for a part that is absent, in the result too. */
export type MergeChild<K = unknown> = (key: K, base: unknown, mine: unknown, theirs: unknown) => unknown;

/**
 * A structure offers its merge to `createMerge` as a method under this key, `(base, mine, theirs, mergeChild) => merged`.
 * It is registered, so that the ESM and CommonJS builds agree on it.
 */
export const MERGE: unique symbol = /* @__PURE__ */ Symbol.for('evertreap.merge');

/** The side that changed, or what `bothChanged` gives where they changed in different ways. */
export function mergeValue<T>(
  base: T,
  mine: T,
  theirs: T,
  bothChanged: MergeValues<T>,
  same: (a: T, b: T) => boolean = sameData,
): T {
  if (same(base, theirs) || same(mine, theirs)) return mine;
  return same(base, mine) ? theirs : bothChanged(base, mine, theirs);
}

/** `mine`, with what `mergeChild` gives for each field that they touched. A changed result is a plain object. */
export function mergeFields(base: Fields, mine: Fields, theirs: Fields, mergeChild: MergeChild<string>): Fields {
  let merged = mine;
  function visit(name: string): void {
    const [original, other] = [ownField(base, name), ownField(theirs, name)];
    if (Object.is(original, other)) return;
    const ours = ownField(mine, name);
    const value = mergeChild(name, original, ours, other);
    if (Object.is(value, ours)) return;
    if (merged === mine) merged = { ...mine };
    // Assigning to `__proto__` would set the prototype.
    if (value !== undefined || (other === undefined && Object.getOwnPropertyDescriptor(theirs, name)))
      Object.defineProperty(merged, name, { value, enumerable: true, writable: true, configurable: true });
    else delete merged[name];
  }
  for (const name of Object.keys(base)) visit(name);
  for (const name of Object.keys(theirs)) if (!Object.getOwnPropertyDescriptor(base, name)) visit(name);
  return merged;
}

type Side = Entry | undefined;

const sameEntry = (a: Side, b: Side): boolean =>
  a && b ? sameData(a.value, b.value) && sameData(a.weight ?? null, b.weight ?? null) : !a && !b;

/** How to merge each part of an entry. */
export interface EntryMerges {
  readonly value: MergeValues;
  readonly weight: MergeValues;
  /** For an entry that one side removed and the other changed, or that the two added in different ways. */
  readonly presence: MergeValues<Side>;
}

/** Merges the value and the weight separately. A side is `undefined` where the key is absent. */
export function mergeEntry(base: Side, mine: Side, theirs: Side, merges: EntryMerges): Side {
  if (!base || !mine || !theirs) return mergeValue(base, mine, theirs, merges.presence, sameEntry);
  const value = merges.value(base.value, mine.value, theirs.value);
  const weight = merges.weight(base.weight ?? null, mine.weight ?? null, theirs.weight ?? null);
  return Object.is(value, mine.value) && Object.is(weight, mine.weight) ? mine : { key: mine.key, value, weight };
}
