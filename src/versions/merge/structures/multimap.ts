/**
 * Multimaps and intervals, whose keys end in an arrival number. Both sides give out the same numbers, so under one key
 * the values merge as a multiset: what either removed goes, and what I added follows what they did.
 */
import { sameData } from '../../../base/equality';
import type { Change, Entry, HandleOptions, Treap } from '../../../base/types';
import * as map from '../../../handle/functions';
import { createInterner } from '../intern';
import type { MergePart } from '../site';

type Root = Treap<unknown, unknown, unknown>;

const arrivalOf = (entry: Entry | undefined): number => (entry ? (entry.key as number[]).slice(-1)[0] : -1);

const withArrival = (key: unknown, arrival: number): unknown[] => [...(key as unknown[]).slice(0, -1), arrival];

function changesOf(rules: map.Rules, before: Root, after: Root): Change[] {
  return [...map.diff(rules, before, after)].filter((change) => !sameData(change.before, change.after));
}

/** How many copies of each value the changes add. It is negative for one that they remove. */
function gainsOf(changes: readonly Change[], intern: (value: unknown) => unknown): Map<unknown, number> {
  const gains = new Map<unknown, number>();
  const count = (value: unknown, step: number): unknown => gains.set(value, (gains.get(value) ?? 0) + step);
  for (const { before, after } of changes) {
    if (before) count(intern(before.value), -1);
    if (after) count(intern(after.value), 1);
  }
  return gains;
}

/** The changes that make mine in `theirs`, which holds only the values of one key. */
function rebase(rules: map.Rules, mine: readonly Change[], others: readonly Change[], theirs: Root): Change[] {
  const intern = createInterner();
  // What both sides did counts once.
  const left = gainsOf(mine, intern);
  for (const [value, theirGain] of gainsOf(others, intern)) {
    const gain = left.get(value) ?? 0;
    if (gain * theirGain > 0) left.set(value, Math.abs(gain) > Math.abs(theirGain) ? gain - theirGain : 0);
  }
  /** Counts off one addition or removal of a value, if one is left to make. */
  function take({ value }: Entry, step: number): boolean {
    const count = left.get(intern(value)) ?? 0;
    if (count * step > 0) left.set(intern(value), count - step);
    return count * step > 0;
  }

  const removed = new Set<number>();
  const changes: Change[] = [];
  function remove(entry: Entry | undefined): void {
    if (!entry || removed.has(arrivalOf(entry)) || !take(entry, -1)) return;
    removed.add(arrivalOf(entry));
    changes.push({ key: entry.key, before: entry, after: undefined });
  }
  for (const { key, before } of mine) if (before) remove(map.getEntry(rules, theirs, key));
  // A value that is no longer under its number has been given another by them.
  for (const { after } of others) remove(after);
  let arrival = arrivalOf(map.last(rules, theirs));
  for (const { after } of mine) {
    if (!after || !take(after, 1)) continue;
    const key = withArrival(after.key, ++arrival);
    changes.push({ key, before: undefined, after: { ...after, key } });
  }
  return changes;
}

export function mergeMultimaps(order: HandleOptions): MergePart<Root> {
  const rules = map.rulesOf(order);
  return (base = null, mine, theirs) => {
    const own = changesOf(rules, base, mine);
    const changes: Change[][] = [];
    for (let from = 0, to = 0; from < own.length; from = to) {
      const range = { gte: withArrival(own[from].key, 0), lt: withArrival(own[from].key, Infinity) };
      to = from + 1;
      while (to < own.length && rules.keys.comparator(own[to].key, range.lt) < 0) to++;
      const theirValues = map.slice(rules, theirs, range);
      const others = changesOf(rules, map.slice(rules, base, range), theirValues);
      changes.push(others.length === 0 ? own.slice(from, to) : rebase(rules, own.slice(from, to), others, theirValues));
    }
    return map.applyChanges(rules, theirs, changes.flat());
  };
}
