import { describe } from '../../base/errors';
import { demand } from '../../base/formats';
import * as map from '../../handle/functions';
import { checkWeight } from '../../tree/order';
import { type AnyQueue, checkQueue, type FirstParts, type Parts, type Position, type Schema } from './state';

/** Checked as it was stored, because converting it would sort its jobs by today's comparators. */
function verifyFirstFormat({ named, unnamed }: Schema, { jobs, ids }: FirstParts): void {
  const index = map.rulesOf({ compareKeys: named.keys.comparator });
  map.verify(unnamed, jobs);
  map.verify(index, ids);
  let withIds = 0;
  for (const { key, value: job } of map.entries(unnamed, jobs)) {
    demand(Number.isInteger(key) && typeof job === 'object' && job !== null, 'queue', 'an entry is not a job');
    const { id } = job as { id?: unknown };
    if (id === undefined) continue;
    withIds++;
    demand(map.get(index, ids, id) === key, 'queue', `the id of job ${key} does not lead to it`);
  }
  demand(withIds === map.size(index, ids), 'queue', 'an id has no job');
}

function verifyParts({ weights, named, unnamed }: Schema, parts: Parts): void {
  function checkArrival(arrival: number): void {
    if (Number.isInteger(arrival) && arrival <= parts.arrivals) return;
    demand(false, 'queue', `a job's arrival is ${describe(arrival)}`);
  }
  function checked(position: Position): Position {
    checkArrival(position?.arrival);
    demand(position.weight !== undefined, 'queue', 'a job has lost its weight');
    checkWeight(weights, position.weight);
    return position;
  }
  demand(Number.isInteger(parts.arrivals), 'queue', 'it has no count of arrivals');
  const compareWeights = (a: Position, b: Position): number => named.weights.comparator(checked(a), checked(b));
  map.verify(map.rulesOf({ compareKeys: named.keys.comparator, compareWeights }), parts.named);
  map.forEach(named, parts.named, (_value, _id, position) => void checked(position));
  map.verify(unnamed, parts.unnamed);
  map.forEach(unnamed, parts.unnamed, (_, arrival) => checkArrival(arrival));
}

export function verifyQueue(schema: Schema, queue: AnyQueue): void {
  if (queue === null) return;
  if (checkQueue(queue).queue === 1) verifyFirstFormat(schema, queue as unknown as FirstParts);
  else verifyParts(schema, queue as unknown as Parts);
}
