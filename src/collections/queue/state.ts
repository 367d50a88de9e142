/**
 * A job lives in one of two trees, so each edit changes one. Jobs with an id are keyed by it, and carry their arrival
 * in their weight. The others are keyed by arrival, where the tree's own rule for ties does that work. This is a stored
 * format: see docs/formats.md.
 */

import { checkFormat } from '../../base/formats';
import type { Entry, Treap } from '../../base/types';
import * as map from '../../handle/functions';
import { isDraft, undraftedField } from '../../tree/drafts';
import type { Node } from '../../tree/node';
import type { Order } from '../../tree/order';
import { treeOf } from '../../tree/root';
import type { Job, Queue } from './types';

export type AnyQueue = Queue<unknown, unknown, unknown>;
export type AnyJob = Job<unknown, unknown, unknown>;

/** A job's place in the leaving order. */
export interface Position {
  readonly weight: unknown;
  readonly arrival: number;
}

export interface Parts {
  readonly named: Treap<unknown, unknown, Position>;
  readonly unnamed: Treap<number, unknown, unknown>;
  /** No job's arrival is later than this. */
  readonly arrivals: number;
}

/** Format 1 kept every job by arrival, and found a job with an id through a second tree. */
export interface FirstParts {
  readonly jobs: Treap<number, { readonly id?: unknown; readonly value: unknown }, unknown>;
  readonly ids: Treap<unknown, number, unknown>;
}

/** A queue's options, in the form that its functions use. */
export interface Schema {
  readonly weights: Order;
  readonly named: map.Rules;
  readonly unnamed: map.Rules;
  /** Queues of format 1 by their top node, so that reading one again does not convert it again. */
  readonly converted: WeakMap<Node, Parts>;
}

const EMPTY: Parts = { named: null, unnamed: null, arrivals: 0 };

export const checkQueue = (queue: AnyQueue): NonNullable<AnyQueue> =>
  checkFormat(queue, 'queue', 'null', 2) as NonNullable<AnyQueue>;

function convert({ named, unnamed, converted }: Schema, { jobs }: FirstParts): Parts {
  const top = treeOf(jobs);
  if (top === null) return EMPTY;
  let parts = converted.get(top);
  if (parts !== undefined) return parts;
  const all = [...map.entries(unnamed, jobs)] as Entry<number, AnyJob>[];
  const hasId = ({ value }: Entry<number, AnyJob>): boolean => value.id !== undefined;
  parts = {
    named: map.from(
      named,
      all.filter(hasId).map(({ key, value, weight }) => [value.id, value.value, { weight, arrival: key }]),
    ),
    unnamed: map.from(
      unnamed,
      all.filter((job) => !hasId(job)).map(({ key, value, weight }) => [key, value.value, weight]),
    ),
    arrivals: all[all.length - 1].key,
  };
  converted.set(top, parts);
  return parts;
}

export function partsOf(schema: Schema, queue: AnyQueue): Parts {
  if (queue === null) return EMPTY;
  if (queue?.queue !== 2) return convert(schema, checkQueue(queue) as unknown as FirstParts);
  if (!isDraft(queue)) return queue as unknown as Parts;
  // A tree that an edit leaves alone is passed on, and must not be a proxy that is revoked later.
  const [named, unnamed, arrivals] = ['named', 'unnamed', 'arrivals'].map((field) => undraftedField(queue, field));
  return { named, unnamed, arrivals } as Parts;
}

export function queueOf(named: Parts['named'], unnamed: Parts['unnamed'], arrivals: number): AnyQueue {
  return named === null && unnamed === null ? null : ({ queue: 2, named, unnamed, arrivals } as unknown as AnyQueue);
}

export type NamedEntry = Entry<unknown, unknown, Position>;
export type UnnamedEntry = Entry<number>;

export const namedJob = ({ key, value, weight }: NamedEntry): AnyJob => ({ id: key, value, weight: weight.weight });
export const unnamedJob = ({ value, weight }: UnnamedEntry): AnyJob => ({ id: undefined, value, weight });
