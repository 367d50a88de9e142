import { createHandle } from 'evertreap';
import { createQueue } from 'evertreap/queue';
import { expect, test } from 'vitest';
import { failure, range } from '../support/helpers.js';

test('an edit whose comparator throws leaves a batch as it was', () => {
  let armed = false;
  const h = createHandle({
    compareWeights(a, b) {
      if (armed && a + b === 5) throw new Error('2 against 3');
      return a - b;
    },
  });
  const root = h.from(Object.entries({ a: 1, b: 2, c: 3, z: 9 }).map(([key, n]) => [key, n, n]));
  const result = h.batch(root, (draft) => {
    draft.delete('z');
    armed = true;
    expect(() => draft.delete('a')).toThrow('2 against 3');
    armed = false;
  });
  h.verify(result);
  expect([...h.entries(result)].map(({ key, value, weight }) => `${key}${value}${weight}`)).toEqual([
    'a11',
    'b22',
    'c33',
  ]);
});

const withoutNulls = (data) => JSON.parse(JSON.stringify(data, (_, value) => value ?? undefined));
const h = createHandle();

test.each(
  [1, 40, 5000].flatMap((size) => [
    [size, undefined],
    [size, 7],
  ]),
)('a root of %i entries weighing %s that lost its null fields is refused, with the cure', (size, weight) => {
  const root = withoutNulls(h.from(range(size, (i) => [i, i, weight])));
  for (const name of ['size', 'get', 'upsert', 'delete', 'pop', 'peek', 'first', 'entries', 'verify']) {
    const action = () => h[name](root, ...(/get|upsert|delete/.test(name) ? [0, 0] : []));
    expect(failure(action)).toMatchObject({ code: 'INVALID_ROOT', message: expect.stringMatching(/serialize/) });
  }
});

test('so is a queue', () => {
  const q = createQueue();
  expect(failure(() => q.pop(withoutNulls(q.push(null, 'job', 1, 'id')))).message).toMatch(/serialize/);
});
