import { checkFields, checkFunction } from '../../base/arguments';
import { compareNatural } from '../../base/comparators';
import { Sequence } from '../../base/sequence';
import { createHandle } from '../../handle/create';
import { checkWeight, compare, createOrder } from '../../tree/order';
import { applyJobChanges, diffQueues } from './changes';
import {
  type AnyJob,
  type AnyQueue,
  type NamedEntry,
  namedJob,
  partsOf,
  queueOf,
  type Schema,
  type Turn,
  type UnnamedEntry,
  unnamedJob,
} from './state';
import type { QueueFunctions, QueueHandle, QueueOptions } from './types';
import { verifyQueue } from './verify';

function schemaOf(options: QueueOptions<unknown, unknown>): Schema {
  const { compareWeights = compareNatural, compareIds } = checkFields('options', options, [
    'compareWeights',
    'compareIds',
  ]);
  const weights = createOrder(checkFunction('compareWeights', compareWeights));
  const compareTurns = (a: Turn, b: Turn): number => compare(weights, a.weight, b.weight) || a.arrival - b.arrival;
  return {
    weights,
    named: createHandle({ compareKeys: compareIds, compareWeights: compareTurns }),
    unnamed: createHandle({ compareWeights }),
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
    a !== undefined && (b === undefined || named.compareWeights(a.weight, { weight: b.weight, arrival: b.key }) < 0);

  function* inLeavingOrder(withIds: Iterable<NamedEntry>, without: Iterable<UnnamedEntry>): IterableIterator<AnyJob> {
    const others = without[Symbol.iterator]();
    let other: UnnamedEntry | undefined = others.next().value;
    for (const entry of withIds) {
      for (; other !== undefined && !namedGoesFirst(entry, other); other = others.next().value) yield unnamedJob(other);
      yield namedJob(entry);
    }
    for (; other !== undefined; other = others.next().value) yield unnamedJob(other);
  }

  function push(queue: AnyQueue, value: unknown, weight: unknown = null, id?: unknown): AnyQueue {
    const parts = partsOf(schema, queue);
    const arrival = parts.arrivals + 1;
    if (id === undefined) return queueOf(parts.named, unnamed.insert(parts.unnamed, arrival, value, weight), arrival);
    checkWeight(weights, weight);
    const turn = { weight, arrival };
    const before = parts.named;
    const added = named.insert(before, id, value, turn);
    return queueOf(
      added === before ? named.insert(named.delete(before, id), id, value, turn) : added,
      parts.unnamed,
      arrival,
    );
  }

  function pop(queue: AnyQueue): [AnyJob | undefined, AnyQueue] {
    const parts = partsOf(schema, queue);
    // Most queues hold one kind of job, and need no look at both heads.
    if (
      parts.unnamed === null ||
      (parts.named !== null && namedGoesFirst(named.peek(parts.named), unnamed.peek(parts.unnamed)))
    ) {
      const [entry, rest] = named.pop(parts.named);
      return [entry && namedJob(entry), queueOf(rest, parts.unnamed, parts.arrivals)];
    }
    const [entry, rest] = unnamed.pop(parts.unnamed);
    return [entry && unnamedJob(entry), queueOf(parts.named, rest, parts.arrivals)];
  }

  const handle: QueueFunctions<unknown, unknown, unknown> = {
    size(queue) {
      const parts = partsOf(schema, queue);
      return named.size(parts.named) + unnamed.size(parts.unnamed);
    },
    push,
    peek(queue) {
      const parts = partsOf(schema, queue);
      const [first, other] = [named.peek(parts.named), unnamed.peek(parts.unnamed)];
      return namedGoesFirst(first, other) ? namedJob(first) : other && unnamedJob(other);
    },
    pop,
    popUpTo(queue, weight) {
      const parts = partsOf(schema, queue);
      const [others, unnamedRest] = unnamed.popUpTo(parts.unnamed, weight);
      const [entries, namedRest] = named.popUpTo(parts.named, { weight, arrival: parts.arrivals });
      const due = [...inLeavingOrder(entries, others)];
      return [due, due.length > 0 ? queueOf(namedRest, unnamedRest, parts.arrivals) : queue];
    },
    byWeight(queue) {
      const parts = partsOf(schema, queue);
      const [withIds, without] = [named.byWeight(parts.named), unnamed.byWeight(parts.unnamed)];
      return new Sequence(() => inLeavingOrder(withIds, without));
    },
    has: (queue, id) => named.has(partsOf(schema, queue).named, id),
    getJob(queue, id) {
      const entry = named.getEntry(partsOf(schema, queue).named, id);
      return entry && namedJob(entry);
    },
    setWeight(queue, id, weight) {
      const parts = partsOf(schema, queue);
      checkWeight(weights, weight);
      const turn = named.getEntry(parts.named, id)?.weight;
      if (turn === undefined || weight === undefined || Object.is(weight, turn.weight)) return queue;
      return queueOf(
        named.setWeight(parts.named, id, { weight, arrival: turn.arrival }),
        parts.unnamed,
        parts.arrivals,
      );
    },
    delete(queue, id) {
      const parts = partsOf(schema, queue);
      const before = parts.named;
      const rest = named.delete(before, id);
      return rest === before ? queue : queueOf(rest, parts.unnamed, parts.arrivals);
    },
    diff: (before, after) => diffQueues(schema, before, after),
    applyChanges: (queue, changes) => applyJobChanges(schema, queue, changes),
    verify: (queue) => verifyQueue(schema, queue),
  };
  return Object.freeze(handle) as unknown as QueueHandle<V, W, Id>;
}
