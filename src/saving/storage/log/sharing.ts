/**
 * A compaction gives every object a new id, so a tab that reads it would get a state that shares nothing with the one
 * it has: every row would render again, and a merge would see every value as changed. This finds the old objects by
 * their content, however many compactions the tab slept through.
 *
 * Hashes only propose pairs. An old object stands in for at most one new one, and only if it holds the very same
 * items, so the result is exactly the state that was saved.
 */
import { sameData } from '../../../base/equality';
import { sameItems } from '../../../base/shallow';
import { hashOf } from '../../persist/checksum';
import type { Substitute } from '../../persist/decoder';
import { INSTANCE } from '../../persist/tokens';
import type { TypeRegistry } from '../../persist/types';
import { BytePiece } from '../../persist/values/bytes';
import { itemOf, partsOf } from '../../persist/values/parts';
import type { Pace } from '../pacer';
import { Stream } from './stream';

const STEPS_AT_ONCE = 1024;

const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;

/** All that an object consists of, as one list. */
function contentOf(value: object, types: TypeRegistry): unknown[] {
  const parts = types.partsOf(value) ?? partsOf(value);
  if (typeof parts === 'string') return [value];
  const content: unknown[] = [parts.kind, ...(parts.names ?? [])];
  for (let i = 0; i < parts.count; i++) {
    const item = itemOf(parts, i);
    content.push(item instanceof BytePiece ? String(item) : item);
  }
  return content;
}

function sameContent(a: object, b: object, types: TypeRegistry): boolean {
  const [first, second] = [contentOf(a, types), contentOf(b, types)];
  // An instance's `encode` makes new objects at each call.
  return first[0] === INSTANCE ? sameData(first, second) : sameItems(first, second);
}

const mix = (hash: number, more: number): number => Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d) + more;

function ownHashOf(value: unknown, types: TypeRegistry): number {
  let hash = 0;
  for (const item of isObject(value) ? contentOf(value, types) : []) {
    if (typeof item === 'number' && item === (item | 0)) hash = mix(hash, item);
    else hash = isObject(item) ? mix(hash, 1) : hashOf(String(item), mix(hash, 2));
  }
  return hash;
}

interface Hashed {
  /** The ids of the last state, each before those that it holds. */
  readonly ids: readonly number[];
  readonly hashes: Int32Array;
}

async function hashAll({ table, counts, types }: Stream, pace: Pace): Promise<Hashed> {
  const hashes = new Int32Array(table.values.length);
  const isSeen = new Uint8Array(table.values.length);
  const ids: number[] = [];
  // The complement of an id comes up once all that it holds is hashed.
  const waiting = counts.root < 0 ? [] : [counts.root];
  for (let steps = 1; waiting.length > 0; steps++) {
    const id = waiting.pop() as number;
    if (id < 0) {
      hashes[~id] = counts
        .heldBy(~id)
        .reduce((hash, held) => mix(hash, hashes[held]), ownHashOf(table.values[~id], types));
      ids.push(~id);
    } else if (!isSeen[id]) {
      isSeen[id] = 1;
      waiting.push(~id);
      for (const held of counts.heldBy(id)) waiting.push(held);
    }
    if (steps % STEPS_AT_ONCE === 0) await pace();
  }
  return { ids: ids.reverse(), hashes };
}

/** For each id of `fresh`, the id of a value of `old` that seems equal, or -1. */
async function pair(old: Stream, fresh: Stream, pace: Pace): Promise<Int32Array> {
  const before = await hashAll(old, pace);
  const after = await hashAll(fresh, pace);
  const partners = new Int32Array(after.hashes.length).fill(-1);
  const isTaken = new Uint8Array(before.hashes.length);
  const byHash = new Map<number, number[]>();
  let steps = 0;

  function join(id: number, partner: number): void {
    if (partners[id] >= 0 || isTaken[partner] || before.hashes[partner] !== after.hashes[id]) return;
    partners[id] = partner;
    isTaken[partner] = 1;
  }

  for (let i = before.ids.length - 1; i >= 0; i--) {
    const id = before.ids[i];
    const equals = byHash.get(before.hashes[id]);
    if (equals === undefined) byHash.set(before.hashes[id], [id]);
    else equals.push(id);
    if (++steps % STEPS_AT_ONCE === 0) await pace();
  }
  // Values with many equals, such as empty arrays, choose last, lest they take one that a paired holder needs.
  for (const mostEquals of [1, Infinity]) {
    for (const id of after.ids) {
      const equals = partners[id] < 0 ? (byHash.get(after.hashes[id]) ?? []) : [];
      while (partners[id] < 0 && equals.length > 0 && equals.length <= mostEquals) join(id, equals.pop() as number);
      if (partners[id] >= 0) {
        const held = old.counts.heldBy(partners[id]);
        fresh.counts.heldBy(id).forEach((item, index) => void join(item, held[index]));
      }
      if (++steps % STEPS_AT_ONCE === 0) await pace();
    }
  }
  return partners;
}

/** Gives what swaps each object in the whole log `chunks` for an equal one from the last state of `old`. O(n). */
export async function restoreSharing(
  old: Stream,
  chunks: readonly string[],
  pace: Pace,
): Promise<Substitute | undefined> {
  if (old.table.values.length === 0) return undefined;
  const draft = new Stream(old.options);
  await draft.read(chunks, pace);
  await draft.prepare(pace);
  await old.prepare(pace);
  const partners = await pair(old, draft, pace);
  return (id, value) => {
    const partner = partners[id] < 0 ? undefined : old.table.values[partners[id]];
    return isObject(value) && isObject(partner) && sameContent(value, partner, old.types) ? partner : value;
  };
}
