import { deepStrictEqual as same } from 'node:assert';
import { createQueue, type Job, type Queue, type QueueHandle } from 'evertreap/queue';

type Jobs = QueueHandle<string, number, string | number>;
const jobs: Jobs = createQueue<string>();

let queue: Queue<string> = null;
queue = jobs.push(queue, 'first');
const count = (of: Queue<string>): number => jobs.size(of);
const inferred = jobs.push(null, 'x');
same(count(inferred), 1);
const state: { outbox: Queue<string> } = { outbox: jobs.pop(inferred)[1] };
same(state.outbox, null);

const push: Jobs['push'] = (to, value, weight, id) => jobs.push(to, value.toUpperCase(), weight, id);
const forward = (...parameters: Parameters<Jobs['push']>): ReturnType<Jobs['push']> => jobs.push(...parameters);
const annotated: Jobs['push'] = (to: Queue<string>, value: string, weight?: number) => jobs.push(to, value, weight);
const pop: Jobs['pop'] = (from) => (count(from) > 0 ? jobs.pop(from) : [undefined, from]);
const peek: Jobs['peek'] = (at: Queue<string>) => jobs.peek(at);
const logged: Jobs = { ...jobs, push, pop, delete: (from, id) => jobs.delete(from, id) };

queue = annotated(forward(logged.push(queue, 'second', 2, 'id'), 'third', 3), 'fourth', 4);
const next: Job<string, number, string | number> | undefined = peek(logged.pop(queue)[1]);
same(next, { id: 'id', value: 'SECOND', weight: 2 });
const taken: ReturnType<Jobs['popUpTo']>[0] = jobs.popUpTo(logged.delete(queue, 'id'), 3)[0];
const weights: number[] = taken.slice(1).map(({ weight }) => weight);
same(weights, [3]);

function fill<V, W, Id>(handle: QueueHandle<V, W, Id>, values: V[]): Queue<V, W, Id> {
  return values.reduce<Queue<V, W, Id>>((filled, value) => handle.push(filled, value), null);
}
same(count(fill(jobs, ['a', 'b'])), 2);

function drain(left: Queue<string>): string[] {
  const values: string[] = [];
  while (left !== null) {
    const [job, rest] = jobs.pop(left);
    if (job) values.push(job.value);
    left = rest;
  }
  return values;
}
same(drain(fill(jobs, ['a', 'b'])), ['a', 'b']);
