/**
 * Works out what each side did to the items of a list or an array. A diff by identity finds the stretches that it
 * touched. Within those, items are matched by `id`, or else by content, since a restored side shares no objects.
 */
import { ownField, sameData } from '../../../base/equality';
import { tagOf } from '../../../base/errors';
import { diffArrays } from '../../../tree/rope/diff/splices';
import { createInterner } from '../intern';
import { kindOf } from '../site';
import { type Edit, editsOf } from './edits';

export type Items = readonly unknown[];

/** Reads the base from one index up to another. */
export type Read = (from: number, to: number) => Items;

/** An item that a side put somewhere. */
export interface Placed {
  readonly item: unknown;
  /** Equal for items with one id, or else with equal content. */
  readonly token: unknown;
  /** It stands before the base's item of this index. */
  readonly gap: number;
  /** The index in the base that it was moved from, or that it seems to be an edit of. */
  origin?: number;
  isMoved?: boolean;
}

/** What one side did, by index in the base. */
export interface Alignment {
  /** Items that kept their place and their id, but are other objects. */
  readonly updated: Map<number, unknown>;
  /** The tokens of the items that left their place. */
  readonly removed: Map<number, unknown>;
  readonly placed: Placed[];
}

export function idOf(item: unknown): unknown {
  const id = tagOf(item) === 'Object' ? (item as { id?: unknown }).id : undefined;
  return id === null ? undefined : id;
}

/** An id that one version repeats identifies nothing, so those items are matched by content. */
function createTokenizer(versions: readonly Items[]): (item: unknown) => unknown {
  const intern = createInterner();
  const tokens = new Map<unknown, object | undefined>();
  for (const items of versions) {
    const seen = new Set<unknown>();
    for (const item of items) {
      const id = intern(idOf(item));
      if (id === undefined) continue;
      if (seen.has(id)) tokens.set(id, undefined);
      else if (!tokens.has(id)) tokens.set(id, {});
      seen.add(id);
    }
  }
  return (item) => tokens.get(intern(idOf(item))) ?? intern(item);
}

/** How many fields two objects or arrays agree on, or -1 if one cannot be an edit of the other. */
function likeness(a: unknown, b: unknown): number {
  const kind = kindOf(a);
  if (kind === undefined || kind !== kindOf(b) || !sameData(idOf(a), idOf(b))) return -1;
  if (kind !== 'Object' && kind !== 'Array') return 0;
  return Object.entries(a as object).filter(([name, value]) => sameData(value, ownField(b as object, name))).length;
}

/** How far apart an object and its edited version are looked for, within one replaced stretch. */
const MAX_DRIFT = 8;

/** Pairs the objects of a replaced stretch with those that replaced them, in order and by likeness. */
function guessOrigins(old: readonly (readonly [index: number, item: unknown])[], fresh: readonly Placed[]): void {
  for (let i = 0, j = 0; i < old.length && j < fresh.length; i++, j++) {
    // Only the longer of the two has items to spare.
    const spare = old.length - i - (fresh.length - j);
    let best = { i, j, score: -1 };
    for (let skip = 0; skip <= Math.min(Math.abs(spare), MAX_DRIFT); skip++) {
      const [x, y] = spare > 0 ? [i + skip, j] : [i, j + skip];
      const score = likeness(old[x][1], fresh[y].item);
      if (score > best.score) best = { i: x, j: y, score };
    }
    ({ i, j } = best);
    if (best.score >= (spare === 0 ? 0 : 1)) fresh[j].origin = old[i][0];
  }
}

/** An item that left one place and came to another was moved. */
function findMoves({ removed, placed }: Alignment): void {
  const origins = new Map<unknown, number | undefined>();
  // Of several equal items, none can be said to be the one.
  for (const [index, token] of removed) origins.set(token, origins.has(token) ? undefined : index);
  for (const entry of placed) {
    const origin = origins.get(entry.token);
    if (origin !== undefined) Object.assign(entry, { origin, isMoved: true });
    origins.delete(entry.token);
  }
}

function alignSide(read: Read, stretches: readonly Edit<Items>[], tokenOf: (item: unknown) => unknown): Alignment {
  const side: Alignment = { updated: new Map(), removed: new Map(), placed: [] };
  const replacements: [old: [number, unknown][], fresh: Placed[]][] = [];
  for (const { from: start, to: end, inserted: items } of stretches) {
    const old = read(start, end);
    const [before, after] = [old.map(tokenOf), items.map(tokenOf)];
    let [x, y] = [0, 0];
    const last = { from: old.length, to: old.length, inserted: [] };
    for (const { from, to, inserted } of [...editsOf(diffArrays(before, after)), last]) {
      for (; x < from; x++, y++) if (!Object.is(old[x], items[y])) side.updated.set(start + x, items[y]);
      const gone: [number, unknown][] = [];
      for (; x < to; x++) {
        side.removed.set(start + x, before[x]);
        gone.push([start + x, old[x]]);
      }
      const fresh = inserted.map((token): Placed => ({ item: items[y++], token, gap: start + from }));
      for (const entry of fresh) side.placed.push(entry);
      replacements.push([gone, fresh]);
    }
  }
  findMoves(side);
  const moved = new Set(side.placed.map(({ origin }) => origin));
  for (const [gone, fresh] of replacements) {
    guessOrigins(
      gone.filter(([index]) => !moved.has(index)),
      fresh.filter(({ isMoved }) => !isMoved),
    );
  }
  return side;
}

/** Aligns each side with the base, given the stretches in which it differs by identity. */
export function align(read: Read, sides: readonly (readonly Edit<Items>[])[]): Alignment[] {
  const tokenOf = createTokenizer(
    sides.flatMap((edits) => [edits.flatMap(({ from, to }) => read(from, to)), edits.flatMap((edit) => edit.inserted)]),
  );
  return sides.map((edits) => alignSide(read, edits, tokenOf));
}
