/**
 * The indexes that a view keeps. An index for every version would make a long history expensive, and one for all
 * would be rebuilt whenever two collections share the view. So each lineage, the versions of one collection, keeps
 * its few most recent. A new version finds its lineage through the runs at the top of its tree, which most edits leave
 * alone. Those runs are weak keys, so a lineage is freed together with the last root that is related to it.
 */
import type { Node } from '../../../tree/node';

export interface Version<Index> {
  readonly source: Node;
  readonly index: Index;
  /** The most recently read version comes first. */
  readonly lineage: Version<Index>[];
  /** The source of the version that this one was a short step from. It is cheap to reach again. */
  readonly steppedFrom?: Node | undefined;
}

const VERSIONS_PER_LINEAGE = 10;

/**
 * A history of unrelated versions starts a lineage for each, and keeps them all alive. So lineages are cached in two
 * generations, and the older is dropped when the newer has built this many indexes, or this many rows.
 */
const GENERATION = { builds: 64, rows: 500_000 };

const topRunsOf = ({ run, left, right }: Node): object[] => [run, left?.run ?? run, right?.run ?? run];

function weakly<T extends object>(target: T): { deref(): T | undefined } {
  const { WeakRef: Weak } = globalThis as { readonly WeakRef?: new (target: T) => { deref(): T | undefined } };
  return Weak === undefined ? { deref: () => target } : new Weak(target);
}

export class IndexCache<Index> {
  /** From each version's source, and from its top runs, to its lineage. */
  private newer = new WeakMap<object, Version<Index>[]>();
  private older = new WeakMap<object, Version<Index>[]>();
  private fullness = 0;
  private readonly everBuilt = new WeakSet<Node>();
  /** An edit of a small tree may replace all of its runs, so the lineage that was last used stands in. */
  private latest: { deref(): Version<Index>[] | undefined } | undefined;

  /** The version of this very tree, if it is cached. */
  get(source: Node): Version<Index> | undefined {
    const lineage = this.lineageOf(source) ?? [];
    const place = lineage.findIndex((version) => version.source === source);
    if (place < 0) return undefined;
    if (place > 0 || !this.newer.has(source)) this.putFirst(lineage.splice(place, 1)[0]);
    return lineage[0];
  }

  /** The versions that may be near a tree, the likeliest first. */
  relativesOf(source: Node): readonly Version<Index>[] {
    let relatives: readonly Version<Index>[] | undefined;
    for (const run of topRunsOf(source)) {
      const lineage = this.lineageOf(run);
      if (lineage !== undefined && !relatives?.includes(lineage[0])) relatives = relatives?.concat(lineage) ?? lineage;
    }
    return relatives ?? this.latest?.deref() ?? [];
  }

  /** Starts a lineage with an index that was built from nothing. */
  addBuilt(source: Node, index: Index): void {
    if (this.fullness >= 1) [this.older, this.newer, this.fullness] = [this.newer, new WeakMap(), 0];
    // A root that has to be built again is in use, however many others are, so it pushes none of them out.
    if (!this.everBuilt.has(source)) this.fullness += Math.max(1 / GENERATION.builds, source.size / GENERATION.rows);
    this.everBuilt.add(source);
    this.putFirst({ source, index, lineage: [] });
  }

  /** Adds an index that was made from that of `base`. A chain of short steps keeps only its last two versions. */
  addUpdated(source: Node, index: Index, base: Version<Index>, isShortStep: boolean): void {
    const { lineage } = base;
    const passed = isShortStep ? lineage.findIndex((version) => version.source === base.steppedFrom) : -1;
    const [dropped] = lineage.splice(passed < 0 ? VERSIONS_PER_LINEAGE - 1 : passed, 1);
    if (dropped !== undefined) this.newer.delete(dropped.source);
    this.putFirst({ source, index, lineage, steppedFrom: isShortStep ? base.source : undefined });
  }

  private lineageOf(key: object): Version<Index>[] | undefined {
    return this.newer.get(key) ?? this.older.get(key);
  }

  private putFirst(version: Version<Index>): void {
    const { source, lineage } = version;
    lineage.unshift(version);
    this.newer.set(source, lineage);
    for (const run of topRunsOf(source)) this.newer.set(run, lineage);
    if (this.latest?.deref() !== lineage) this.latest = weakly(lineage);
  }
}
