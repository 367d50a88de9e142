// A scheduler that keeps the queue of every tick, so that it can say later what was waiting when.
import { createQueue } from 'evertreap/queue';

/** @type {import('evertreap/queue').QueueHandle<{ name: string, every?: number }, number, string>} */
const timers = createQueue();

let queue = timers.push(null, { name: 'heartbeat', every: 2 }, 2, 'heartbeat');
queue = timers.push(queue, { name: 'timeout' }, 3, 'timeout');
queue = timers.push(queue, { name: 'flush' }, 4);

const snapshots = [queue];
for (let tick = 1; tick <= 6; tick++) {
  if (tick === 2) queue = timers.setWeight(queue, 'timeout', 5);
  if (tick === 5) queue = timers.delete(queue, 'heartbeat');

  const [due, waiting] = timers.popUpTo(queue, tick);
  queue = waiting;
  for (const { id, value } of due) {
    console.log(`tick ${tick}: ${value.name}`);
    if (value.every !== undefined) queue = timers.push(queue, value, tick + value.every, id);
  }
  snapshots.push(queue);
}

for (const tick of [1, 2]) {
  const waiting = Array.from(timers.byWeight(snapshots[tick]), ({ value, weight }) => `${value.name} at ${weight}`);
  console.log(`waiting after tick ${tick}: ${waiting.join(', ')}`);
}
