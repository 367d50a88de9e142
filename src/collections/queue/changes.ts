import { checkChanges, checkInteger, refuse } from '../../base/arguments';
import { sameData } from '../../base/equality';
import { Sequence } from '../../base/sequence';
import * as map from '../../handle/functions';
import { checkWeight } from '../../tree/order';
import {
  type AnyQueue,
  type NamedEntry,
  namedJob,
  partsOf,
  queueOf,
  type Schema,
  type UnnamedEntry,
  unnamedJob,
} from './state';
import type { JobChange, PlacedJob } from './types';

type AnyChange = JobChange<unknown, unknown, unknown>;
type Side = PlacedJob<unknown, unknown, unknown> | undefined;

const placedNamed = (entry: NamedEntry | undefined): Side =>
  entry && { ...namedJob(entry), arrival: entry.weight.arrival };
const placedUnnamed = (entry: UnnamedEntry | undefined): Side => entry && { ...unnamedJob(entry), arrival: entry.key };

const isSameJob = (a: Side, b: Side, same: (a: unknown, b: unknown) => boolean = Object.is): boolean =>
  a !== undefined && b !== undefined && a.arrival === b.arrival && same(a.weight, b.weight) && same(a.value, b.value);

export function diffQueues(schema: Schema, older: AnyQueue, newer: AnyQueue): IterableIterator<AnyChange> {
  const [from, to] = [partsOf(schema, older), partsOf(schema, newer)];
  const [withIds, without] = [
    map.diff(schema.named, from.named, to.named),
    map.diff(schema.unnamed, from.unnamed, to.unnamed),
  ];
  return new Sequence(function* () {
    for (const change of withIds) {
      const [before, after] = [placedNamed(change.before), placedNamed(change.after)];
      if (!isSameJob(before, after)) yield { id: change.key, before, after };
    }
    for (const { before, after } of without)
      yield { id: undefined, before: placedUnnamed(before), after: placedUnnamed(after) };
  });
}

export function applyJobChanges(schema: Schema, queue: AnyQueue, input: Iterable<AnyChange>): AnyQueue {
  const parts = partsOf(schema, queue);
  const changes = checkChanges(input).map(({ id, before, after }) => ({
    id,
    before: before ?? undefined,
    after: after ?? undefined,
  }));
  let { named, unnamed, arrivals } = parts;
  for (const { after } of changes) {
    if (after === undefined) continue;
    checkWeight(schema.weights, after.weight);
    arrivals = Math.max(arrivals, checkInteger("A job's arrival", after.arrival, 1));
  }

  function applyNamed({ id, after }: AnyChange): void {
    if (after === undefined) named = map.remove(schema.named, named, id);
    else if (!isSameJob(placedNamed(map.getEntry(schema.named, named, id)), after)) {
      named = map.upsert(schema.named, named, id, after.value, {
        weight: after.weight ?? null,
        arrival: after.arrival,
      });
    }
  }

  // Two queues that have grown apart give one arrival to different jobs. Renumbering one would hide it from later changes.
  function applyUnnamed({ before, after }: AnyChange): void {
    const arrival = (after ?? before)?.arrival as number;
    const holder = placedUnnamed(map.getEntry(schema.unnamed, unnamed, arrival));
    const isStranger =
      holder !== undefined && !isSameJob(holder, before, sameData) && !isSameJob(holder, after, sameData);
    if (after === undefined) unnamed = isStranger ? unnamed : map.remove(schema.unnamed, unnamed, arrival);
    else if (isStranger) refuse('A change', 'for a queue that has not pushed other jobs without ids since', after);
    else unnamed = map.upsert(schema.unnamed, unnamed, arrival, after.value, after.weight ?? null);
  }

  for (const change of changes) (change.id === undefined ? applyUnnamed : applyNamed)(change);
  return named === parts.named && unnamed === parts.unnamed ? queue : queueOf(named, unnamed, arrivals);
}
