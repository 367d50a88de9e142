import { deepStrictEqual as same } from 'node:assert';
import { readFileSync } from 'node:fs';
import { compareBy, compareNatural, compareNumbers, createHandle, reverse } from 'evertreap';
import { createQueue } from 'evertreap/queue';
import fc from 'fast-check';
import { produce } from 'immer';
import { describe, expect, test } from 'vitest';
import { deepFreeze, failure, range, throughJson } from '../support/helpers.js';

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
    fc.property(
      script,
      fc.constantFrom(deepFreeze, throughJson, (queue) => queue),
      (actions, keep) => {
        const versions = [[null, [], 0]];
        actions.forEach(([action, id, weight], value) => {
          const [before, jobsBefore] = versions.at(-1);
          const [queue, jobs] = steps[action](before, jobsBefore, { id, value, weight });
          same(queue === before, JSON.stringify(jobs) === JSON.stringify(jobsBefore));
          versions.push([keep(queue), jobs, id]);
        });
        for (const [queue, jobs, id] of versions) {
          q.verify(queue);
          const [other] = versions[(id * 7) % versions.length];
          const caughtUp = q.applyChanges(other, throughJson([...q.diff(other, queue)]));
          q.verify(caughtUp);
          same([[...q.byWeight(caughtUp)], [...q.diff(caughtUp, queue)]], [leaving(jobs), []]);
          same([[...q.byWeight(queue)], q.peek(queue), q.size(queue)], [leaving(jobs), leaving(jobs)[0], jobs.length]);
          same([q.getJob(queue, id), q.has(queue, id)], [named(jobs, id)[0], named(jobs, id).length > 0]);
        }
      },
    ),
  );
});

const q = createQueue();

test('jobs with ids leave by weight, then arrival, among infinite, missing and mixed weights', () => {
  const weight = fc.constantFrom(Infinity, -Infinity, 0, -0, 1.5, 2n, null, 'soon');
  const weights = fc.oneof(fc.array(weight, { size: 'max', maxLength: 80 }), fc.constant(Array(80).fill(Infinity)));
  fc.assert(
    fc.property(weights, (all) => {
      const jobs = all.map((weight, value) => ({ id: (value * 37) % 101, value, weight }));
      let queue = jobs.reduce((queue, job) => q.push(queue, job.value, job.weight, job.id), null);
      for (const job of jobs.toSorted((a, b) => compareNatural(a.weight, b.weight))) {
        const [first, rest] = q.pop(queue);
        same(first, job);
        queue = rest;
      }
    }),
  );
});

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

test('a job without a weight has null, and leaves first', () => {
  expect(q.peek(q.push(q.push(null, 'weighted', -5, 'a'), 'bare'))).toEqual({ value: 'bare', weight: null });
});

test('a job that replaces another brings its own spelling of the id', () => {
  const folded = createQueue({ compareIds: compareBy((id) => id.toLowerCase()) });
  expect([...folded.byWeight(folded.push(folded.push(null, 1, 1, 'a'), 2, 2, 'A'))]).toEqual([
    { id: 'A', value: 2, weight: 2 },
  ]);
});

test('diff gives only what changed, and its changes never replace another job', () => {
  const base = range(1000).reduce((queue, id) => q.push(queue, id, 5, id), null);
  const [mine, theirs] = [q.push(base, 'mine', 1), q.setWeight(q.push(base, 'theirs', 1), 7, 0)];
  const changes = [...q.diff(base, theirs)];
  expect(changes.map(({ id, before, after }) => [id, before?.weight, after.weight])).toEqual([
    [7, 5, 0],
    [undefined, undefined, 1],
  ]);
  expect(failure(() => q.applyChanges(mine, changes)).message).toMatch(/without ids/);
  expect(q.peek(q.applyChanges(mine, q.diff(q.push(base, 'theirs', 1), base))).value).toBe('mine');
  expect(q.applyChanges(theirs, changes)).toBe(theirs);
});

test.each([1, 2])('a queue saved as JSON in format %i opens whole, and goes on', (format) => {
  const queue = JSON.parse(readFileSync(new URL(`../fixtures/queue-${format}.json`, import.meta.url), 'utf8'));
  const jobs = range(90, (i) => ({ id: i % 3 ? `id ${90 - i}` : undefined, value: { i }, weight: i % 4 }));
  const leaving = (all) => all.toSorted((a, b) => a.weight - b.weight);
  const late = { id: 'late', value: 0, weight: 1 };
  q.verify(queue);
  expect([queue.queue, [...q.byWeight(queue)]]).toEqual([format, leaving(jobs)]);
  expect([...q.byWeight(q.push(queue, 0, 1, 'late'))]).toEqual(leaving([...jobs, late]));
  expect(q.delete(queue, 'absent')).toBe(queue);
  expect(failure(() => createQueue({ compareWeights: reverse(compareNumbers) }).verify(queue)).code).toBe(
    'BROKEN_INVARIANT',
  );
  expect(failure(() => q.size({ ...queue, queue: 3 })).code).toBe('UNSUPPORTED_FORMAT');
});

test('a queue made from an immer draft outlives the recipe', () => {
  let kept;
  produce({ queue: q.push(q.push(null, 'a', 1, 'id'), 'b', 2) }, (draft) => {
    kept = q.push(draft.queue, 'c', 3);
  });
  expect([...q.byWeight(kept)].map(({ value }) => value)).toEqual(['a', 'b', 'c']);
});

describe('Dates that JSON turned into strings', () => {
  const jobs = createQueue();
  const restored = (value) => JSON.parse(JSON.stringify(value));
  const refusal = /JSON turned the Date 1970-01-01T00:00:00.005Z into a string/;

  test.each([[undefined], ['id']])('are named when a Date is used on a queue, with id %s', (id) => {
    const queue = restored(jobs.push(null, 'job', new Date(5), id));
    expect(() => jobs.popUpTo(queue, new Date())).toThrow(refusal);
    expect(() => jobs.popUpTo(jobs.push(queue, 'weightless'), new Date())).toThrow(refusal);
    expect(() => jobs.push(queue, 'later', new Date(9))).toThrow(refusal);
    expect(jobs.popUpTo(queue, new Date().toJSON())[0]).toHaveLength(1);
  });

  test('and on a max-queue', () => {
    const latest = createQueue({ compareWeights: reverse(compareNatural) });
    expect(() => latest.popUpTo(restored(latest.push(null, 'job', new Date(5))), new Date())).toThrow(refusal);
  });

  test('and on a root', () => {
    const h = createHandle();
    const root = restored(h.insert(null, 'key', 'job', new Date(5)));
    expect(() => h.popUpTo(h.insert(root, 'fresh', 'job', new Date(1)), new Date())).toThrow(refusal);
    expect(() => h.entries(root, { maxWeight: new Date() })).toThrow(refusal);
  });

  test('but not when the comparator reads both, or the string is no date', () => {
    const lenient = createQueue({ compareWeights: (a, b) => new Date(a) - new Date(b) });
    expect(lenient.popUpTo(restored(lenient.push(null, 'job', new Date(5))), new Date())[0]).toHaveLength(1);
    expect(jobs.popUpTo(jobs.push(null, 'job', 'someday'), new Date())[0]).toEqual([]);
  });
});
