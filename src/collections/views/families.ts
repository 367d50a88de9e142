/**
 * Which indexes a view keeps. Related versions form a family, which holds a few of them. A family is found through
 * landmarks, the runs near the top of its trees, which most edits leave alone. Landmarks are weak keys, so a family
 * lives only while some root shares one with it, and unrelated roots never compete for a place.
 */
import type { Node, Tree } from '../../tree/node';
import type { RowIndex } from './row-index';

export interface Version {
  readonly source: Node;
  readonly index: RowIndex;
  readonly family: Family;
  /** The version that this one was a short step from. It is cheap to reach again, so the next step takes its place. */
  previous: Version | undefined;
}

/** The most recently read version comes first. */
export type Family = Version[];

const FAMILY_SIZE = 10;
const LANDMARK_DEPTH = 3;

/** A history of unrelated versions founds a family for each. Those that go unread for two such periods are dropped. */
const FAMILIES_PER_PERIOD = 64;
const ENTRIES_PER_PERIOD = 500_000;

/** A root that founds a family again is being read in turn with many others, so it uses up less of a period. */
const RETURN_DISCOUNT = 1 / 16;

function landmarksOf(tree: Tree, depth = LANDMARK_DEPTH, found: object[] = []): object[] {
  if (tree === null || depth === 0) return found;
  found.push(tree.run);
  return landmarksOf(tree.right, depth - 1, landmarksOf(tree.left, depth - 1, found));
}

function weakly<T extends object>(target: T): { deref(): T | undefined } {
  const { WeakRef: Weak } = globalThis as { readonly WeakRef?: new (target: T) => { deref(): T | undefined } };
  return Weak === undefined ? { deref: () => target } : new Weak(target);
}

export class Families {
  /** From landmarks, and from the top node of each version held, to their family. */
  private current = new WeakMap<object, Family>();
  private older = new WeakMap<object, Family>();
  private periodUsed = 0;
  private readonly founders = new WeakSet<Node>();
  /** An edit of a small tree may leave no landmark, so the family that last gained a version is always tried. */
  private latest: { deref(): Family | undefined } | undefined;

  /** The version of this very tree, if it is held. */
  find(source: Node): Version | undefined {
    const recent = this.current.get(source);
    const family = recent ?? this.older.get(source);
    const place = family === undefined ? -1 : family.findIndex((version) => version.source === source);
    if (family === undefined || place < 0) return undefined;
    if (place > 0) family.unshift(...family.splice(place, 1));
    if (recent === undefined) this.mark(source, family);
    return family[0];
  }

  /** The versions that may be near a tree, the likeliest first. */
  relativesOf(source: Node): readonly Version[] {
    const families: Family[] = [];
    for (const landmark of landmarksOf(source)) {
      const family = this.current.get(landmark) ?? this.older.get(landmark);
      if (family !== undefined && !families.includes(family)) families.push(family);
    }
    if (families.length === 0) return this.latest?.deref() ?? [];
    return families.length === 1 ? families[0] : families.flat();
  }

  /** Keeps an index that was built from nothing. */
  found(source: Node, index: RowIndex): void {
    if (this.periodUsed >= 1) [this.older, this.current, this.periodUsed] = [this.current, new WeakMap(), 0];
    const share = Math.max(1 / FAMILIES_PER_PERIOD, source.size / ENTRIES_PER_PERIOD);
    this.periodUsed += this.founders.has(source) ? share * RETURN_DISCOUNT : share;
    this.founders.add(source);
    this.add({ source, index, family: [], previous: undefined });
  }

  /** Keeps an index that was made from that of `base`. */
  extend(base: Version, source: Node, index: RowIndex, isShortStep: boolean): void {
    const { family } = base;
    if (isShortStep && base.previous !== undefined) this.drop(base.previous);
    this.add({ source, index, family, previous: isShortStep ? base : undefined });
    if (family.length > FAMILY_SIZE) this.drop(family[FAMILY_SIZE]);
  }

  /** Drops the relatives of a version that lack groups, since they would each build what it can now pass on. */
  dropUngrouped(source: Node): void {
    const family = this.find(source)?.family ?? [];
    for (const version of family.filter(({ index }) => index.grouped === undefined)) this.drop(version);
  }

  private add(version: Version): void {
    const { family } = version;
    family.unshift(version);
    this.mark(version.source, family);
    if (this.latest?.deref() !== family) this.latest = weakly(family);
  }

  private drop(version: Version): void {
    const { family, source } = version;
    const place = family.indexOf(version);
    if (place >= 0) family.splice(place, 1);
    for (const other of family) if (other.previous === version) other.previous = undefined;
    this.current.delete(source);
  }

  private mark(source: Node, family: Family): void {
    this.current.set(source, family);
    for (const landmark of landmarksOf(source)) this.current.set(landmark, family);
  }
}
