import { describe } from '../../base/errors';
import { demand } from '../../base/formats';
import { createHandle } from '../../handle/create';
import { checkWeight } from '../../tree/order';
import { type AnyQueue, checkQueue, type FirstParts, type Parts, type Schema, type Turn } from './state';

/** Checked as it was stored, because converting it would sort its jobs by today's comparators. */
function verifyFirstFormat({ named, unnamed }: Schema, { jobs, ids }: FirstParts): void {
  const index = createHandle<unknown, number, unknown>({ compareKeys: named.compareKeys });
  unnamed.verify(jobs);
  index.verify(ids);
  let withIds = 0;
  for (const { key, value: job } of unnamed.entries(jobs)) {
    demand(Number.isInteger(key) && typeof job === 'object' && job !== null, 'queue', 'an entry is not a job');
    const { id } = job as { id?: unknown };
    if (id === undefined) continue;
    withIds++;
    demand(index.get(ids, id) === key, 'queue', `the id of job ${key} does not lead to it`);
  }
  demand(withIds === index.size(ids), 'queue', 'an id has no job');
}

function verifyParts({ weights, named, unnamed }: Schema, parts: Parts): void {
  function checkArrival(arrival: number): void {
    if (Number.isInteger(arrival) && arrival <= parts.arrivals) return;
    demand(false, 'queue', `a job's arrival is ${describe(arrival)}`);
  }
  function checked(turn: Turn): Turn {
    checkArrival(turn?.arrival);
    demand(turn.weight !== undefined, 'queue', 'a job has lost its weight');
    checkWeight(weights, turn.weight);
    return turn;
  }
  demand(Number.isInteger(parts.arrivals), 'queue', 'it has no count of arrivals');
  const compareWeights = (a: Turn, b: Turn): number => named.compareWeights(checked(a), checked(b));
  createHandle({ compareKeys: named.compareKeys, compareWeights }).verify(parts.named);
  named.forEach(parts.named, (_value, _id, turn) => void checked(turn));
  unnamed.verify(parts.unnamed);
  unnamed.forEach(parts.unnamed, (_, arrival) => checkArrival(arrival));
}

export function verifyQueue(schema: Schema, queue: AnyQueue): void {
  if (queue === null) return;
  if (checkQueue(queue).queue === 1) verifyFirstFormat(schema, queue as unknown as FirstParts);
  else verifyParts(schema, queue as unknown as Parts);
}
