import { deepStrictEqual as same } from 'node:assert';
import { compareNumbers, reverse } from 'evertreap';
import { createQueue } from 'evertreap/queue';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { deepFreeze, failure, throughJson } from '../support/helpers.js';

test.each([
  ['min', 1, undefined],
  ['max', -1, reverse(compareNumbers)],
])('a %s-queue matches an array in arrival order', (_, sign, compareWeights) => {
  const q = createQueue({ compareWeights });
  const leaving = (jobs) => jobs.toSorted((a, b) => sign * (a.weight - b.weight));
  const except = (jobs, gone) => jobs.filter((job) => !gone.includes(job));
  const named = (jobs, id) => jobs.filter((job) => job.id === id);
  const steps = {
    push: (queue, jobs, job) => [
      q.push(queue, job.value, job.weight, job.id),
      [...except(jobs, named(jobs, job.id)), job],
    ],
    pushAnonymous: (queue, jobs, job) => [q.push(queue, job.value, job.weight), [...jobs, { ...job, id: undefined }]],
    delete: (queue, jobs, { id }) => [q.delete(queue, id), except(jobs, named(jobs, id))],
    setWeight: (queue, jobs, { id, weight }) => [
      q.setWeight(queue, id, weight),
      jobs.map((job) => (job.id === id ? { ...job, weight } : job)),
    ],
    pop(queue, jobs) {
      const [job, rest] = q.pop(queue);
      same(job, leaving(jobs)[0]);
      return [rest, except(jobs, leaving(jobs).slice(0, 1))];
    },
    popUpTo(queue, jobs, { weight }) {
      const [popped, rest] = q.popUpTo(queue, weight);
      const due = leaving(jobs).filter((job) => sign * (job.weight - weight) <= 0);
      same(popped, due);
      return [rest, except(jobs, due)];
    },
  };
  const name = fc.constantFrom(...Object.keys(steps), ...Array(6).fill('push'), ...Array(6).fill('pushAnonymous'));
  const script = fc.array(fc.tuple(name, fc.nat(20), fc.nat(4)), { maxLength: 120, size: 'max' });
  fc.assert(
    fc.property(script, fc.constantFrom(deepFreeze, throughJson), (actions, keep) => {
      const versions = [[null, [], 0]];
      actions.forEach(([action, id, weight], value) => {
        const [before, jobsBefore] = versions.at(-1);
        const [queue, jobs] = steps[action](before, jobsBefore, { id, value, weight });
        same(queue === before, JSON.stringify(jobs) === JSON.stringify(jobsBefore));
        versions.push([keep(queue), jobs, id]);
      });
      for (const [queue, jobs, id] of versions) {
        same([[...q.byWeight(queue)], q.peek(queue), q.size(queue)], [leaving(jobs), leaving(jobs)[0], jobs.length]);
        same([q.getJob(queue, id), q.has(queue, id)], [named(jobs, id)[0], named(jobs, id).length > 0]);
      }
    }),
  );
});

const q = createQueue();

test('jobs of one priority leave as they came', () => {
  const queue = [4, 1, 3, 2].reduce((result, id) => q.push(result, 'job', 0, id), null);
  expect([...q.byWeight(queue)].map(({ id }) => id)).toEqual([4, 1, 3, 2]);
});

test('refuses bad input', () => {
  expect(failure(() => q.push(null, 'job', NaN)).code).toBe('UNORDERABLE');
  expect(failure(() => q.setWeight(null, 'absent', NaN)).code).toBe('UNORDERABLE');
  expect(failure(() => q.delete(null, undefined)).code).toBe('INVALID_KEY');
  expect(failure(() => q.pop([])).code).toBe('INVALID_ROOT');
});
