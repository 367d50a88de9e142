// A job queue: keys name the jobs, weights say how urgent they are, and every edit makes a new version.
import { createHandle } from 'evertreap';

const jobs = createHandle();

/** @type {(title: string, root: import('evertreap').Treap) => void} */
function show(title, root) {
  const queue = Array.from(jobs.byWeight(root), ({ key, weight }) => `${key} (${weight})`);
  console.log(`${title.padEnd(26)}${queue.join(', ')}`);
}

const morning = jobs.from([
  ['backup', 'Copy the database', 5],
  ['email', 'Send the digest', 2],
  ['report', 'Sum up the week', 8],
]);
show('This morning:', morning);

let now = jobs.insert(morning, 'deploy', 'Ship the fix', 3);
show('After adding deploy:', now);

now = jobs.setWeight(now, 'report', 1);
show('After hurrying report:', now);

const [next, rest] = jobs.pop(now);
show(`After running ${next?.key}:`, rest);

show('This morning, unchanged:', morning);
