import { deepStrictEqual as same } from 'node:assert';
import { createQueue, type Job, type JobChange, type Queue, type QueueHandle } from 'evertreap/queue';

const jobs: QueueHandle<string, number, string | number> = createQueue<string>();
let queue: Queue<string, number | null> = null;
queue = jobs.push(queue, 'weightless');
queue = jobs.setWeight(jobs.push(queue, 'weighted', 1, 'id'), 'id', 2);
const [first, rest]: [Job<string, number | null, string | number> | undefined, typeof queue] = jobs.pop(queue);
same(first?.weight, null);
let inferred = jobs.push(null, 'x');
inferred = rest;
const changes: JobChange<string, number | null, string | number>[] = [...jobs.diff(queue, inferred)];
same(jobs.size(jobs.applyChanges(queue, changes)), 1);
jobs.verify(queue);
