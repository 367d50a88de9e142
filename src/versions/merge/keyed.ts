/** The parts that merge key by key: objects, Maps, Sets and roots. */
import { sameData } from '../../base/equality';
import type { Fields } from '../../base/structures';
import { mergeEntry, mergeFields } from '../../base/three-way';
import type { Change, Entry, Treap } from '../../base/types';
import type { Handle } from '../../handle/types';
import { createInterner } from './intern';
import type { MergePart, Site } from './site';

type Side = Entry | undefined;
type Root = Treap<unknown, unknown, unknown>;

export const mergeObjects: MergePart<Fields> = (base, mine, theirs, site) => {
  const merged = mergeFields(base ?? {}, mine, theirs, (name, ...sides) => site.child(name).merge(...sides));
  // A dictionary without a prototype stays one.
  return merged === mine || Object.getPrototypeOf(mine) !== null ? merged : Object.setPrototypeOf(merged, null);
};

/** Merges one entry, at the site of its value. A weight's path is that of the value and then `'weight'`. */
export function mergeEntryAt(site: Site, base: Side, mine: Side, theirs: Side): Side {
  const weight = (...sides: [unknown, unknown, unknown]): unknown =>
    sameData(sides[1], sides[2]) ? sides[1] : (site.child('weight').merge(...sides) ?? null);
  if (!base && mine && theirs) {
    const value = site.merge(undefined, mine.value, theirs.value);
    return { key: mine.key, value, weight: weight(undefined, mine.weight, theirs.weight) };
  }
  let isRemoved = false;
  const merged = mergeEntry(base, mine, theirs, {
    weight,
    value(original, ours, other) {
      const value = site.merge(original, ours, other);
      isRemoved = value === undefined && ours !== undefined && other !== undefined;
      return value;
    },
    presence() {
      const value = site.conflict(base?.value, mine?.value, theirs?.value);
      if (mine && Object.is(value, mine.value)) return mine;
      return value === undefined ? undefined : { ...((mine ?? theirs) as Entry), value };
    },
  });
  return isRemoved ? undefined : merged;
}

/** Keys that are objects are matched by content, since saving copies them. */
function entriesOf(pairs: Iterable<[unknown, unknown]>, intern: (key: unknown) => unknown): Map<unknown, Entry> {
  const entries = new Map<unknown, Entry>();
  for (const [key, value] of pairs) {
    let token = intern(key);
    // Keys with equal content are still separate keys: the second is matched with the second.
    while (entries.has(token)) token = intern([REPEATED, token]);
    entries.set(token, { key, value, weight: null });
  }
  return entries;
}

const REPEATED = /* @__PURE__ */ Symbol();

type Pairs = { entries(): Iterable<[unknown, unknown]> };

/** The merged entries, or `undefined` if they are mine. */
function mergePairs(base: Pairs | undefined, mine: Pairs, theirs: Pairs, site: Site): Entry[] | undefined {
  const intern = createInterner();
  const [original, merged, other] = [base, mine, theirs].map((side) => entriesOf(side?.entries() ?? [], intern));
  let isChanged = false;
  for (const token of new Set([...original.keys(), ...other.keys()])) {
    const [before, ours, after] = [original.get(token), merged.get(token), other.get(token)];
    if (before && after && Object.is(before.value, after.value)) continue;
    const entry = mergeEntryAt(site.child((after ?? before)?.key), before, ours, after);
    isChanged ||= entry && ours ? !Object.is(entry.value, ours.value) : entry !== ours;
    if (entry) merged.set(token, entry);
    else merged.delete(token);
  }
  return isChanged ? [...merged.values()] : undefined;
}

export const mergeMaps: MergePart<Map<unknown, unknown>> = (base, mine, theirs, site) => {
  const entries = mergePairs(base, mine, theirs, site);
  return entries ? new Map(entries.map(({ key, value }) => [key, value])) : mine;
};

export const mergeSets: MergePart<Set<unknown>> = (base, mine, theirs, site) => {
  const members = (set: Iterable<unknown> = []): Pairs => ({ entries: () => Array.from(set, (key) => [key, true]) });
  const entries = mergePairs(members(base), members(mine), members(theirs), site);
  return entries ? new Set(entries.map(({ key }) => key)) : mine;
};

export const mergeRoots =
  (handle: Handle<unknown, unknown, unknown>): MergePart<Root> =>
  (base, mine, theirs, site) => {
    const changes: Change[] = [];
    for (const { key, before, after } of handle.diff(base ?? null, theirs)) {
      const ours = handle.getEntry(mine, key);
      const merged = mergeEntryAt(site.child(key), before, ours, after);
      if (merged !== ours) changes.push({ key, before: ours, after: merged });
    }
    return handle.applyChanges(mine, changes);
  };
