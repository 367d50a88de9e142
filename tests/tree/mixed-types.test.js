/** Numbers have shortcuts past the comparator. These models put other types, and looser orders, in their way. */
import { deepStrictEqual as same } from 'node:assert';
import { compareNatural, createHandle } from 'evertreap';
import fc from 'fast-check';
import { test } from 'vitest';

const small = fc.integer({ min: -20, max: 20 });
const numbers = fc.oneof(
  small,
  small.map((n) => n / 4),
  fc.constantFrom(-0, Infinity, -Infinity),
);
const anyType = fc.oneof(numbers, numbers, small.map(BigInt), small.map(String), fc.constantFrom(null, true));

test.each([
  ['keys and weights of many types', anyType, compareNatural],
  ['different numbers that tie', numbers, (a, b) => Math.sign(Math.abs(a)) - Math.sign(Math.abs(b))],
  ['0 and -0, which tie', fc.constantFrom(0, -0), compareNatural],
])('edits and pops match a sorted array, with %s', (_, weights, compareWeights) => {
  const action = fc.constantFrom('upsert', 'upsert', 'upsert', 'upsert', 'delete', 'pop');
  const script = fc.array(fc.tuple(action, anyType, weights), { maxLength: 150, size: 'max' });
  const lightestOf = (model) => model.toSorted((a, b) => compareWeights(a.weight, b.weight))[0];
  fc.assert(
    fc.property(script, fc.constantFrom(1, 4, 32), (steps, runLength) => {
      const h = createHandle({ runLength, compareWeights });
      const versions = [[null, []]];
      steps.forEach(([name, key, weight], value) => {
        const [root, model] = versions.at(-1);
        const found = model.find((entry) => compareNatural(entry.key, key) === 0);
        same([h.getEntry(root, key), h.pop(root)[0]], [found, lightestOf(model)]);
        const rest = model.filter((entry) => entry !== (name === 'pop' ? lightestOf(model) : found));
        if (name === 'upsert') rest.push({ key: found ? found.key : key, value, weight });
        const next = name === 'pop' ? h.pop(root)[1] : h[name](root, key, value, weight);
        h.verify(next);
        versions.push([next, rest.sort((a, b) => compareNatural(a.key, b.key))]);
      });
      for (const [root, model] of versions) same([...h.entries(root)], model);
    }),
  );
});
