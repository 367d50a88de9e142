import { checkFields, checkFunction } from '../../base/arguments';
import { compareNatural } from '../../base/comparators';
import { Sequence } from '../../base/sequence';
import * as map from '../../handle/functions';
import { checkDateRestored, checkWeight, createOrder } from '../../tree/order';
import { applyJobChanges, diffQueues } from './changes';
import { positionComparator } from './positions';
import {
  type AnyJob,
  type AnyQueue,
  type NamedEntry,
  namedJob,
  partsOf,
  queueOf,
  type Schema,
  type UnnamedEntry,
  unnamedJob,
} from './state';
import type { QueueHandle, QueueOptions } from './types';
import { verifyQueue } from './verify';

/** The last overload of each function, for the one implementation. */
type QueueFunctions = {
  readonly [Name in keyof AnyHandle]: (...parameters: Parameters<AnyHandle[Name]>) => ReturnType<AnyHandle[Name]>;
};
type AnyHandle = QueueHandle<unknown, unknown, unknown>;

function schemaOf(options: QueueOptions<unknown, unknown>): Schema {
  const { compareWeights = compareNatural, compareIds } = checkFields('options', options, [
    'compareWeights',
    'compareIds',
  ]);
  const weights = createOrder(checkFunction('compareWeights', compareWeights));
  return {
    weights,
    named: map.rulesOf({ compareKeys: compareIds, compareWeights: positionComparator(weights) }),
    unnamed: map.rulesOf({ compareWeights }),
    converted: new WeakMap(),
  };
}

/** Makes the stateless functions of a priority queue in which equal weights leave in arrival order. O(1). */
export function createQueue<V = unknown, W = number, Id = string | number>(
  options: QueueOptions<W, Id> = {},
): QueueHandle<V, W, Id> {
  const schema = schemaOf(options as QueueOptions<unknown, unknown>);
  const { weights, named, unnamed } = schema;

  const namedGoesFirst = (a: NamedEntry | undefined, b: UnnamedEntry | undefined): a is NamedEntry =>
    a !== undefined &&
    (b === undefined || named.weights.comparator(a.weight, { weight: b.weight, arrival: b.key }) < 0);

  function* inLeavingOrder(withIds: Iterable<NamedEntry>, without: Iterable<UnnamedEntry>): IterableIterator<AnyJob> {
    const others = without[Symbol.iterator]();
    let other: UnnamedEntry | undefined = others.next().value;
    for (const entry of withIds) {
      for (; other !== undefined && !namedGoesFirst(entry, other); other = others.next().value) yield unnamedJob(other);
      yield namedJob(entry);
    }
    for (; other !== undefined; other = others.next().value) yield unnamedJob(other);
  }

  function peek(queue: AnyQueue): AnyJob | undefined {
    const parts = partsOf(schema, queue);
    const [first, other] = [map.peek(named, parts.named), map.peek(unnamed, parts.unnamed)];
    return namedGoesFirst(first, other) ? namedJob(first) : other && unnamedJob(other);
  }

  function push(queue: AnyQueue, value: unknown, weight: unknown = null, id?: unknown): AnyQueue {
    const parts = partsOf(schema, queue);
    const arrival = parts.arrivals + 1;
    if (weight !== null && typeof weight === 'object') checkDateRestored(weights, weight, peek(queue)?.weight);
    if (id === undefined)
      return queueOf(parts.named, map.insert(unnamed, parts.unnamed, arrival, value, weight), arrival);
    checkWeight(weights, weight);
    const position = { weight, arrival };
    const before = parts.named;
    const added = map.insert(named, before, id, value, position);
    return queueOf(
      added === before ? map.insert(named, map.remove(named, before, id), id, value, position) : added,
      parts.unnamed,
      arrival,
    );
  }

  function pop(queue: AnyQueue): [AnyJob | undefined, AnyQueue] {
    const parts = partsOf(schema, queue);
    // Most queues hold one kind of job, and need no look at both heads.
    if (
      parts.unnamed === null ||
      (parts.named !== null && namedGoesFirst(map.peek(named, parts.named), map.peek(unnamed, parts.unnamed)))
    ) {
      const [entry, rest] = map.pop(named, parts.named);
      return [entry && namedJob(entry), queueOf(rest, parts.unnamed, parts.arrivals)];
    }
    const [entry, rest] = map.pop(unnamed, parts.unnamed);
    return [entry && unnamedJob(entry), queueOf(parts.named, rest, parts.arrivals)];
  }

  const handle: QueueFunctions = {
    size(queue) {
      const parts = partsOf(schema, queue);
      return map.size(named, parts.named) + map.size(unnamed, parts.unnamed);
    },
    push,
    peek,
    pop,
    popUpTo(queue, weight) {
      const parts = partsOf(schema, queue);
      const [others, unnamedRest] = map.popUpTo(unnamed, parts.unnamed, weight);
      const [entries, namedRest] = map.popUpTo(named, parts.named, { weight, arrival: parts.arrivals });
      checkDateRestored(weights, weight, map.peek(named, namedRest)?.weight.weight);
      const due = [...inLeavingOrder(entries, others)];
      return [due, due.length > 0 ? queueOf(namedRest, unnamedRest, parts.arrivals) : queue];
    },
    byWeight(queue) {
      const parts = partsOf(schema, queue);
      const [withIds, without] = [map.byWeight(named, parts.named), map.byWeight(unnamed, parts.unnamed)];
      return new Sequence(() => inLeavingOrder(withIds, without));
    },
    has: (queue, id) => map.has(named, partsOf(schema, queue).named, id),
    getJob(queue, id) {
      const entry = map.getEntry(named, partsOf(schema, queue).named, id);
      return entry && namedJob(entry);
    },
    setWeight(queue, id, weight) {
      const parts = partsOf(schema, queue);
      checkWeight(weights, weight);
      const position = map.getEntry(named, parts.named, id)?.weight;
      checkDateRestored(weights, weight, position?.weight);
      if (position === undefined || weight === undefined || Object.is(weight, position.weight)) return queue;
      return queueOf(
        map.setWeight(named, parts.named, id, { weight, arrival: position.arrival }),
        parts.unnamed,
        parts.arrivals,
      );
    },
    delete(queue, id) {
      const parts = partsOf(schema, queue);
      const before = parts.named;
      const rest = map.remove(named, before, id);
      return rest === before ? queue : queueOf(rest, parts.unnamed, parts.arrivals);
    },
    diff: (before, after) => diffQueues(schema, before, after),
    applyChanges: (queue, changes) => applyJobChanges(schema, queue, changes),
    verify: (queue) => verifyQueue(schema, queue),
  };
  return Object.freeze(handle) as unknown as QueueHandle<V, W, Id>;
}
